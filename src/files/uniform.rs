//! Audio that is stored in units of one size, as most WAV, AIFF, CAF and AU is.

use std::ops::Range;

use super::bytes::{Bytes, WINDOW_BYTES};
use super::error::Error;
use super::source::{Block, Container, Decoder, Step};
use super::speakers::Speakers;

/// The bytes to decode at once: whole units, and few enough to stay in the processor's cache.
pub fn packet_bytes(unit_bytes: usize) -> usize {
    (WINDOW_BYTES / unit_bytes).max(1) * unit_bytes
}

pub struct Uniform {
    decoder: Box<dyn Decoder>,
    /// As the header promises them, which may be past the file's end.
    left: Range<u64>,
    speakers: Speakers,
}

impl Uniform {
    pub fn new(decoder: Box<dyn Decoder>, audio: Range<u64>) -> Self {
        Self { decoder, left: audio, speakers: Speakers::Unknown }
    }

    pub fn for_speakers(self, speakers: Speakers) -> Self {
        Self { speakers, ..self }
    }
}

impl Container for Uniform {
    fn read(&mut self, bytes: &mut Bytes, block: &mut Block) -> Result<Step, Error> {
        let unit_bytes = self.decoder.unit().map_or(1, |(bytes, _)| bytes);
        let is_whole = self.left.end <= bytes.length();
        let left = self.left.end.saturating_sub(self.left.start);
        let packet =
            bytes.at(self.left.start, left.min(packet_bytes(unit_bytes) as u64) as usize)?;
        if packet.len() < unit_bytes {
            return Ok(Step::end(is_whole));
        }
        self.left.start += packet.len() as u64;
        block.speakers = self.speakers;
        Ok(self.decoder.decode(packet, block))
    }
}
