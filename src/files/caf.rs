//! The header of Apple's Core Audio Format.

use std::fs::File;

use super::Error;
use super::chunks::{Chunk, Fields, MOST_CHUNKS};
use super::pcm::{Number, Pcm};
use super::raw::{Encoding, Header, Layout};

const IS_FLOAT: u64 = 1;
const IS_LITTLE_ENDIAN: u64 = 2;
const EDIT_COUNT_BYTES: u64 = 4;

pub fn read_header(file: &mut File, start: u64, file_bytes: u64) -> Result<Header, Error> {
    // The description is always the first chunk.
    let mut chunk = Chunk::at(file, start + 8, 8, true)?;
    let description = Fields::read(file, chunk.start, chunk.length, true)?;
    let rate_hz = f64::from_bits(description.number(0..8)?);
    let channels = description.number(24..28)? as usize;
    Error::check_limits(rate_hz, channels)?;
    let encoding = match description.bytes(8..12)? {
        b"lpcm" => {
            let flags = description.number(12..16)?;
            let number = if flags & IS_FLOAT == 0 { Number::Signed } else { Number::Float };
            let bytes = description.number(16..20)? as usize / channels;
            Encoding::Pcm(Pcm::new(number, bytes, flags & IS_LITTLE_ENDIAN == 0)?)
        }
        b"opus" => return Err(Error::Unsupported("Opus".into())),
        code => match Encoding::apple(code, channels) {
            Some(encoding) => encoding,
            None => return Ok(Header::Packets),
        },
    };
    for _ in 0..MOST_CHUNKS {
        chunk = Chunk::at(file, chunk.end(file_bytes)?, 8, true)?;
        if &chunk.id == b"data" {
            let extent = chunk.extent(EDIT_COUNT_BYTES, file_bytes);
            return Ok(Header::Raw(Layout { rate_hz, channels, encoding, extent }));
        }
    }
    Err(Error::damaged("it has no audio chunk"))
}
