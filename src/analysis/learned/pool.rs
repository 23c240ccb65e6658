//! The running mean in the middle of the network.

use std::array;

use super::network::{Classes, FrameOutput, transpose};
use super::weights::{SUMMARY, WIDTH};
use crate::analysis::engine::fade;
use crate::analysis::reading::unit_length;

/// A loop tends to open on its home chord. Each frame has this much of the last one's say in that.
const OPENING_RETENTION: f64 = 0.7;
/// The opening says less and less about a long piece: its weight halves in about 40 s.
const OPENING_FADE: f64 = 1.0 - 1.0 / 300.0;

#[derive(Clone, Default)]
pub struct Pool {
    /// What remains of the sums after each frame.
    retention: f64,
    chords: Classes<WIDTH, f64>,
    notes: Classes<8, f64>,
    weight: f64,
    opening: Classes<8, f64>,
    opening_weight: f64,
    opening_say: f64,
    opening_fade: f64,
    chroma: [f64; 12],
    loud_frames: f64,
}

impl Pool {
    pub fn new(retention: f64) -> Self {
        Self { retention, opening_say: 1.0, opening_fade: 1.0, ..Self::default() }
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.retention);
    }

    pub fn transpose(&mut self, semitones: i32) {
        transpose(&mut self.chords, semitones);
        transpose(&mut self.notes, semitones);
        transpose(&mut self.opening, semitones);
        transpose(&mut self.chroma, semitones);
    }

    pub fn add(&mut self, frame: &FrameOutput) {
        let (retention, loudness) = (self.retention, f64::from(frame.loudness));
        let (weight, say) = (loudness * f64::from(frame.attention), loudness * self.opening_say);
        for class in 0..12 {
            accumulate(&mut self.chords[class], retention, &frame.chords[class], weight);
            accumulate(&mut self.notes[class], retention, &frame.folded[class][..8], weight);
            accumulate(&mut self.opening[class], 1.0, &frame.folded[class][8..16], say);
        }
        accumulate(&mut self.chroma, retention, &frame.chroma, loudness);
        self.weight = self.weight * retention + weight;
        self.loud_frames = self.loud_frames * retention + loudness;
        self.opening_weight += say;
        self.opening_say = fade(self.opening_say, OPENING_RETENTION);
        self.opening_fade = fade(self.opening_fade, OPENING_FADE * retention);
    }

    /// What the head reads, once there has been a frame.
    pub fn summary(&self) -> Option<Classes<SUMMARY>> {
        let brevity = (1.0 + self.loud_frames).sqrt().recip();
        (self.weight > 0.0).then(|| {
            let (mean, opening) = (self.weight.recip(), self.opening_fade / self.opening_weight);
            array::from_fn(|class| {
                let means = self.chords[class].iter().chain(&self.notes[class]).map(|x| x * mean);
                let values = means.chain(self.opening[class].map(|x| x * opening)).chain([brevity]);
                let mut row = [0.0; SUMMARY];
                row.iter_mut().zip(values).for_each(|(out, value)| *out = value as f32);
                row
            })
        })
    }

    pub fn chroma(&self) -> [f32; 12] {
        unit_length(self.chroma).map(|strength| strength as f32)
    }
}

fn accumulate(sums: &mut [f64], retention: f64, values: &[f32], weight: f64) {
    for (sum, &value) in sums.iter_mut().zip(values) {
        *sum = fade(*sum, retention) + weight * f64::from(value);
    }
}
