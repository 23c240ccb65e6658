//! Measures how far the music is from A = 440 Hz, by where its partials fall between semitones.

use std::array;
use std::f32::consts::TAU;

use fearless_simd::{Level, dispatch};

use super::peaks::Peaks;
use super::spectrum::HOP_S;
use crate::analysis::estimator::{fade, recent_retention};
use crate::analysis::pitches::Pitches;

const SLOTS: usize = 50;
/// Peaks more than 26 dB below the frame's strongest are mostly noise.
const FAINTEST: f32 = 0.05;
/// Most music is in tune. This much weight, and this share of all, always vote for that.
const PRIOR_WEIGHT: f32 = 0.3;
const PRIOR_SHARE: f32 = 0.04;
/// Leaves out the fifth and seventh harmonics, which are 14 and 31 cents flat by nature.
const CLUSTER_SEMITONES: f32 = 0.15;

#[derive(Clone)]
pub struct Tuning {
    simd: Level,
    /// Whether old audio is forgotten.
    pub follows: bool,
    /// 0 to 1: how much the next frame counts. A drum's partials say nothing of the music's tuning.
    pub trust: f32,
    /// The weight of the partials at each 2 cents above a semitone.
    histogram: [f64; SLOTS],
    /// The sum of their squares, whose root is how far noise alone would pull the mean.
    scatter: f64,
    /// Each slot's sine and cosine, with a semitone as the full circle.
    circle: [(f32, f32); SLOTS],
    offset_semitones: f32,
    /// Of the last frame, until they are taken.
    pub pitches: Option<Pitches>,
}

impl Tuning {
    pub fn new() -> Self {
        let circle = array::from_fn(|slot| (TAU * slot as f32 / SLOTS as f32).sin_cos());
        Self {
            simd: Level::new(),
            follows: false,
            trust: 1.0,
            histogram: [0.0; SLOTS],
            scatter: 0.0,
            circle,
            offset_semitones: 0.0,
            pitches: None,
        }
    }

    pub fn clear(&mut self) {
        (self.histogram, self.scatter) = ([0.0; SLOTS], 0.0);
        (self.offset_semitones, self.trust) = (0.0, 1.0);
    }

    /// Returns how many semitones higher the earlier notes are now named.
    pub fn add(&mut self, peaks: &Peaks, loudness: f32) -> i32 {
        if self.follows {
            let retention = recent_retention(HOP_S);
            self.histogram = self.histogram.map(|weight| fade(weight, retention));
            self.scatter = fade(self.scatter, retention * retention);
        }
        let (scale, mut scatter) = (self.trust * loudness / peaks.strongest, 0.0);
        let pitches = self.pitches.insert(Pitches::NONE);
        let vote = |pitch: f32, amplitude: f32| {
            // Low partials are kicks as often as notes, and their pitch is less exact.
            let precision = ((pitch - 30.0) * (1.0 / 30.0)).clamp(0.02, 1.0);
            let weight = f64::from(amplitude * scale * precision * precision);
            self.histogram[(pitch * SLOTS as f32 + 0.5) as u32 as usize % SLOTS] += weight;
            scatter += weight * weight;
            pitches.add(pitch, amplitude * precision);
        };
        dispatch!(self.simd, simd => peaks.above(simd, FAINTEST * peaks.strongest, vote));
        self.scatter += scatter;
        let before = self.offset_semitones;
        self.offset_semitones = self.circular_mean(self.scatter.sqrt() as f32);
        (before - self.offset_semitones).round() as i32
    }

    /// How far the bands are moved, within ±0.5. It leans towards zero when the evidence is weak.
    pub fn offset_semitones(&self) -> f32 {
        self.offset_semitones
    }

    /// The centre of the main cluster of partials.
    pub fn cents(&self) -> Option<f32> {
        let mut centre = self.circular_mean(0.0);
        for _ in 0..4 {
            let (mut total, mut moment) = (0.0, 0.0);
            for (slot, &weight) in self.histogram.iter().enumerate() {
                let distance = (slot as f32 / SLOTS as f32 - centre + 1.5).fract() - 0.5;
                let closeness = (1.0 - (distance / CLUSTER_SEMITONES).powi(2)).max(0.0);
                let weight = weight as f32 * closeness * closeness;
                total += weight;
                moment += weight * distance;
            }
            if total > 0.0 {
                centre = (centre + moment / total).clamp(-0.5, 0.5);
            }
        }
        self.histogram.iter().any(|&weight| weight > 0.0).then_some(100.0 * centre)
    }

    /// `doubt` is more weight that votes for being in tune.
    fn circular_mean(&self, doubt: f32) -> f32 {
        let total = self.histogram.iter().sum::<f64>() as f32;
        let (mut sine, mut cosine) = (0.0, PRIOR_WEIGHT + PRIOR_SHARE * total + doubt);
        for (&weight, (y, x)) in self.histogram.iter().zip(self.circle) {
            sine += weight as f32 * y;
            cosine += weight as f32 * x;
        }
        sine.atan2(cosine) / TAU
    }
}
