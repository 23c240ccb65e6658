//! The header of WAV, with RF64 and big-endian RIFX.

use std::fs::File;

use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_ADPCM_IMA_WAV, CODEC_ID_ADPCM_MS, CODEC_ID_PCM_ALAW, CODEC_ID_PCM_MULAW,
};

use super::Error;
use super::chunks::{Chunk, Extent, Fields, MOST_CHUNKS};
use super::pcm::{Number, Pcm};
use super::raw::{Encoding, Header, Layout};

const EXTENSIBLE: u64 = 0xfffe;

pub fn read_header(file: &mut File, start: u64, file_bytes: u64) -> Result<Header, Error> {
    let big_endian = Fields::read(file, start, 4, false)?.bytes(0..4)? == b"RIFX";
    let (mut format, mut extent, mut long_length) = (None, None, None);
    let mut next = start + 12;
    for _ in 0..MOST_CHUNKS {
        let mut chunk = Chunk::at(file, next, 4, big_endian)?;
        let fields = Fields::read(file, chunk.start, chunk.length, big_endian)?;
        match &chunk.id {
            b"ds64" => long_length = Some(fields.number(8..16)?),
            b"fmt " => format = chunk.end(file_bytes).map(|_| Some(fields))?,
            b"data" => {
                let in_ds64 = chunk.length == u64::from(u32::MAX);
                chunk.length = long_length.filter(|_| in_ds64).unwrap_or(chunk.length);
                extent = Some(chunk.extent(0, file_bytes));
            }
            _ => {}
        }
        if let Some(format) = &format
            && let Some(extent) = extent.take()
        {
            return describe(format, extent, big_endian);
        }
        next = chunk.padded_end(file, file_bytes)?;
    }
    Err(Error::damaged("it has no audio chunk"))
}

fn describe(format: &Fields, extent: Extent, big_endian: bool) -> Result<Header, Error> {
    let (channels, rate_hz) = (format.number(2..4)? as usize, format.number(4..8)? as f64);
    Error::check_limits(rate_hz, channels)?;
    let (block_bytes, bits) = (format.number(12..14)? as usize, format.number(14..16)? as usize);
    // Some writers keep 24 bits in four bytes, and say so only through the block's size.
    let bytes = if bits == 24 && block_bytes == 4 * channels { 4 } else { bits.div_ceil(8) };
    let pcm = |number| Pcm::new(number, bytes, big_endian).map(Encoding::Pcm);
    // An ADPCM block has a preamble for each channel, and then two samples in each byte.
    let adpcm = |codec, preamble_bytes: usize, preamble_frames: usize| {
        let body = block_bytes.checked_sub(preamble_bytes * channels);
        let body = body.ok_or_else(|| Error::damaged("its ADPCM blocks are too small"))?;
        let block_frames = 2 * body / channels + preamble_frames;
        Ok::<_, Error>(Encoding::Coded { codec, block_bytes, block_frames })
    };
    let tag = match format.number(0..2)? {
        EXTENSIBLE => format.number(24..28)?,
        tag => tag,
    };
    let encoding = match tag {
        0x01 if bytes == 1 => pcm(Number::Unsigned)?,
        0x01 => pcm(Number::Signed)?,
        0x02 => adpcm(CODEC_ID_ADPCM_MS, 7, 2)?,
        0x03 => pcm(Number::Float)?,
        0x06 => Encoding::companded(CODEC_ID_PCM_ALAW, channels),
        0x07 => Encoding::companded(CODEC_ID_PCM_MULAW, channels),
        0x11 => adpcm(CODEC_ID_ADPCM_IMA_WAV, 4, 1)?,
        // MP2, MP3, and the Ogg Vorbis that FL Studio keeps its own samples in.
        0x50 | 0x55 | 0x674f | 0x6750 | 0x676f | 0x6770 => return Ok(Header::Wraps(extent.bytes)),
        0x31 => return Err(Error::Unsupported("WAV with GSM audio".into())),
        _ => return Err(Error::Unsupported(format!("WAV with codec {tag:#06x}"))),
    };
    Ok(Header::Raw(Layout { rate_hz, channels, encoding, extent }))
}
