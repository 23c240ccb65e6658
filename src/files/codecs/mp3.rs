//! MP3, and layers 1 and 2.

use nanomp3_core::{DecodeError, MAX_SAMPLES_PER_FRAME};

use super::pcm::{Form, deinterleave};
use crate::files::framing::frames::Frame;
use crate::files::source::{Block, Decoder, Step};

/// Minutes of audio. A packet of tiny frames could otherwise unpack to gigabytes.
const MOST_SAMPLES: usize = 8 << 20;

pub fn decoder() -> Box<dyn Decoder> {
    Box::new(Mp3 { decoder: nanomp3_core::Decoder::new(), samples: Vec::new() })
}

struct Mp3 {
    decoder: nanomp3_core::Decoder,
    samples: Vec<f32>,
}

impl Decoder for Mp3 {
    fn decode(&mut self, mut packet: &[u8], block: &mut Block) -> Step {
        let (mut form, mut count) = (None, 0);
        // QuickTime may put several frames in a packet.
        while let Some(frame) = Frame::parse(packet)
            && let Some((bytes, rest)) = packet.split_at_checked(frame.length)
        {
            if count > MOST_SAMPLES {
                return Step::Damaged;
            }
            self.samples.resize(self.samples.len().max(count + MAX_SAMPLES_PER_FRAME), 0.0);
            let info = match self.decoder.decode(bytes, &mut self.samples[count..]).1 {
                Ok(info) => info,
                // A stream that was cut out of a longer one leans on frames that it lacks.
                Err(DecodeError::ReservoirUnavailable(info)) => {
                    self.samples[count..].fill(0.0);
                    info
                }
                Err(_) => return Step::Damaged,
            };
            let channels = info.channels.num().into();
            form = Some(Form { rate_hz: info.sample_rate.into(), channels });
            (packet, count) = (rest, count + frame.samples as usize * channels);
        }
        let Some(form) = form else { return Step::Damaged };
        deinterleave(&self.samples[..count], form, block, |sample| sample);
        Step::Audio
    }
}
