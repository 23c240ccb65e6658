//! A spectrum's peaks, each at its exact pitch.

use std::f32::consts::LOG2_E;

use fearless_simd::{f32x8, i32x8, prelude::*};

use crate::analysis::signal::midi_pitch;
use crate::analysis::signal::vectors::{LANES, Lanes, vector_at};

/// Each bin's pitch, and the reciprocal of its number.
pub struct Bins([Vec<Lanes>; 2]);

impl Bins {
    pub fn new(count: usize, bin_hz: f64) -> Self {
        let table = |value: &dyn Fn(f64) -> f64| {
            Lanes::pack(&Vec::from_iter((0..count).map(|bin| value(bin as f64) as f32)))
        };
        Self([table(&|bin| midi_pitch(bin * bin_hz)), table(&f64::recip)])
    }
}

#[derive(Clone)]
pub struct Peaks {
    /// As MIDI note numbers.
    pitches: Vec<f32>,
    /// Zeros fill the last vector.
    amplitudes: Vec<f32>,
    count: usize,
    pub strongest: f32,
}

impl Peaks {
    pub fn new(bins: usize) -> Self {
        let room = vec![0.0; bins / 2 + LANES];
        Self { pitches: room.clone(), amplitudes: room, count: 0, strongest: 0.0 }
    }

    /// Treats every bin as a peak, and keeps those that are: noise would make a branch unpredictable.
    #[inline(always)]
    pub fn find<S: Simd>(&mut self, simd: S, magnitudes: &[f32], bins: &Bins) {
        let (mut count, mut strongest) = (0, f32x8::splat(simd, 0.0));
        let (pitches, amplitudes) = (&mut self.pitches[..], &mut self.amplitudes[..]);
        // The first vector is left out, since it holds leakage from DC.
        let windows = magnitudes[LANES - 1..].windows(LANES + 2).step_by(LANES);
        for (near, (pitch, reciprocal)) in windows.zip(bins.0[0][1..].iter().zip(&bins.0[1][1..])) {
            let (below, centre) = (vector_at(simd, near, 0), vector_at(simd, near, 1));
            let above = vector_at(simd, near, 2);
            let is_peak = centre.simd_gt(below) & centre.simd_ge(above);
            // Exact for a steady sine under a Hann window.
            let offset_bins = (above - below) * 2.0 / (below + centre * 2.0 + above);
            let ratio = offset_bins * reciprocal.load(simd);
            // 12 log2(1 + ratio), to second order.
            let pitch = pitch.load(simd) + ratio * (12.0 * LOG2_E) * (ratio * -0.5 + 1.0);
            // Makes up for the window's loss between bins.
            let amplitude = (centre * (offset_bins * offset_bins * 0.7 + 1.0)).compress(is_peak);
            pitch.compress(is_peak).store_slice(&mut pitches[count..][..LANES]);
            amplitude.store_slice(&mut amplitudes[count..][..LANES]);
            strongest = strongest.max(amplitude);
            count += is_peak.to_bitmask().count_ones() as usize;
        }
        amplitudes[count..][..LANES].fill(0.0);
        (self.count, self.strongest) = (count, strongest.reduce_max());
    }

    /// Calls `take` with the pitch and amplitude of each that is louder than `least`.
    #[inline(always)]
    pub fn above<S: Simd>(&self, simd: S, least: f32, mut take: impl FnMut(f32, f32)) {
        for first in (0..self.count).step_by(LANES) {
            let mut found = vector_at(simd, &self.amplitudes, first).simd_gt(least).to_bitmask();
            while found != 0 {
                let index = first + found.trailing_zeros() as usize;
                take(self.pitches[index], self.amplitudes[index]);
                found &= found - 1;
            }
        }
    }

    /// Shares each peak's power between the two bands nearest to it.
    #[inline(always)]
    pub fn write<S: Simd, const BANDS: usize>(
        &self,
        simd: S,
        first_pitch: f32,
        bands_per_semitone: f32,
        bands: &mut [f32; BANDS],
    ) {
        // For each band and the next. Neighbours take turns, so that neither waits for the other.
        let mut sums = [[[0.0; 2]; BANDS]; 2];
        for first in (0..self.count).step_by(LANES) {
            let place = (vector_at(simd, &self.pitches, first) - first_pitch) * bands_per_semitone;
            let amplitude = vector_at(simd, &self.amplitudes, first);
            let (power, whole) = (amplitude * amplitude, place.floor());
            let (below, upper) = (whole.to_int::<i32x8<S>>().to_array(), power * (place - whole));
            let (lower, upper) = ((power - upper).to_array(), upper.to_array());
            for lane in 0..LANES {
                if let Some(pair) = sums[lane % 2][..BANDS - 1].get_mut(below[lane] as usize) {
                    *pair = [pair[0] + lower[lane], pair[1] + upper[lane]];
                }
            }
        }
        let [even, odd] = &sums;
        bands[0] = (even[0][0] + odd[0][0]).sqrt();
        for band in 1..BANDS {
            let own = even[band][0] + odd[band][0];
            bands[band] = (own + even[band - 1][1] + odd[band - 1][1]).sqrt();
        }
    }
}

#[test]
fn the_best_and_the_portable_kernel_find_the_peaks_that_a_scalar_loop_does() {
    use fearless_simd::{Level, dispatch};
    let mut rng = fastrand::Rng::with_seed(2);
    let magnitudes: Vec<_> = (0..256).map(|_| 0.01 + rng.f32()).collect();
    let is_peak = |&bin: &usize| magnitudes[bin] > magnitudes[bin - 1].max(magnitudes[bin + 1]);
    for level in [Level::new(), Level::baseline()] {
        let (mut peaks, mut found, mut bands) = (Peaks::new(256), Vec::new(), [0.0; 300]);
        dispatch!(level, simd => {
            peaks.find(simd, &magnitudes, &Bins::new(256, 10.0));
            peaks.above(simd, 0.0, |pitch, amplitude| found.push((pitch, amplitude)));
            peaks.write(simd, 20.0, 3.0, &mut bands);
        });
        let expected: Vec<_> = (8..248).filter(is_peak).collect();
        assert_eq!(found.len(), expected.len());
        for (&(pitch, amplitude), bin) in found.iter().zip(expected) {
            let [low, high] = [-0.7, 0.7].map(|by| midi_pitch(10.0 * (bin as f64 + by)) as f32);
            assert!((low..high).contains(&pitch), "{bin}");
            assert!((magnitudes[bin]..=peaks.strongest).contains(&amplitude), "{bin}");
        }
        let power: f32 = found.iter().map(|peak| peak.1 * peak.1).sum();
        assert!((bands.iter().map(|band| band * band).sum::<f32>() / power - 1.0).abs() < 1e-5);
    }
}
