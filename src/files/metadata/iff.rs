//! The tags in WAV and AIFF: an ID3 chunk, WAV's INFO list, and AIFF's chunks of text.

use super::fields::{Fields, unmarked_text};
use super::id3v2;
use crate::files::bytes::{Bytes, Endian, after};
use crate::files::error::Error;
use crate::files::framing::chunks::Chunk;
use crate::files::framing::iff;

fn body(bytes: &mut Bytes, chunk: &Chunk) -> Result<Vec<u8>, Error> {
    bytes.copy_tag(chunk.start..chunk.start + chunk.length)
}

pub fn read_id3(bytes: &mut Bytes, start: u64, fields: &mut Fields) -> Result<(), Error> {
    for chunk in iff::chunks(bytes, start)?.iter().filter(|c| c.id.eq_ignore_ascii_case(b"id3 ")) {
        id3v2::read(&body(bytes, chunk)?, fields);
    }
    Ok(())
}

pub fn read_text(bytes: &mut Bytes, start: u64, fields: &mut Fields) -> Result<(), Error> {
    let endian = iff::layout(bytes, start)?.0.endian();
    for chunk in iff::chunks(bytes, start)? {
        match &chunk.id {
            b"LIST" if bytes.at(chunk.start, 4)? == b"INFO" => {
                read_info(after(&body(bytes, &chunk)?, 4), endian, fields);
            }
            b"NAME" | b"AUTH" | b"ANNO" | b"(c) " => {
                fields.add_if_known(&chunk.id, &unmarked_text(&body(bytes, &chunk)?, true));
            }
            _ => {}
        }
    }
    Ok(())
}

fn read_info(mut list: &[u8], endian: Endian, fields: &mut Fields) {
    while let Ok(length) = endian.read(list, 4..8)
        && let Some((text, rest)) = list[8..].split_at_checked(length as usize)
    {
        fields.add_if_known(&list[..4], &unmarked_text(text, true));
        // Some leave out the byte that pads an odd length.
        list = rest.strip_prefix(&[0]).filter(|_| length % 2 == 1).unwrap_or(rest);
    }
}
