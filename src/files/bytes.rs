//! A file's bytes at any offset, and the numbers in them.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use super::error::Error;

/// Few system calls, and still within the processor's cache.
pub const WINDOW_BYTES: usize = 64 << 10;

pub trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

pub struct Bytes {
    reader: Box<dyn Seekable>,
    length: u64,
    buffer: Vec<u8>,
    buffered: Range<u64>,
    position: u64,
}

impl Bytes {
    pub fn new(mut reader: impl Seekable + 'static) -> io::Result<Self> {
        let length = reader.seek(SeekFrom::End(0))?;
        let reader = Box::new(reader);
        Ok(Self { reader, length, buffer: Vec::new(), buffered: 0..0, position: 0 })
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// Hides all from `end` on.
    pub fn end_at(&mut self, end: u64) {
        self.length = self.length.min(end);
    }

    /// Where the last read began.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// `count` bytes from `offset`, or as many as there are.
    pub fn at(&mut self, offset: u64, count: usize) -> Result<&[u8], Error> {
        let left = self.length.saturating_sub(offset);
        let count = left.min(count as u64) as usize;
        if count == 0 {
            return Ok(&[]);
        }
        if offset < self.buffered.start || offset + count as u64 > self.buffered.end {
            let wanted = left.min(count.max(WINDOW_BYTES) as u64) as usize;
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
        /// The index of ten hours of video is smaller, and a failed allocation cannot be caught.
        const MOST_BYTES: u64 = 256 << 20;
        let count = range.end.min(self.length).saturating_sub(range.start);
        if count > MOST_BYTES {
            return Err(Error::damaged(format!("it claims a header of {count} bytes")));
        }
        Ok(self.at(range.start, count as usize)?.to_vec())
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
