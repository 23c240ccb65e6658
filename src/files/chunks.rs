//! What the headers of WAV, AIFF and CAF share.
//!
//! They are read here because symphonia refuses RF64, wrong lengths and files that are cut short.

use std::fs::File;
use std::ops::Range;

use super::Error;
use super::sniff::read_at;

/// A file with more chunks than this before its audio is not worth the wait.
pub const MOST_CHUNKS: usize = 10_000;

/// Bytes from a header, with numbers in one byte order.
pub struct Fields {
    bytes: Vec<u8>,
    big_endian: bool,
}

impl Fields {
    pub fn read(file: &mut File, start: u64, count: u64, big_endian: bool) -> Result<Self, Error> {
        Ok(Self { bytes: read_at(file, start, count.min(64))?, big_endian })
    }

    pub fn bytes(&self, range: Range<usize>) -> Result<&[u8], Error> {
        self.bytes.get(range).ok_or_else(|| Error::damaged("its header is cut short"))
    }

    pub fn number(&self, range: Range<usize>) -> Result<u64, Error> {
        let (bytes, append) = (self.bytes(range)?.iter(), |n: u64, &byte| n << 8 | u64::from(byte));
        Ok(if self.big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }
}

pub struct Chunk {
    pub id: [u8; 4],
    pub start: u64,
    pub length: u64,
}

/// The place of the audio in a file, and whether the header promised more than there is.
pub struct Extent {
    pub bytes: Range<u64>,
    pub cut_short: bool,
}

impl Chunk {
    /// The chunk whose header is at `start`, with a length that is `length_bytes` wide.
    pub fn at(file: &mut File, start: u64, length_bytes: usize, big: bool) -> Result<Self, Error> {
        let header = Fields::read(file, start, 4 + length_bytes as u64, big)?;
        let mut id = [0; 4];
        id.copy_from_slice(header.bytes(0..4)?);
        let length = header.number(4..4 + length_bytes)?;
        Ok(Self { id, start: start + 4 + length_bytes as u64, length })
    }

    pub fn end(&self, file_bytes: u64) -> Result<u64, Error> {
        self.start.checked_add(self.length).filter(|&end| end <= file_bytes).ok_or_else(|| {
            let id = self.id.escape_ascii();
            Error::damaged(format!(
                "its '{id}' chunk claims a size of {} bytes, past the end",
                self.length
            ))
        })
    }

    /// Where the next chunk begins. A pad byte should follow an odd length, but some omit it.
    pub fn padded_end(&self, file: &mut File, file_bytes: u64) -> Result<u64, Error> {
        let end = self.end(file_bytes)?;
        if self.length.is_multiple_of(2) {
            return Ok(end);
        }
        let unpadded = read_at(file, end, 1)?.first().is_some_and(u8::is_ascii_alphabetic);
        Ok(end + u64::from(!unpadded))
    }

    /// The audio in this chunk, after `skip` bytes. A length that was never filled in means all.
    pub fn extent(&self, skip: u64, file_bytes: u64) -> Extent {
        let unknown = self.length <= skip
            || matches!(self.length, 0x7f00_0000..=0x8000_0000 | 0xffff_ff00..=0xffff_ffff | u64::MAX)
                && self.end(file_bytes).is_err();
        let end = self.end(file_bytes).ok();
        Extent {
            bytes: (self.start + skip).min(file_bytes)
                ..end.filter(|_| !unknown).unwrap_or(file_bytes),
            cut_short: end.is_none() && !unknown,
        }
    }
}
