//! What an encoder added to a file that does not say so. In one bar that is worth 3 BPM.

use super::source::Block;

/// An encoder fills up its last frame, and may add one more.
const MOST_PADDING_FRAMES: usize = 2304;
/// What it smears into the padding is fainter than this share of the last sound.
const SMEAR_SHARE: f32 = 0.1;

/// The last of the audio.
#[derive(Default)]
pub struct Padding {
    tail: Vec<f32>,
    pub delay_frames: usize,
    rate_hz: f64,
}

impl Padding {
    pub fn watch(&mut self, block: &Block, delay_frames: usize) {
        (self.delay_frames, self.rate_hz) = (delay_frames, block.rate_hz);
        self.tail.extend(&block.channels[0]);
        self.tail.drain(..self.tail.len().saturating_sub(MOST_PADDING_FRAMES));
    }

    /// The delay before the sound, and the silence after it.
    pub fn length_s(&self) -> f64 {
        let largest = self.tail.iter().fold(0.0, |most: f32, sample| most.max(sample.abs()));
        let silent = self.tail.iter().rev().position(|x| x.abs() >= SMEAR_SHARE * largest);
        silent.map_or(0.0, |silent| (self.delay_frames + silent) as f64 / self.rate_hz)
    }
}
