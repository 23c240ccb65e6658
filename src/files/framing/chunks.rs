//! The chunks of WAV, Wave64, AIFF and CAF.

use std::ops::Range;

use crate::files::bytes::{Bytes, Endian, part};
use crate::files::error::Error;

/// A file with more chunks than this is not worth the wait.
pub const MOST_CHUNKS: usize = 10_000;
/// How far past a chunk with a wrong length the wanted one is looked for.
const SEARCH_BYTES: u64 = 64 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// WAV and AIFF.
    Iff(Endian),
    Caf,
    Wave64,
}

pub struct Chunk {
    pub id: [u8; 4],
    /// Of its body.
    pub start: u64,
    pub length: u64,
}

impl Style {
    fn header_bytes(self) -> usize {
        match self {
            Self::Iff(_) => 8,
            Self::Caf => 12,
            Self::Wave64 => 24,
        }
    }

    pub fn endian(self) -> Endian {
        match self {
            Self::Iff(endian) => endian,
            Self::Caf => Endian::Big,
            Self::Wave64 => Endian::Little,
        }
    }

    /// The chunk whose header is at `start`.
    pub fn chunk_at(self, bytes: &mut Bytes, start: u64) -> Result<Chunk, Error> {
        let header = bytes.at(start, self.header_bytes())?;
        let length = match self {
            Self::Iff(endian) => endian.read(header, 4..8)?,
            Self::Caf => Endian::Big.read(header, 4..12)?,
            Self::Wave64 => Endian::Little.read(header, 16..24)?.saturating_sub(24),
        };
        let mut id = [0; 4];
        id.copy_from_slice(part(header, 0..4)?);
        Ok(Chunk { id, start: start + self.header_bytes() as u64, length })
    }

    /// Where the chunk after `chunk` begins.
    pub fn next(self, bytes: &mut Bytes, chunk: &Chunk) -> Result<u64, Error> {
        let end = chunk.end(bytes)?;
        Ok(match self {
            // A pad byte should follow an odd length, but some omit it.
            Self::Iff(_) if chunk.length % 2 == 1 => {
                end + u64::from(!bytes.at(end, 1)?.first().is_some_and(u8::is_ascii_alphabetic))
            }
            Self::Wave64 => chunk.start + chunk.length.next_multiple_of(8),
            _ => end,
        })
    }

    /// The chunks from `next` on for as long as they are sound, and where that ends.
    pub fn chain(self, bytes: &mut Bytes, mut next: u64) -> Result<(Vec<Chunk>, u64), Error> {
        let mut chunks = Vec::new();
        while chunks.len() < MOST_CHUNKS
            && let Ok(chunk) = self.chunk_at(bytes, next)
            && chunk.has_a_name()
            && chunk.end(bytes).is_ok()
        {
            next = self.next(bytes, &chunk)?;
            chunks.push(chunk);
        }
        Ok((chunks, next))
    }

    /// The chunk called `id`, from the one at `first` on. Another's wrong length does not hide it.
    pub fn find(self, bytes: &mut Bytes, first: u64, id: &[u8; 4]) -> Result<Chunk, Error> {
        let (mut next, mut cause) = (first, None);
        for _ in 0..MOST_CHUNKS {
            let Ok(chunk) = self.chunk_at(bytes, next) else { break };
            if &chunk.id == id {
                return Ok(chunk);
            }
            match self.next(bytes, &chunk) {
                Ok(start) => next = start,
                Err(error) => {
                    cause = Some(error);
                    break;
                }
            }
        }
        let mut from = first;
        for _ in 0..MOST_CHUNKS {
            let Some(start) = bytes.find_text(from..first + SEARCH_BYTES, &[id])? else { break };
            // The word may also be part of some text, whose letters make a very large length.
            let fits = |chunk: &Chunk| chunk.length > 0 && chunk.length < 0x2000_0000;
            if let Ok(chunk) = self.chunk_at(bytes, start)
                && (fits(&chunk)
                    || chunk.end(bytes).is_ok() && chunk.length > 0
                    || chunk.is_endless())
            {
                return Ok(chunk);
            }
            from = start + 1;
        }
        let missing = || Error::damaged(format!("it has no '{}' chunk", id.escape_ascii()));
        Err(cause.unwrap_or_else(missing))
    }
}

impl Chunk {
    pub fn has_a_name(&self) -> bool {
        self.id.iter().all(|c| (b' '..=b'~').contains(c))
    }

    pub fn end(&self, bytes: &Bytes) -> Result<u64, Error> {
        self.start.checked_add(self.length).filter(|&end| end <= bytes.length()).ok_or_else(|| {
            let (id, length) = (self.id.escape_ascii(), self.length);
            Error::damaged(format!(
                "its '{id}' chunk claims a size of {length} bytes, past the end"
            ))
        })
    }

    pub fn body(&self, bytes: &mut Bytes) -> Result<Vec<u8>, Error> {
        bytes.copy(self.start..self.end(bytes)?)
    }

    /// Whether its length is one that programs write to a pipe, where they cannot know it.
    fn is_endless(&self) -> bool {
        matches!(self.length, 0x7f00_0000..=0x8000_0000 | 0xffff_ff00..=0xffff_ffff | 0x7f00_0000_0000_0000..)
    }

    /// The audio that it promises, after `skip` bytes. A length that was never filled in means all.
    pub fn audio(&self, skip: u64, bytes: &Bytes) -> Range<u64> {
        let is_unknown = self.length <= skip || self.is_endless() && self.end(bytes).is_err();
        let end = if is_unknown { bytes.length() } else { self.start.saturating_add(self.length) };
        self.start + skip..end
    }
}
