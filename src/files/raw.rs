//! Reads audio that is stored in blocks of one size, as most WAV, AIFF and CAF is.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Take};
use std::ops::Range;

use symphonia::core::audio::{Channels, Position};
use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_ADPCM_IMA_QT, CODEC_ID_PCM_ALAW, CODEC_ID_PCM_MULAW,
};
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters};
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, Timestamp};

use super::audio_file::{Block, Source};
use super::chunks::Extent;
use super::codec::Codec;
use super::pcm::Pcm;
use super::{Error, Warning};

/// Few system calls, and still within the processor's cache.
const READ_BYTES: usize = 32 << 10;

/// What a header says of its file.
pub enum Header {
    Raw(Layout),
    /// These bytes are a whole file of another format.
    Wraps(Range<u64>),
    /// Its packets vary in size, and symphonia must find them.
    Packets,
}

pub struct Layout {
    pub rate_hz: f64,
    pub channels: usize,
    pub encoding: Encoding,
    pub extent: Extent,
}

#[derive(Clone, Copy)]
pub enum Encoding {
    Pcm(Pcm),
    Coded { codec: AudioCodecId, block_bytes: usize, block_frames: usize },
}

impl Encoding {
    /// A-law or µ-law: a byte for each sample.
    pub fn companded(codec: AudioCodecId, channels: usize) -> Self {
        Self::Coded { codec, block_bytes: channels, block_frames: 1 }
    }

    /// By the codes that AIFC and CAF share.
    pub fn apple(code: &[u8], channels: usize) -> Option<Self> {
        let (codec, block_bytes) = (CODEC_ID_ADPCM_IMA_QT, 34 * channels);
        match code {
            b"alaw" => Some(Self::companded(CODEC_ID_PCM_ALAW, channels)),
            b"ulaw" => Some(Self::companded(CODEC_ID_PCM_MULAW, channels)),
            b"ima4" => Some(Self::Coded { codec, block_bytes, block_frames: 64 }),
            _ => None,
        }
    }
}

enum Decoder {
    Pcm(Pcm),
    Coded { decoder: Codec, block_frames: usize },
}

pub struct RawSource {
    file: Take<File>,
    total_bytes: u64,
    block_bytes: usize,
    bytes: Vec<u8>,
    decoder: Decoder,
    rate_hz: f64,
    channels: usize,
    warning: Option<Warning>,
}

impl RawSource {
    pub fn new(mut file: File, layout: Layout) -> Result<Self, Error> {
        let Layout { rate_hz, channels, encoding, extent } = layout;
        let (block_bytes, decoder) = match encoding {
            Encoding::Pcm(pcm) => (pcm.bytes * channels, Decoder::Pcm(pcm)),
            Encoding::Coded { codec, block_bytes, block_frames } => {
                let positions = Position::from_count(channels as u32);
                let mut parameters = AudioCodecParameters::new();
                parameters
                    .for_codec(codec)
                    .with_sample_rate(rate_hz as u32)
                    .with_channels(Channels::Positioned(
                        positions.ok_or(Error::Channels(channels))?,
                    ))
                    .with_frames_per_block(block_frames as u64)
                    .with_max_frames_per_packet(
                        (READ_BYTES.div_ceil(block_bytes) * block_frames) as u64,
                    );
                (block_bytes, Decoder::Coded { decoder: Codec::new(&parameters)?, block_frames })
            }
        };
        file.seek(SeekFrom::Start(extent.bytes.start))?;
        let total_bytes = extent.bytes.end.saturating_sub(extent.bytes.start);
        Ok(Self {
            file: file.take(total_bytes),
            total_bytes,
            block_bytes,
            bytes: vec![0; READ_BYTES.next_multiple_of(block_bytes)],
            decoder,
            rate_hz,
            channels,
            warning: extent.cut_short.then_some(Warning::CutShort),
        })
    }
}

impl Source for RawSource {
    fn read(&mut self, block: &mut Block) -> Result<bool, Error> {
        block.rate_hz = self.rate_hz;
        block.channels.resize(self.channels, Vec::new());
        loop {
            let blocks = self.file.limit().min(self.bytes.len() as u64) as usize / self.block_bytes;
            if blocks == 0 {
                return Ok(false);
            }
            let bytes = &mut self.bytes[..blocks * self.block_bytes];
            self.file.read_exact(bytes).map_err(Error::Io)?;
            match &mut self.decoder {
                Decoder::Pcm(pcm) => pcm.decode(bytes, &mut block.channels),
                Decoder::Coded { decoder, block_frames } => {
                    let length = Duration::from((blocks * *block_frames) as u64);
                    let packet = Packet::new(0, Timestamp::ZERO, length, &*bytes);
                    if !decoder.decode(&packet, block) {
                        self.warning = Some(Warning::DamagedFrames);
                        continue;
                    }
                }
            }
            return Ok(true);
        }
    }

    fn progress(&self) -> f32 {
        1.0 - self.file.limit() as f32 / self.total_bytes.max(1) as f32
    }

    fn warning(&self) -> Option<Warning> {
        self.warning
    }
}
