//! FLAC's frames.

use fearless_simd::{Level, dispatch};
use rusty_flac::{FrameDecoder, StreamInfo};

use super::pcm::Form;
use crate::files::bytes::after;
use crate::files::error::Error;
use crate::files::source::{Block, Decoder, Step};
use crate::files::speakers::Speakers;

pub struct Flac {
    decoder: FrameDecoder,
    integers: Vec<Vec<i32>>,
}

impl Flac {
    /// From the body of a STREAMINFO block.
    pub fn new(info: &[u8]) -> Result<Self, Error> {
        let damaged = |_| Error::damaged("its header is cut short");
        let info = StreamInfo::parse(info).map_err(damaged)?;
        let form = Form::new(info.sample_rate.into(), info.channels.into())?;
        let integers = vec![Vec::new(); form.channels];
        Ok(Self { decoder: FrameDecoder::new(info).map_err(damaged)?, integers })
    }

    pub fn info(&self) -> &StreamInfo {
        self.decoder.streaminfo()
    }

    /// Decodes the frame that `bytes` begin with, and gives its length. None if it is damaged.
    pub fn decode_first(&mut self, bytes: &[u8], block: &mut Block) -> Option<usize> {
        self.integers.iter_mut().for_each(Vec::clear);
        let (frames, length) = self.decoder.decode_frame(bytes, &mut self.integers).ok()?;
        block.reshape(self.info().sample_rate.into(), self.integers.len(), frames);
        block.speakers = Speakers::Usual;
        let scale = (1.0 - self.info().bits_per_sample as f32).exp2();
        dispatch!(Level::new(), _ => for (channel, integers) in block.channels.iter_mut().zip(&self.integers) {
            channel.iter_mut().zip(integers).for_each(|(out, &n)| *out = n as f32 * scale);
        });
        Some(length)
    }
}

impl Decoder for Flac {
    fn decode(&mut self, packet: &[u8], block: &mut Block) -> Step {
        self.decode_first(packet, block).map_or(Step::Damaged, |_| Step::Audio)
    }
}

/// From metadata blocks that follow four bytes of mark or version, as other containers keep them.
pub fn decoder(header: &[u8]) -> Result<Box<dyn Decoder>, Error> {
    Ok(Box::new(Flac::new(after(header, 8))?))
}
