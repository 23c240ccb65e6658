//! Turns any channels of any samples into two channels that are safe to analyse.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*, u32x8};

use super::vectors::{LANES, vector_at};

pub const CHUNK_SAMPLES: usize = 1024;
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
    /// At most [`CHUNK_SAMPLES`] long.
    pub fn silence(length: usize) -> Self {
        static ZEROS: [f32; CHUNK_SAMPLES] = [0.0; _];
        Self { left: &ZEROS[..length], right: &ZEROS[..length] }
    }

    pub fn len(self) -> usize {
        self.left.len()
    }

    pub fn split_at(self, index: usize) -> (Self, Self) {
        let (left, right) = (self.left.split_at(index), self.right.split_at(index));
        (Self { left: left.0, right: right.0 }, Self { left: left.1, right: right.1 })
    }
}

#[derive(Clone, Copy)]
pub struct Input(Level);

impl Input {
    pub fn new() -> Self {
        Self(Level::new())
    }

    /// Hands over a block in chunks of [`CHUNK_SAMPLES`], up to the length of its shortest channel.
    pub fn read(self, channels: &[impl AsRef<[f32]>], mut take: impl FnMut(Stereo<'_>)) {
        let length = channels.iter().map(|channel| channel.as_ref().len()).min().unwrap_or(0);
        for start in (0..length).step_by(CHUNK_SAMPLES) {
            let range = start..length.min(start + CHUNK_SAMPLES);
            let [left, right] =
                [0, channels.len() - 1].map(|i| &channels[i].as_ref()[range.clone()]);
            // Nearly all audio is safe as it is, and is not copied.
            if channels.len() <= 2 && dispatch!(self.0, simd => is_safe(simd, left, right)) {
                take(Stereo { left, right });
            } else {
                self.sanitise(channels, range, &mut take);
            }
        }
    }

    /// Sends even channels left and odd ones right.
    fn sanitise(
        self,
        channels: &[impl AsRef<[f32]>],
        range: Range<usize>,
        take: &mut impl FnMut(Stereo<'_>),
    ) {
        let (mut sides, gain) = ([[0.0; CHUNK_SAMPLES]; 2], 2.0 / channels.len().max(2) as f32);
        for (index, channel) in channels.iter().enumerate() {
            let (side, samples) = (&mut sides[index % 2], &channel.as_ref()[range.clone()]);
            dispatch!(self.0, _ => add(side, samples, gain));
        }
        let right = usize::from(channels.len() > 1);
        take(Stereo { left: &sides[0][..range.len()], right: &sides[right][..range.len()] });
    }
}

/// Magnitudes order as their bits do, with NaN on top, and bits are never slow to compare.
#[inline(always)]
fn is_safe<S: Simd>(simd: S, left: &[f32], right: &[f32]) -> bool {
    let Some(last) = left.len().checked_sub(LANES) else {
        return left.iter().chain(right).all(|&sample| sample == 0.0 || in_range(sample));
    };
    let (mut least, mut most) = (u32x8::splat(simd, u32::MAX), u32x8::splat(simd, 0));
    let vectors = left.chunks_exact(LANES).zip(right.chunks_exact(LANES));
    for (left, right) in vectors {
        (least, most) = widened(simd, (least, most), left, right);
    }
    (least, most) = widened(simd, (least, most), &left[last..], &right[last..]);
    (least.simd_ge(SMALLEST.to_bits() - 1) & most.simd_le(LARGEST.to_bits())).all_true()
}

#[inline(always)]
fn widened<S: Simd>(
    simd: S,
    (least, most): (u32x8<S>, u32x8<S>),
    left: &[f32],
    right: &[f32],
) -> (u32x8<S>, u32x8<S>) {
    let left = vector_at(simd, left, 0).abs().to_bits();
    let right = vector_at(simd, right, 0).abs().to_bits();
    // Zero is safe, so it wraps round to the top.
    (least.min((left - 1).min(right - 1)), most.max(left.max(right)))
}

#[inline(always)]
fn in_range(sample: f32) -> bool {
    (SMALLEST.to_bits()..=LARGEST.to_bits()).contains(&sample.abs().to_bits())
}

#[inline(always)]
fn add(side: &mut [f32], samples: &[f32], gain: f32) {
    for (sum, sample) in side.iter_mut().zip(samples) {
        *sum += gain
            * f32::from_bits(sample.to_bits() & 0u32.wrapping_sub(u32::from(in_range(*sample))));
    }
}

#[test]
fn an_unsafe_sample_anywhere_becomes_zero_and_all_others_stay() {
    let unsafe_ones = [f32::NAN, f32::NEG_INFINITY, 101.0, -9e-11, 1e-40];
    let cases =
        unsafe_ones.map(|x| (x, 0.0)).into_iter().chain([0.0, -100.0, 1e-10].map(|x| (x, x)));
    for (sample, expected) in cases {
        for (side, place, length) in [(0, 0, 613), (1, 300, 613), (0, 612, 613), (1, 2, 3)] {
            let (mut channels, mut read) =
                ([vec![0.5; length], vec![0.5; length]], [Vec::new(), Vec::new()]);
            channels[side][place] = sample;
            Input::new().read(&channels, |audio| {
                read[0].extend_from_slice(audio.left);
                read[1].extend_from_slice(audio.right);
            });
            channels[side][place] = expected;
            assert!(read == channels, "{sample} at {place}");
        }
    }
}
