//! AAC. symphonia is the faster for plain mono and stereo, and rusty_aac has all the rest.

use rusty_aac::{AacDecoder, parse_adts};
use symphonia::core::codecs::audio::well_known::CODEC_ID_AAC;

use super::pcm::{Form, deinterleave};
use super::symphonia::Symphonia;
use crate::files::bytes::after;
use crate::files::error::Error;
use crate::files::source::{Block, Decoder, Step};
use crate::files::speakers::Speakers;

const LOW_COMPLEXITY: u8 = 2;

/// For bare packets, from MPEG-4's AudioSpecificConfig.
pub fn decoder(config: &[u8]) -> Result<Box<dyn Decoder>, Error> {
    // Object type 42, in the escaped form.
    if let [0xf9, 0x40..0x60, ..] = config {
        return Err(Error::unsupported("xHE-AAC (USAC)"));
    }
    let stream = rusty_aac::config::parse(config)
        .map_err(|cause| Error::unsupported(format!("This form of AAC ({cause})")))?;
    let form = Form::new(stream.sample_rate.into(), stream.channels() as u64)?;
    Ok(match Symphonia::with_header(CODEC_ID_AAC, config) {
        Ok(decoder) => Box::new(Plain { decoder, rate_hz: form.rate_hz }),
        Err(_) => Box::new(Full(AacDecoder::with_stream_config(stream))),
    })
}

/// For bare packets of which a container says no more than this.
pub fn plain(form: Form) -> Result<Box<dyn Decoder>, Error> {
    let decoder = Symphonia::with_form(CODEC_ID_AAC, form, None)?;
    Ok(Box::new(Plain { decoder, rate_hz: form.rate_hz }))
}

/// For whole ADTS frames like `first`.
pub fn adts(first: &[u8]) -> Box<dyn Decoder> {
    let header = parse_adts(first).ok().filter(|header| header.object_type == LOW_COMPLEXITY);
    let form = header.and_then(|h| Form::new(h.sample_rate.into(), h.channels.into()).ok());
    match form.map(plain) {
        Some(Ok(bare)) => Box::new(Adts { bare, full: Full(AacDecoder::new()) }),
        _ => Box::new(Full(AacDecoder::new())),
    }
}

struct Plain {
    decoder: Symphonia,
    rate_hz: f64,
}

impl Decoder for Plain {
    fn decode(&mut self, packet: &[u8], block: &mut Block) -> Step {
        if self.decoder.decode(packet, block) == Step::Audio {
            return Step::Audio;
        }
        // A broadcast goes between mono and stereo, and its container does not say so.
        for channels in [1, 2] {
            let form = Form { rate_hz: self.rate_hz, channels };
            if let Ok(mut other) = Symphonia::with_form(CODEC_ID_AAC, form, None)
                && other.decode(packet, block) == Step::Audio
            {
                self.decoder = other;
                return Step::Audio;
            }
        }
        Step::Damaged
    }
}

struct Full(AacDecoder);

impl Decoder for Full {
    fn decode(&mut self, packet: &[u8], block: &mut Block) -> Step {
        let Ok(audio) = self.0.decode(packet, None) else { return Step::Damaged };
        let form = Form { rate_hz: audio.sample_rate.into(), channels: audio.channels.into() };
        deinterleave(&audio.samples, form, block, |sample| sample);
        // Four channels are three in front and one behind, and the decoder does not say its layout.
        block.speakers =
            if matches!(form.channels, 4 | 7) { Speakers::Unknown } else { Speakers::Usual };
        Step::Audio
    }
}

struct Adts {
    bare: Box<dyn Decoder>,
    /// For the rare frame that holds several packets.
    full: Full,
}

impl Decoder for Adts {
    fn decode(&mut self, frame: &[u8], block: &mut Block) -> Step {
        match parse_adts(frame) {
            Ok(header) if rusty_aac::adts_raw_blocks(frame) == 0 => {
                self.bare.decode(after(frame, header.header_len), block)
            }
            _ => self.full.decode(frame, block),
        }
    }
}
