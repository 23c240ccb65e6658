//! WAV, with RF64, big-endian RIFX and Wave64.

use crate::files::bytes::Bytes;
use crate::files::codecs::codes;
use crate::files::error::Error;
use crate::files::framing::iff;
use crate::files::source::Opened;
use crate::files::uniform::Uniform;

pub fn open(bytes: &mut Bytes, start: u64) -> Result<Opened, Error> {
    let (style, first) = iff::layout(bytes, start)?;
    let endian = style.endian();
    let format = style.find(bytes, first, b"fmt ")?.body(bytes)?;
    let decoder = match codes::wave_tag(&format, endian)? {
        // MP2, MP3, raw AAC, and the Ogg Vorbis that FL Studio keeps its own samples in.
        0x50 | 0x55 | 0x1600 | 0x1610 | 0x674f..=0x6751 | 0x676f..=0x6771 => None,
        _ => Some(codes::wave(&format, endian)?),
    };
    let data = iff::audio_chunk(bytes, start)?;
    let audio = iff::audio(bytes, start, &data, 0)?;
    Ok(match decoder {
        Some(decoder) => Uniform::new(decoder, audio).into(),
        None => Opened::Wraps(audio),
    })
}
