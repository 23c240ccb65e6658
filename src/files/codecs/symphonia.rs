//! ALAC, ADPCM, A-law and µ-law, and the cover that they share with Vorbis and plain AAC.

use symphonia::core::audio::{Channels, Position};
use symphonia::core::codecs::audio::well_known::CODEC_ID_ALAC;
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error::{DecodeError, IoError, Unsupported};
use symphonia::core::packet::PacketRef;
use symphonia::core::units::{Duration, Timestamp};

use super::pcm::Form;
use crate::files::bytes::{after, part};
use crate::files::error::Error;
use crate::files::source::{Block, Decoder, Step};
use crate::files::speakers::Speakers;
use crate::files::uniform::packet_bytes;

pub struct Symphonia {
    decoder: Box<dyn AudioDecoder>,
    unit: Option<(usize, usize)>,
}

impl Symphonia {
    pub fn with_header(codec: AudioCodecId, header: &[u8]) -> Result<Self, Error> {
        Self::new(AudioCodecParameters::new().for_codec(codec).with_extra_data(header.into()), None)
    }

    /// `unit` is as in [`Decoder::unit`].
    pub fn with_form(
        codec: AudioCodecId,
        form: Form,
        unit: Option<(usize, usize)>,
    ) -> Result<Self, Error> {
        let positions = Position::from_count(form.channels as u32);
        let mut parameters = AudioCodecParameters::new();
        parameters
            .for_codec(codec)
            .with_sample_rate(form.rate_hz as u32)
            .with_channels(Channels::Positioned(positions.ok_or(Error::Channels(form.channels))?));
        if let Some((bytes, frames)) = unit {
            parameters
                .with_frames_per_block(frames as u64)
                .with_max_frames_per_packet((packet_bytes(bytes) / bytes * frames) as u64);
        }
        Self::new(&parameters, unit)
    }

    fn new(parameters: &AudioCodecParameters, unit: Option<(usize, usize)>) -> Result<Self, Error> {
        let codecs = symphonia::default::get_codecs();
        match codecs.make_audio_decoder(parameters, &Default::default()) {
            Ok(decoder) => Ok(Self { decoder, unit }),
            Err(IoError(error)) => Err(error.into()),
            Err(DecodeError(cause)) => Err(Error::damaged(cause)),
            Err(Unsupported(form)) => {
                Err(Error::Unsupported(format!("This form of audio ({form})")))
            }
            Err(other) => Err(Error::damaged(other.to_string())),
        }
    }
}

impl Decoder for Symphonia {
    fn decode(&mut self, packet: &[u8], block: &mut Block) -> Step {
        let frames = match self.unit {
            Some((bytes, _)) if packet.len() > packet_bytes(bytes) => return Step::Damaged,
            Some((bytes, frames)) => packet.len() / bytes * frames,
            None => 0,
        };
        let packet = PacketRef::new(0, Timestamp::ZERO, Duration::from(frames as u64), packet);
        let Ok(audio) = self.decoder.decode_ref(&packet) else { return Step::Damaged };
        block.rate_hz = f64::from(audio.spec().rate());
        // Where we gave it the channels' number, it knows no more than that.
        if let (Channels::Positioned(positions), None) = (audio.spec().channels(), self.unit) {
            block.speakers = Speakers::Mask(positions.bits() as u32);
        }
        audio.copy_to_vecs_planar(&mut block.channels);
        Step::Audio
    }

    fn unit(&self) -> Option<(usize, usize)> {
        self.unit
    }
}

pub fn alac(mut cookie: &[u8]) -> Result<Box<dyn Decoder>, Error> {
    // Some keep the headers of the boxes that QuickTime has around it.
    while let Some(b"frma" | b"alac") = cookie.get(4..8) {
        cookie = after(cookie, 12);
    }
    Ok(Box::new(Symphonia::with_header(CODEC_ID_ALAC, part(cookie, 0..24)?)?))
}
