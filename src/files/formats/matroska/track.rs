//! Chooses the track to hear, and its decoder.

use crate::files::bytes::Endian::{Big, Little};
use crate::files::codecs::pcm::{self, Form, Number};
use crate::files::codecs::{aac, codes, flac, mp3, opus, symphonia, vorbis};
use crate::files::error::Error;
use crate::files::framing::ebml::{TRACK_ENTRY, all, find, unsigned};
use crate::files::limits::few_tracks;
use crate::files::source::{Decoder, first_playable};

const NUMBER: u64 = 0xd7;
const KIND: u64 = 0x83;
const IS_DEFAULT: u64 = 0x88;
const CODEC: u64 = 0x86;
const CODEC_HEADER: u64 = 0x63a2;
const AUDIO: u64 = 0xe1;
const RATE: u64 = 0xb5;
const CHANNELS: u64 = 0x9f;
const BITS: u64 = 0x6264;
const ENCODING: [u64; 2] = [0x6d80, 0x6240];
const ENCRYPTION: u64 = 0x5035;
const COMPRESSION: u64 = 0x5034;
const ALGORITHM: u64 = 0x4254;
const STRIPPED_BYTES: u64 = 0x4255;

const AUDIO_KIND: u64 = 2;
const HEADER_STRIPPING: u64 = 3;
/// Writers strip two or three. They are copied again for every packet.
const MOST_STRIPPED_BYTES: usize = 256;

pub struct Track {
    pub number: u64,
    pub decoder: Box<dyn Decoder>,
    /// What the writer took off the front of every packet.
    pub stripped: Vec<u8>,
    pub skip_frames: u64,
}

impl Track {
    pub fn choose(tracks: &[u8]) -> Result<Self, Error> {
        let is_audio = |entry: &&[u8]| find(entry, &[KIND]).map(unsigned) == Some(AUDIO_KIND);
        let mut entries = few_tracks(all(tracks, TRACK_ENTRY).filter(is_audio))?;
        entries.sort_by_cached_key(|entry| find(entry, &[IS_DEFAULT]).map(unsigned) == Some(0));
        first_playable(entries.into_iter().map(Self::new))
    }

    fn new(entry: &[u8]) -> Result<Self, Error> {
        let (decoder, skip_frames) = decoder(entry)?;
        let number = find(entry, &[NUMBER]).map_or(0, unsigned);
        Ok(Self { number, decoder, stripped: stripped(entry)?.to_vec(), skip_frames })
    }
}

fn stripped(entry: &[u8]) -> Result<&[u8], Error> {
    let Some(encoding) = find(entry, &ENCODING) else { return Ok(&[]) };
    if find(encoding, &[ENCRYPTION]).is_some() {
        Err(Error::CopyProtected)
    } else if find(encoding, &[COMPRESSION, ALGORITHM]).map(unsigned) == Some(HEADER_STRIPPING) {
        let stripped = find(encoding, &[COMPRESSION, STRIPPED_BYTES]).unwrap_or_default();
        let is_sane = stripped.len() <= MOST_STRIPPED_BYTES;
        is_sane.then_some(stripped).ok_or_else(|| Error::damaged("its packets' start is too long"))
    } else {
        Err(Error::unsupported("Matroska with zipped audio"))
    }
}

/// Also gives the frames to skip at the start.
fn decoder(entry: &[u8]) -> Result<(Box<dyn Decoder>, u64), Error> {
    let header = find(entry, &[CODEC_HEADER]).unwrap_or_default();
    let rate_hz = find(entry, &[AUDIO, RATE]).map_or(8000.0, |float| match float.len() {
        4 => f32::from_bits(unsigned(float) as u32).into(),
        _ => f64::from_bits(unsigned(float)),
    });
    let form = || Form::new(rate_hz, find(entry, &[AUDIO, CHANNELS]).map_or(1, unsigned));
    let bytes = find(entry, &[AUDIO, BITS]).map_or(16, unsigned).div_ceil(8);
    let codec = String::from_utf8_lossy(find(entry, &[CODEC]).unwrap_or_default());
    let decoder = match codec.trim_end_matches('\0') {
        "A_OPUS" => return opus::with_head(header),
        "A_VORBIS" => vorbis::with_laced_headers(header),
        "A_FLAC" => flac::decoder(header),
        "A_ALAC" => symphonia::alac(header),
        "A_MPEG/L1" | "A_MPEG/L2" | "A_MPEG/L3" => Ok(mp3::decoder()),
        codec if codec.starts_with("A_AAC") && header.is_empty() => aac::plain(form()?),
        codec if codec.starts_with("A_AAC") => aac::decoder(header),
        "A_PCM/INT/LIT" | "A_PCM/INT/BIG" if bytes == 1 => codes::apple(b"raw ", form()?, 8),
        "A_PCM/INT/LIT" => pcm::decoder(form()?, Number::Signed, bytes, Little),
        "A_PCM/INT/BIG" => pcm::decoder(form()?, Number::Signed, bytes, Big),
        "A_PCM/FLOAT/IEEE" => pcm::decoder(form()?, Number::Float, bytes, Little),
        "A_MS/ACM" => codes::wave(header, Little),
        "A_AC3" | "A_EAC3" => Err(Error::unsupported("Dolby Digital")),
        "A_TRUEHD" | "A_MLP" => Err(Error::unsupported("Dolby TrueHD")),
        "A_WAVPACK4" => Err(Error::unsupported("WavPack in Matroska")),
        codec => {
            let name: String = codec.trim_start_matches("A_").chars().take(32).collect();
            Err(Error::unsupported(format!("{} in Matroska", name.escape_default())))
        }
    };
    Ok((decoder?, 0))
}
