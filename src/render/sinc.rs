//! Reads audio between its samples.
//!
//! A loop needs an exact length and the player any place at once, which a streaming resampler cannot give.

use std::f64::consts::PI;

use fearless_simd::{f32x8, prelude::*};

pub const LANES: usize = 8;
/// At the source's own rate or above. A lower one needs more.
const TAPS: usize = 32;
const PHASES: usize = 64;
/// Of the lower rate's band, where that is the output's.
const BAND_SHARE: f64 = 0.94;

/// Up to 0.7 of the band, its error is 60 dB down.
pub struct Sinc {
    /// For each phase and one more.
    rows: Vec<[f32; LANES]>,
    groups: usize,
}

impl Sinc {
    /// For moving on by about `step` frames with each one that is made.
    pub fn new(step: f64) -> Self {
        let band = if step > 1.0 { BAND_SHARE / step } else { 1.0 };
        let groups = ((TAPS as f64 * step.max(1.0)) as usize).div_ceil(LANES);
        let half = (groups * LANES / 2) as f64;
        let weight = |distance: f64| {
            let (angle, edge) = (PI * band * distance, PI * distance / half);
            let blackman = 0.42 + 0.5 * edge.cos() + 0.08 * (2.0 * edge).cos();
            (band * blackman * if angle == 0.0 { 1.0 } else { angle.sin() / angle }) as f32
        };
        let group = |index: usize| {
            let (phase, first) = ((index / groups) as f64 / PHASES as f64, index % groups * LANES);
            std::array::from_fn(|lane| weight((first + lane + 1) as f64 - half - phase))
        };
        Self { rows: (0..(PHASES + 1) * groups).map(group).collect(), groups }
    }

    pub fn taps(&self) -> usize {
        self.groups * LANES
    }

    /// The first of the frames that make up the one at `place`.
    #[inline(always)]
    pub fn first(&self, place: f64) -> i64 {
        place.floor() as i64 + 1 - self.taps() as i64 / 2
    }

    /// Two channels at `place`. `groups` has their samples from [`first`](Self::first) on.
    #[inline(always)]
    pub fn read<S: Simd>(
        &self,
        simd: S,
        place: f64,
        groups: impl Iterator<Item = [[f32; LANES]; 2]>,
    ) -> [f32; 2] {
        let phase = (place - place.floor()) as f32 * PHASES as f32;
        let row = (phase as u32 as usize).min(PHASES - 1);
        let (share, rows) =
            (f32x8::splat(simd, phase - row as f32), &self.rows[row * self.groups..]);
        let [mut left, mut right] = [f32x8::splat(simd, 0.0); 2];
        for ((early, late), sides) in
            rows[..self.groups].iter().zip(&rows[self.groups..]).zip(groups)
        {
            let early = f32x8::from_slice(simd, early);
            let weights = early + share * (f32x8::from_slice(simd, late) - early);
            left += weights * f32x8::from_slice(simd, &sides[0]);
            right += weights * f32x8::from_slice(simd, &sides[1]);
        }
        [left.reduce_sum(), right.reduce_sum()]
    }
}
