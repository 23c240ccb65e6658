//! Picks a decoder by the codes that several containers share: Microsoft's, Apple's and MPEG-4's.

use symphonia::core::codecs::audio::AudioCodecId;
use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_ADPCM_IMA_QT, CODEC_ID_ADPCM_IMA_WAV, CODEC_ID_ADPCM_MS, CODEC_ID_PCM_ALAW,
    CODEC_ID_PCM_MULAW,
};

use super::pcm::{self, Form, Number};
use super::symphonia::Symphonia;
use super::{aac, mp3, vorbis};
use crate::files::bytes::{Endian, after, big};
use crate::files::error::Error;
use crate::files::source::Decoder;
use crate::files::speakers::Speakers;

// WAVEFORMATEX's tags.
const PCM: u64 = 0x01;
const MS_ADPCM: u64 = 0x02;
const FLOAT: u64 = 0x03;
const A_LAW: u64 = 0x06;
const MU_LAW: u64 = 0x07;
const IMA_ADPCM: u64 = 0x11;
const EXTENSIBLE: u64 = 0xfffe;

type Chosen = Result<Box<dyn Decoder>, Error>;

fn in_units(codec: AudioCodecId, form: Form, bytes: usize, frames: usize) -> Chosen {
    Ok(Box::new(Symphonia::with_form(codec, form, Some((bytes, frames)))?))
}

/// The codec's number in a WAVEFORMATEX.
pub fn wave_tag(format: &[u8], endian: Endian) -> Result<u64, Error> {
    match endian.read(format, 0..2)? {
        EXTENSIBLE => endian.read(format, 24..28),
        tag => Ok(tag),
    }
}

/// Of a WAVEFORMATEX.
pub fn wave_speakers(format: &[u8], endian: Endian) -> Result<Speakers, Error> {
    Ok(match endian.read(format, 0..2)? {
        EXTENSIBLE => Speakers::Mask(endian.read(format, 20..24)? as u32),
        _ => Speakers::Unknown,
    })
}

/// By a WAVEFORMATEX.
pub fn wave(format: &[u8], endian: Endian) -> Chosen {
    let form = Form::new(endian.read(format, 4..8)? as f64, endian.read(format, 2..4)?)?;
    let (unit_bytes, bits) = (endian.read(format, 12..14)? as usize, endian.read(format, 14..16)?);
    // Some writers keep 24 bits in four bytes, and say so only through the unit's size.
    let bytes = if bits == 24 && unit_bytes == 4 * form.channels { 4 } else { bits.div_ceil(8) };
    // An ADPCM unit has a preamble for each channel, and then two samples in each byte.
    let adpcm = |codec, preamble_bytes: usize, preamble_frames: usize| {
        let body = unit_bytes.checked_sub(preamble_bytes * form.channels);
        let body = body.ok_or_else(|| Error::damaged("its ADPCM blocks are too small"))?;
        in_units(codec, form, unit_bytes, 2 * body / form.channels + preamble_frames)
    };
    let name = match wave_tag(format, endian)? {
        PCM if bytes == 1 => return pcm::decoder(form, Number::Unsigned, 1, endian),
        PCM => return pcm::decoder(form, Number::Signed, bytes, endian),
        MS_ADPCM => return adpcm(CODEC_ID_ADPCM_MS, 7, 2),
        FLOAT => return pcm::decoder(form, Number::Float, bytes, endian),
        A_LAW => return apple(b"alaw", form, 8),
        MU_LAW => return apple(b"ulaw", form, 8),
        IMA_ADPCM => return adpcm(CODEC_ID_ADPCM_IMA_WAV, 4, 1),
        0x20 => "Yamaha ADPCM",
        0x31 => "GSM",
        0x92 | 0x2000 => "Dolby Digital",
        0x160..=0x163 => "Windows Media Audio (WMA)",
        0x2001 => "DTS",
        tag => return Err(Error::unsupported(format!("WAV with codec {tag:#06x}"))),
    };
    Err(Error::unsupported(name))
}

/// By one of the codes of AIFC, CAF and QuickTime that need no header of their own.
pub fn apple(code: &[u8], form: Form, bits: u64) -> Chosen {
    use Endian::{Big, Little};
    let pcm = |number, bytes, endian| pcm::decoder(form, number, bytes, endian);
    let name = match &code.to_ascii_lowercase()[..] {
        b"none" | b"twos" => return pcm(Number::Signed, bits.div_ceil(8), Big),
        b"sowt" => return pcm(Number::Signed, bits.div_ceil(8), Little),
        b"raw " => return pcm(Number::Unsigned, 1, Big),
        b"in24" => return pcm(Number::Signed, 3, Big),
        b"42ni" => return pcm(Number::Signed, 3, Little),
        b"in32" => return pcm(Number::Signed, 4, Big),
        b"23ni" => return pcm(Number::Signed, 4, Little),
        b"fl32" => return pcm(Number::Float, 4, Big),
        b"23lf" => return pcm(Number::Float, 4, Little),
        b"fl64" => return pcm(Number::Float, 8, Big),
        b"46lf" => return pcm(Number::Float, 8, Little),
        b"alaw" => return in_units(CODEC_ID_PCM_ALAW, form, form.channels, 1),
        b"ulaw" => return in_units(CODEC_ID_PCM_MULAW, form, form.channels, 1),
        b"ima4" => return in_units(CODEC_ID_ADPCM_IMA_QT, form, 34 * form.channels, 64),
        b".mp1" | b".mp2" | b".mp3" | b"ms\0p" | b"ms\0u" => return Ok(mp3::decoder()),
        b"drms" | b"enca" | b"aavd" => return Err(Error::CopyProtected),
        b"able" => "Ableton's copy-protected AIFC",
        b"ac-3" | b"ec-3" | b"sac3" => "Dolby Digital",
        b"ac-4" => "Dolby AC-4",
        b"mlpa" => "Dolby TrueHD",
        [b'd', b't', b's', _] => "DTS",
        b"samr" | b"sawb" => "AMR",
        b"apac" => "Apple Spatial Audio (APAC)",
        b"agsm" | b"gsm " => "GSM",
        b"spex" => "Speex",
        _ => return Err(Error::unsupported(format!("The codec '{}'", code.escape_ascii()))),
    };
    Err(Error::unsupported(name))
}

/// By MPEG-4's nest of descriptors, as in an `esds` box.
pub fn mpeg4(descriptors: &[u8], form: Form) -> Chosen {
    const DEPENDS_ON_A_STREAM: u64 = 0x80;
    const HAS_URL: u64 = 0x40;
    const HAS_CLOCK: u64 = 0x20;
    const MPEG_4: u64 = 0x40;
    const MPEG_2_AAC_MAIN: u64 = 0x66;
    const MPEG_2_AAC_SCALABLE: u64 = 0x68;
    const MPEG_2_LAYERS: u64 = 0x69;
    const MPEG_1_LAYERS: u64 = 0x6b;
    const VORBIS: u64 = 0xdd;
    let lost = || Error::damaged("the description of its codec is lost");
    let stream = descriptor(descriptors, 3).ok_or_else(lost)?;
    let flags = big(stream, 2..3)?;
    let mut rest = after(stream, if flags & DEPENDS_ON_A_STREAM == 0 { 3 } else { 5 });
    if flags & HAS_URL != 0 {
        rest = after(rest, 1 + big(rest, 0..1)? as usize);
    }
    let codec =
        descriptor(after(rest, 2 * usize::from(flags & HAS_CLOCK != 0)), 4).ok_or_else(lost)?;
    match (big(codec, 0..1)?, descriptor(after(codec, 13), 5)) {
        (MPEG_4 | MPEG_2_AAC_MAIN..=MPEG_2_AAC_SCALABLE, None) => aac::plain(form),
        // Object types 32 to 34, in the escaped form.
        (MPEG_1_LAYERS | MPEG_2_LAYERS, _) | (MPEG_4, Some([0xf8, ..0x60, ..])) => {
            Ok(mp3::decoder())
        }
        (MPEG_4 | MPEG_2_AAC_MAIN..=MPEG_2_AAC_SCALABLE, Some(config)) => aac::decoder(config),
        (VORBIS, Some(headers)) => vorbis::with_laced_headers(headers),
        (0xa5 | 0xa6, _) => apple(b"ac-3", form, 0),
        (0xa9..=0xac, _) => apple(b"dtsc", form, 0),
        (kind, _) => Err(Error::unsupported(format!("MPEG-4 audio of type {kind:#04x}"))),
    }
}

/// The body of the descriptor that `bytes` begin with, if it has this `tag`.
fn descriptor(bytes: &[u8], tag: u8) -> Option<&[u8]> {
    let rest = bytes.strip_prefix(&[tag])?;
    let (digits, body) = rest.split_at(rest.iter().take(4).position(|&byte| byte < 0x80)? + 1);
    let length = digits.iter().fold(0, |length, &byte| length << 7 | usize::from(byte & 0x7f));
    Some(body.get(..length).unwrap_or(body))
}
