//! The running means in the middle of the network. A frame counts only as far as it has a pitch.

use std::array;

use bytemuck::Zeroable;

use super::classes::{Classes, joined, transpose};
use super::network::FrameOutput;
use super::weights::{POOLED, SENSES, SUMMARY, WIDTH};
use crate::analysis::estimator::fade;
use crate::analysis::reading::unit_length;

/// A loop tends to open on its home chord. Each frame has this much of the last one's say in that.
const OPENING_RETENTION: f64 = 0.7;
/// With less than this left of the music, a pool that forgets has forgotten it.
const FORGOTTEN_FRAMES: f64 = 0.3;

/// What the head reads.
pub struct Pooled {
    /// The means, the tuning, the opening, and the brevity.
    pub classes: Classes<SUMMARY>,
    pub for_key: Classes<WIDTH>,
    /// The mean over all of the sound, pitched or not.
    pub texture: [f32; SENSES],
    /// 1 for no music at all, and less as more is heard.
    pub brevity: f32,
    pub pitched_share: f32,
}

#[derive(Clone, Zeroable)]
pub struct Pool {
    /// What remains of the sums after each frame.
    retention: f64,
    sums: Classes<POOLED, f64>,
    for_key: Classes<WIDTH, f64>,
    tuning: [f64; 1],
    weight: f64,
    opening: Classes<8, f64>,
    opening_weight: f64,
    opening_say: f64,
    opening_fade: f64,
    texture: [f64; SENSES],
    chroma: [f64; 12],
    loud_frames: f64,
    pitched_frames: f64,
}

impl Pool {
    pub fn new(retention: f64) -> Self {
        Self { retention, opening_say: 1.0, opening_fade: 1.0, ..Self::zeroed() }
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.retention);
    }

    /// Keeps only what sort of sound there has been.
    pub fn forget_pitches(&mut self) {
        let Self { texture, loud_frames, .. } = *self;
        *self = Self { texture, loud_frames, ..Self::new(self.retention) };
    }

    pub fn transpose(&mut self, semitones: i32) {
        transpose(&mut self.sums, semitones);
        transpose(&mut self.for_key, semitones);
        // Notes that are now named higher are that much flatter.
        self.tuning[0] -= f64::from(semitones) * self.weight;
        transpose(&mut self.opening, semitones);
        transpose(&mut self.chroma, semitones);
    }

    #[inline(always)]
    pub fn add(&mut self, frame: &FrameOutput) {
        let (retention, loudness) = (self.retention, f64::from(frame.loudness));
        let music = loudness * f64::from(frame.gate);
        if retention < 1.0 && self.pitched_frames < FORGOTTEN_FRAMES {
            // Whatever comes after a long drum break opens anew.
            (self.opening, self.opening_weight) = Default::default();
            (self.opening_say, self.opening_fade) = (1.0, 1.0);
        }
        let (weight, say) = (music * f64::from(frame.attention), music * self.opening_say);
        for (sums, values) in [
            (self.sums.as_flattened_mut(), frame.pooled.as_flattened()),
            (self.for_key.as_flattened_mut(), frame.for_key.as_flattened()),
            (&mut self.tuning, &[frame.tuning_semitones]),
        ] {
            accumulate(sums, retention, values, weight);
        }
        accumulate(self.opening.as_flattened_mut(), 1.0, frame.opening.as_flattened(), say);
        accumulate(&mut self.texture, retention, &frame.texture, loudness);
        accumulate(&mut self.chroma, retention, &frame.chroma, music);
        self.weight = self.weight * retention + weight;
        self.loud_frames = self.loud_frames * retention + loudness;
        self.pitched_frames = self.pitched_frames * retention + music;
        self.opening_weight += say;
        self.opening_say = fade(self.opening_say, OPENING_RETENTION.powf(music));
        self.opening_fade = fade(self.opening_fade, retention);
    }

    /// None before the first frame.
    #[inline(always)]
    pub fn summary(&self) -> Option<Pooled> {
        let brevity = (1.0 + self.pitched_frames).sqrt().recip() as f32;
        let (mean, opening) = (self.weight.recip(), self.opening_fade / self.opening_weight);
        let row = |class: usize| {
            let (means, openings) = (&self.sums[class], &self.opening[class]);
            let tuning = scaled(&self.tuning, 2.0 * mean);
            joined([&scaled(means, mean), &tuning, &scaled(openings, opening), &[brevity]])
        };
        (self.weight > 0.0).then(|| Pooled {
            classes: array::from_fn(row),
            for_key: array::from_fn(|class| scaled(&self.for_key[class], mean)),
            texture: scaled(&self.texture, self.loud_frames.recip()),
            brevity,
            pitched_share: (self.pitched_frames / self.loud_frames) as f32,
        })
    }

    pub fn chroma(&self) -> [f32; 12] {
        unit_length(self.chroma).map(|strength| strength as f32)
    }
}

#[inline(always)]
fn scaled<const N: usize>(sums: &[f64; N], scale: f64) -> [f32; N] {
    array::from_fn(|index| (sums[index] * scale) as f32)
}

#[inline(always)]
fn accumulate(sums: &mut [f64], retention: f64, values: &[f32], weight: f64) {
    for (sum, &value) in sums.iter_mut().zip(values) {
        *sum = fade(*sum, retention) + weight * f64::from(value);
    }
}
