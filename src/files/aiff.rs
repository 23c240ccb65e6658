//! The header of AIFF and AIFC.

use std::fs::File;

use super::Error;
use super::chunks::{Chunk, Extent, Fields, MOST_CHUNKS};
use super::pcm::{Number, Pcm};
use super::raw::{Encoding, Header, Layout};

pub fn read_header(file: &mut File, start: u64, file_bytes: u64) -> Result<Header, Error> {
    let is_aifc = Fields::read(file, start, 12, true)?.bytes(8..12)? == b"AIFC";
    let (mut common, mut extent) = (None, None);
    let mut next = start + 12;
    for _ in 0..MOST_CHUNKS {
        let chunk = Chunk::at(file, next, 4, true)?;
        match &chunk.id {
            b"COMM" => common = Some(Fields::read(file, chunk.start, chunk.length, true)?),
            b"SSND" => {
                let offset = Fields::read(file, chunk.start, 4, true)?.number(0..4)?;
                extent = Some(chunk.extent(8 + offset, file_bytes));
            }
            _ => {}
        }
        if let Some(common) = &common
            && let Some(extent) = extent.take()
        {
            return describe(common, extent, is_aifc).map(Header::Raw);
        }
        next = chunk.padded_end(file, file_bytes)?;
    }
    Err(Error::damaged("it has no audio chunk"))
}

fn describe(common: &Fields, extent: Extent, is_aifc: bool) -> Result<Layout, Error> {
    let channels = common.number(0..2)? as usize;
    // An 80-bit float: a biased exponent, and a mantissa with the point after its first bit.
    let exponent = common.number(8..10)? as f64 - 16_383.0 - 63.0;
    let rate_hz = common.number(10..18)? as f64 * exponent.exp2();
    Error::check_limits(rate_hz, channels)?;
    let bytes = common.number(6..8)?.div_ceil(8) as usize;
    let pcm = |number, bytes, big_endian| Pcm::new(number, bytes, big_endian).map(Encoding::Pcm);
    let code = if is_aifc { common.bytes(18..22)? } else { b"NONE" };
    let encoding = match &code.to_ascii_lowercase()[..] {
        b"none" | b"twos" => pcm(Number::Signed, bytes, true),
        b"sowt" => pcm(Number::Signed, bytes, false),
        b"raw " => pcm(Number::Unsigned, 1, true),
        b"in24" => pcm(Number::Signed, 3, true),
        b"42ni" => pcm(Number::Signed, 3, false),
        b"in32" => pcm(Number::Signed, 4, true),
        b"23ni" => pcm(Number::Signed, 4, false),
        b"fl32" => pcm(Number::Float, 4, true),
        b"fl64" => pcm(Number::Float, 8, true),
        b"able" => Err(Error::Unsupported("Ableton's copy-protected AIFC".into())),
        other => Encoding::apple(other, channels).ok_or_else(|| {
            Error::Unsupported(format!("AIFC with '{}' compression", code.escape_ascii()))
        }),
    }?;
    Ok(Layout { rate_hz, channels, encoding, extent })
}
