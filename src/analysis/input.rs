//! Turns any channels of any samples into two channels that are safe to analyse.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

pub const CHUNK_SAMPLES: usize = 512;
/// -200 dBFS. Zeroing what is smaller keeps denormals, which are slow, out of every later stage.
const SMALLEST: f32 = 1e-10;
/// +40 dBFS. Anything larger is a fault upstream, and would outweigh minutes of music.
const LARGEST: f32 = 100.0;

/// Two slices of one length, whose mean is the mean of all input channels.
#[derive(Clone, Copy)]
pub struct Stereo<'a> {
    pub left: &'a [f32],
    pub right: &'a [f32],
}

impl Stereo<'_> {
    pub fn len(self) -> usize {
        self.left.len()
    }

    pub fn split_at(self, index: usize) -> (Self, Self) {
        let (left, right) = (self.left.split_at(index), self.right.split_at(index));
        (Self { left: left.0, right: right.0 }, Self { left: left.1, right: right.1 })
    }
}

pub struct Input {
    simd: Level,
    sides: [[f32; CHUNK_SAMPLES]; 2],
}

impl Input {
    pub fn new() -> Self {
        Self { simd: Level::new(), sides: [[0.0; CHUNK_SAMPLES]; 2] }
    }

    /// Hands over a block in chunks, up to the length of its shortest channel.
    pub fn read_all(&mut self, channels: &[impl AsRef<[f32]>], mut take: impl FnMut(Stereo<'_>)) {
        let length = channels.iter().map(|channel| channel.as_ref().len()).min().unwrap_or(0);
        for start in (0..length).step_by(CHUNK_SAMPLES) {
            take(self.read(channels, start..length.min(start + CHUNK_SAMPLES)));
        }
    }

    /// Sends even channels left and odd ones right. `range` is at most [`CHUNK_SAMPLES`] long.
    pub fn read(&mut self, channels: &[impl AsRef<[f32]>], range: Range<usize>) -> Stereo<'_> {
        let gain = 2.0 / channels.len().max(2) as f32;
        for (index, channel) in channels.iter().enumerate() {
            let (side, samples) = (&mut self.sides[index % 2], &channel.as_ref()[range.clone()]);
            dispatch!(self.simd, _ => mix(side, samples, gain, index >= 2));
        }
        let right = usize::from(channels.len() > 1);
        Stereo { left: &self.sides[0][..range.len()], right: &self.sides[right][..range.len()] }
    }
}

#[inline(always)]
fn mix(side: &mut [f32], samples: &[f32], gain: f32, add: bool) {
    // Magnitudes order as their bits do, with NaN on top, and bits are never slow to compare.
    let sane = |x: f32| {
        let in_range = (SMALLEST.to_bits()..=LARGEST.to_bits()).contains(&x.abs().to_bits());
        f32::from_bits(x.to_bits() & 0u32.wrapping_sub(u32::from(in_range)))
    };
    let pairs = side.iter_mut().zip(samples);
    if add {
        pairs.for_each(|(out, &x)| *out += gain * sane(x));
    } else {
        pairs.for_each(|(out, &x)| *out = gain * sane(x));
    }
}
