//! The outer boxes of MP4 and M4A.

use std::fs::File;

use super::Error;
use super::raw::Header;
use super::sniff::{contains, read_at};

const ENCRYPTED_ENTRIES: [&[u8]; 3] = [b"drms\0", b"enca\0", b"aavd\0"];

pub fn read_header(file: &mut File, start: u64, file_bytes: u64) -> Result<Header, Error> {
    let mut next = start;
    for _ in 0..16 {
        let header = read_at(file, next, 8)?;
        let Some((&size, id)) = header.split_first_chunk() else { break };
        if id == b"moov" {
            let index = read_at(file, next, 4096)?;
            if ENCRYPTED_ENTRIES.iter().any(|entry| contains(&index, entry)) {
                return Err(Error::CopyProtected);
            }
        }
        next += u64::from(u32::from_be_bytes(size));
        if id == b"mdat" && next > file_bytes {
            // symphonia skips audio that is cut short, unless the file seems to hold all of it.
            return Ok(Header::Wraps(start..next));
        }
    }
    Ok(Header::Packets)
}
