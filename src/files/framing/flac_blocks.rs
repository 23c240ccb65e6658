//! The metadata blocks at the start of FLAC.

use std::ops::Range;

use crate::files::bytes::{Bytes, big};
use crate::files::error::Error;

/// From the start of the stream. It is always the first block.
pub const STREAM_INFO: Range<usize> = 8..42;
pub const IS_LAST: u8 = 0x80;
pub const COMMENT: u8 = 4;
pub const PICTURE: u8 = 6;
const MOST_BLOCKS: usize = 10_000;

pub struct Metadata {
    pub kind: u8,
    /// Its header is the four bytes before.
    pub body: Range<u64>,
}

pub fn begins_stream(bytes: &[u8]) -> bool {
    matches!(bytes, [b'f', b'L', b'a', b'C', 0 | IS_LAST, 0, 0, 34, ..])
}

pub fn begins_frame(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xf8 | 0xf9, ..])
}

/// The blocks of the stream at `start`. None if their lengths do not lead to its first frame.
pub fn walk(bytes: &mut Bytes, start: u64) -> Result<Option<Vec<Metadata>>, Error> {
    let (mut blocks, mut next) = (Vec::new(), start + 4);
    while blocks.len() < MOST_BLOCKS
        && let header @ &[kind, _, _, _] = bytes.at(next, 4)?
    {
        let body = next + 4..next + 4 + big(header, 1..4)?;
        next = body.end;
        blocks.push(Metadata { kind: kind & !IS_LAST, body });
        if kind & IS_LAST != 0 {
            return Ok(begins_frame(bytes.at(next, 2)?).then_some(blocks));
        }
    }
    Ok(None)
}
