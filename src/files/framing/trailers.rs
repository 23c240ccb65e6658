//! The tags that any file may end in: APE, Lyrics3 and ID3v1, in that order.

use std::ops::Range;

use crate::files::bytes::{Bytes, little};
use crate::files::error::Error;

pub const ID3V1_BYTES: u64 = 128;
const APE_FOOTER_BYTES: u64 = 32;
const APE_HAS_HEADER: u64 = 1 << 31;
/// Six digits of length, and a mark.
const LYRICS_FOOTER_BYTES: u64 = 15;

pub struct Trailers {
    /// The file's length, if there are none.
    pub start: u64,
    pub ape_items: Option<Range<u64>>,
}

impl Trailers {
    pub fn of(bytes: &mut Bytes) -> Result<Self, Error> {
        let mut start = bytes.length();
        if before(bytes, start, ID3V1_BYTES)?.starts_with(b"TAG") {
            start -= ID3V1_BYTES;
        }
        if let Some(digits) = before(bytes, start, LYRICS_FOOTER_BYTES)?.strip_suffix(b"LYRICS200")
            && let Ok(length) = String::from_utf8_lossy(digits).parse::<u64>()
        {
            start = start.saturating_sub(length + LYRICS_FOOTER_BYTES);
        }
        let footer = before(bytes, start, APE_FOOTER_BYTES)?;
        if footer.starts_with(b"APETAGEX")
            && let length @ APE_FOOTER_BYTES.. = little(footer, 12..16)?
            && let Some(first) = start.checked_sub(length)
        {
            let has_header = little(footer, 20..24)? & APE_HAS_HEADER != 0;
            let ape_items = Some(first..start - APE_FOOTER_BYTES);
            start = first.saturating_sub(APE_FOOTER_BYTES * u64::from(has_header));
            return Ok(Self { start, ape_items });
        }
        Ok(Self { start, ape_items: None })
    }
}

/// Empty if there are not so many.
fn before<'a>(bytes: &'a mut Bytes, end: u64, count: u64) -> Result<&'a [u8], Error> {
    end.checked_sub(count).map_or(Ok(&[]), |start| bytes.at(start, count as usize))
}
