//! WAV, with RF64, big-endian RIFX and Wave64.

use crate::files::bytes::{Bytes, Endian, little};
use crate::files::codecs::codes;
use crate::files::error::Error;
use crate::files::framing::chunks::Style;
use crate::files::source::Opened;
use crate::files::uniform::Uniform;

pub fn open(bytes: &mut Bytes, start: u64) -> Result<Opened, Error> {
    let (style, endian, first) = match bytes.at(start, 4)? {
        b"riff" => (Style::Wave64, Endian::Little, start + 40),
        b"RIFX" => (Style::Iff(Endian::Big), Endian::Big, start + 12),
        _ => (Style::Iff(Endian::Little), Endian::Little, start + 12),
    };
    let format = style.find(bytes, first, b"fmt ")?.body(bytes)?;
    let decoder = match codes::wave_tag(&format, endian)? {
        // MP2, MP3, raw AAC, and the Ogg Vorbis that FL Studio keeps its own samples in.
        0x50 | 0x55 | 0x1600 | 0x1610 | 0x674f..=0x6751 | 0x676f..=0x6771 => None,
        _ => Some(codes::wave(&format, endian)?),
    };
    let mut data = style.find(bytes, first, b"data")?;
    let leading = style.chunk_at(bytes, first)?;
    if &leading.id == b"ds64" && data.length == u64::from(u32::MAX) {
        data.length = little(&leading.body(bytes)?, 8..16)?;
    }
    let audio = data.audio(0, bytes);
    Ok(match decoder {
        Some(decoder) => Uniform::new(decoder, audio).into(),
        None => Opened::Wraps(audio),
    })
}
