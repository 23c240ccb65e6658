//! WAV, with RF64, big-endian RIFX and Wave64.

use crate::files::bytes::Bytes;
use crate::files::codecs::codes;
use crate::files::error::Error;
use crate::files::framing::iff;
use crate::files::source::Opened;
use crate::files::uniform::Uniform;

// The tags of codecs whose audio chunk is a whole file. FL Studio keeps its own samples as Ogg Vorbis.
const MP2: u64 = 0x50;
const MP3: u64 = 0x55;
const ADTS_AAC: u64 = 0x1600;
const HE_AAC: u64 = 0x1610;
const OGG_VORBIS: [u64; 6] = [0x674f, 0x6750, 0x6751, 0x676f, 0x6770, 0x6771];

pub fn open(bytes: &mut Bytes, start: u64) -> Result<Opened, Error> {
    let (style, first) = iff::layout(bytes, start)?;
    let endian = style.endian();
    let format = style.find(bytes, first, b"fmt ")?.body(bytes)?;
    let decoder = match codes::wave_tag(&format, endian)? {
        MP2 | MP3 | ADTS_AAC | HE_AAC => None,
        tag if OGG_VORBIS.contains(&tag) => None,
        _ => Some(codes::wave(&format, endian)?),
    };
    let data = iff::audio_chunk(bytes, start)?;
    let audio = iff::audio(bytes, start, &data, 0)?;
    Ok(match decoder {
        Some(decoder) => {
            Uniform::new(decoder, audio).for_speakers(codes::wave_speakers(&format, endian)?).into()
        }
        None => Opened::Wraps(audio),
    })
}
