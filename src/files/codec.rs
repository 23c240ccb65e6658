//! Turns compressed packets into samples.

use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_AAC, CODEC_ID_AC3, CODEC_ID_ALAC, CODEC_ID_EAC3, CODEC_ID_OPUS,
};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::packet::Packet;

use super::{Block, Error};

const MOST_ALAC_PACKET_FRAMES: u32 = 65_536;

pub enum Codec {
    Symphonia(Box<dyn AudioDecoder>),
    /// Surround and high-efficiency AAC, which symphonia lacks.
    FullAac(Box<rusty_aac::AacDecoder>),
}

impl Codec {
    pub fn new(parameters: &AudioCodecParameters) -> Result<Self, Error> {
        let channels = parameters.channels.as_ref().map_or(1, |channels| channels.count());
        // MP4 writes zero for a rate above 65,535 Hz, and leaves it to the codec's own header.
        let rate_hz = parameters.sample_rate.filter(|&rate_hz| rate_hz > 0).unwrap_or(44_100);
        Error::check_limits(rate_hz.into(), channels)?;
        let header = parameters.extra_data.as_deref().unwrap_or_default();
        match parameters.codec {
            CODEC_ID_OPUS => return Err(Error::Unsupported("Opus".into())),
            CODEC_ID_AC3 | CODEC_ID_EAC3 => return Err(Error::Unsupported("Dolby Digital".into())),
            CODEC_ID_ALAC => check_alac(header)?,
            _ => {}
        }
        match symphonia::default::get_codecs().make_audio_decoder(parameters, &Default::default()) {
            Ok(decoder) => Ok(Self::Symphonia(decoder)),
            Err(error) if parameters.codec == CODEC_ID_AAC => {
                let decoder =
                    rusty_aac::AacDecoder::with_config_bytes(header).map_err(|_| error)?;
                Ok(Self::FullAac(Box::new(decoder)))
            }
            Err(error) => Err(error.into()),
        }
    }

    /// Fills `block`, or returns false if the packet is damaged.
    pub fn decode(&mut self, packet: &Packet, block: &mut Block) -> bool {
        match self {
            Self::Symphonia(decoder) => {
                let Ok(audio) = decoder.decode(packet) else { return false };
                block.rate_hz = f64::from(audio.spec().rate());
                audio.copy_to_vecs_planar(&mut block.channels);
            }
            Self::FullAac(decoder) => {
                let Ok(audio) = decoder.decode(&packet.data, None) else { return false };
                let count = usize::from(audio.channels);
                let channel =
                    |first| audio.samples.iter().skip(first).step_by(count).copied().collect();
                *block = Block {
                    rate_hz: audio.sample_rate.into(),
                    channels: (0..count).map(channel).collect(),
                };
            }
        }
        true
    }
}

/// The decoder would allocate for any packet length, and a failed allocation cannot be caught.
fn check_alac(mut cookie: &[u8]) -> Result<(), Error> {
    while let (Some(b"frma" | b"alac"), Some(rest)) = (cookie.get(4..8), cookie.get(12..)) {
        cookie = rest;
    }
    match cookie.first_chunk().map(|&bytes| u32::from_be_bytes(bytes)) {
        Some(frames) if frames > MOST_ALAC_PACKET_FRAMES => {
            Err(Error::damaged(format!("it claims a packet size of {frames} samples")))
        }
        _ => Ok(()),
    }
}
