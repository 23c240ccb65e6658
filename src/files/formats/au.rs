//! Sun's AU.

use crate::files::bytes::{Bytes, big};
use crate::files::codecs::codes;
use crate::files::codecs::pcm::Form;
use crate::files::error::Error;
use crate::files::source::Opened;
use crate::files::uniform::Uniform;

pub fn open(bytes: &mut Bytes, start: u64) -> Result<Opened, Error> {
    let header = bytes.copy(start..start + 24)?;
    let form = Form::new(big(&header, 16..20)? as f64, big(&header, 20..24)?)?;
    let decoder = match big(&header, 12..16)? {
        1 => codes::apple(b"ulaw", form, 8),
        code @ 2..=5 => codes::apple(b"twos", form, 8 * (code - 1)),
        6 => codes::apple(b"fl32", form, 32),
        7 => codes::apple(b"fl64", form, 64),
        27 => codes::apple(b"alaw", form, 8),
        code => Err(Error::unsupported(format!("Sun AU with encoding {code}"))),
    };
    let first = start + big(&header, 4..8)?;
    let end = match big(&header, 8..12)? {
        0 | 0xffff_ffff => bytes.length(),
        length => first + length,
    };
    Ok(Uniform::new(decoder?, first..end).into())
}
