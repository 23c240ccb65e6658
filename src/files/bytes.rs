//! A file's bytes at any offset, and the numbers in them.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use super::error::Error;
use super::limits::{Effort, MOST_HEADER_BYTES, MOST_TAG_BYTES, check_size};

/// Few system calls, and still within the processor's cache.
pub const WINDOW_BYTES: usize = 64 << 10;

pub trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

/// Every reader and every search comes through here, so this is where they are stopped.
pub struct Bytes<'a> {
    pub effort: Effort<'a>,
    reader: Box<dyn Seekable + 'a>,
    length: u64,
    whole_length: u64,
    buffer: Vec<u8>,
    buffered: Range<u64>,
    position: u64,
}

impl<'a> Bytes<'a> {
    pub fn new(mut reader: impl Seekable + 'a) -> io::Result<Self> {
        let length = reader.seek(SeekFrom::End(0))?;
        let (reader, effort) = (Box::new(reader), Effort::unlimited());
        Ok(Self {
            effort,
            reader,
            length,
            whole_length: length,
            buffer: Vec::new(),
            buffered: 0..0,
            position: 0,
        })
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// Hides all from `end` on.
    pub fn end_at(&mut self, end: u64) {
        self.length = self.length.min(end);
    }

    pub fn show_all(&mut self) {
        self.length = self.whole_length;
    }

    /// Where the last read began.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// `count` bytes from `offset`, or as many as there are.
    pub fn at(&mut self, offset: u64, count: usize) -> Result<&[u8], Error> {
        self.effort.step()?;
        let left = self.length.saturating_sub(offset);
        let count = left.min(count as u64) as usize;
        if count == 0 {
            return Ok(&[]);
        }
        if offset < self.buffered.start || offset + count as u64 > self.buffered.end {
            // A wide window that moves on in small steps must not be read anew for each.
            let reach = if self.buffered.contains(&offset) { 2 * count } else { count };
            let wanted = left.min(reach.max(WINDOW_BYTES) as u64) as usize;
            self.effort.spend(wanted as u64)?;
            self.buffered = 0..0;
            self.buffer.resize(self.buffer.len().max(wanted), 0);
            self.reader.seek(SeekFrom::Start(offset)).map_err(Error::Io)?;
            self.reader.read_exact(&mut self.buffer[..wanted]).map_err(Error::Io)?;
            self.buffered = offset..offset + wanted as u64;
        }
        self.position = offset;
        Ok(&self.buffer[(offset - self.buffered.start) as usize..][..count])
    }

    /// As much of a header or an index as there is.
    pub fn copy(&mut self, range: Range<u64>) -> Result<Vec<u8>, Error> {
        self.copy_up_to(MOST_HEADER_BYTES, "a header of it", range)
    }

    /// As much of a tag as there is.
    pub fn copy_tag(&mut self, range: Range<u64>) -> Result<Vec<u8>, Error> {
        self.copy_up_to(MOST_TAG_BYTES, "its tag", range)
    }

    /// As [`copy`](Self::copy), for a part with a limit of its own. `what` names it in the error.
    pub fn copy_up_to(
        &mut self,
        most: u64,
        what: &str,
        range: Range<u64>,
    ) -> Result<Vec<u8>, Error> {
        let count = range.end.min(self.length).saturating_sub(range.start);
        check_size(what, count, most)?;
        self.effort.spend(count)?;
        let mut copy = Vec::new();
        copy.try_reserve_exact(count as usize).map_err(|error| Error::Io(error.into()))?;
        while let left @ 1.. = count as usize - copy.len() {
            let next = range.start + copy.len() as u64;
            copy.extend_from_slice(self.at(next, left.min(WINDOW_BYTES))?);
        }
        Ok(copy)
    }

    /// The first offset in `range` whose bytes pass `test`, which is shown `reach` of them at least.
    pub fn find(
        &mut self,
        range: Range<u64>,
        reach: usize,
        test: impl Fn(&[u8]) -> bool,
    ) -> Result<Option<u64>, Error> {
        // Less than a window, so that searches which end soon share one read.
        const STEP: usize = WINDOW_BYTES / 8;
        let end = range.end.min(self.length);
        for start in (range.start..end).step_by(STEP) {
            let window = self.at(start, STEP + reach)?;
            let starts = (end - start).min(STEP as u64) as usize;
            if let Some(index) = (0..starts).find(|&index| test(&window[index..])) {
                return Ok(Some(start + index as u64));
            }
        }
        Ok(None)
    }

    pub fn find_text(&mut self, range: Range<u64>, texts: &[&[u8]]) -> Result<Option<u64>, Error> {
        let reach = texts.iter().map(|text| text.len()).max().unwrap_or(0);
        self.find(range, reach, |bytes| {
            texts.iter().any(|text| bytes[0] == text[0] && bytes.starts_with(text))
        })
    }
}

pub fn part(bytes: &[u8], range: Range<usize>) -> Result<&[u8], Error> {
    bytes.get(range).ok_or_else(|| Error::damaged("its header is cut short"))
}

/// What follows the first `count`, if anything.
pub fn after(bytes: &[u8], count: usize) -> &[u8] {
    bytes.get(count..).unwrap_or_default()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Endian {
    Big,
    Little,
}

impl Endian {
    pub fn read(self, bytes: &[u8], range: Range<usize>) -> Result<u64, Error> {
        let (bytes, append) = (part(bytes, range)?.iter(), |n: u64, &b: &u8| n << 8 | u64::from(b));
        Ok(if self == Self::Big { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }

    /// None if `number` does not fit in `width` bytes.
    pub fn write(self, number: u64, width: usize) -> Option<Vec<u8>> {
        let mut bytes = number.to_le_bytes()[..width].to_vec();
        if self == Self::Big {
            bytes.reverse();
        }
        (width == 8 || number >> (8 * width) == 0).then_some(bytes)
    }
}

pub fn big(bytes: &[u8], range: Range<usize>) -> Result<u64, Error> {
    Endian::Big.read(bytes, range)
}

pub fn little(bytes: &[u8], range: Range<usize>) -> Result<u64, Error> {
    Endian::Little.read(bytes, range)
}
