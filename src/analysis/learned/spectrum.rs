//! One frame's Fourier transform, read on a scale of three bands to a semitone.

use std::ops::Range;
use std::sync::LazyLock;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::peaks::{Bins, Peaks};
use crate::analysis::signal::fourier::Transform;
use crate::analysis::signal::midi_pitch;
use crate::analysis::signal::resampler::RATE_HZ;
use crate::analysis::signal::vectors::{LANES, Lanes, totals, vector_at};

pub const WINDOW_SAMPLES: usize = 4096;
pub const HOP_SAMPLES: usize = WINDOW_SAMPLES / 2;
pub const HOP_S: f64 = HOP_SAMPLES as f64 / RATE_HZ;
pub const BANDS_PER_SEMITONE: usize = 3;
/// The network hears MIDI 20 (26 Hz) to 109 (4435 Hz): a little more than a piano.
pub const LOWEST_PITCH: usize = 20;
pub const SEMITONES: usize = 90;
/// Training transposes into this many semitones on each side.
const MARGIN: usize = 6;
pub const BANDS: usize = (SEMITONES + 2 * MARGIN) * BANDS_PER_SEMITONE;
pub const HEARD_BANDS: Range<usize> =
    MARGIN * BANDS_PER_SEMITONE..(MARGIN + SEMITONES) * BANDS_PER_SEMITONE;
/// The middle band of each three lies on the semitone.
const FIRST_BAND_PITCH: f64 = (LOWEST_PITCH - MARGIN) as f64 - 1.0 / 3.0;

const BINS: usize = WINDOW_SAMPLES / 2;
const BIN_HZ: f64 = RATE_HZ / WINDOW_SAMPLES as f64;
/// There are filters for every twelfth of a semitone, and the tuning picks every fourth.
const FILTERS_PER_BAND: usize = 4;
const SPARE_FILTERS: usize = 6;

/// A triangle over the bins, padded to whole vectors.
struct Filter {
    first_bin: usize,
    weights: Range<usize>,
}

/// Shared by all instances.
struct Tables {
    transform: Transform<WINDOW_SAMPLES>,
    bins: Bins,
    /// In sets of [`BANDS`] and a little more, one set for each offset within a band.
    filters: [Vec<Filter>; FILTERS_PER_BAND],
    weights: Vec<Lanes>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let mut weights = Vec::new();
    let filters = std::array::from_fn(|set| {
        let steps = (set..BANDS * FILTERS_PER_BAND + 2 * SPARE_FILTERS).step_by(FILTERS_PER_BAND);
        let pitch = |step: usize| FIRST_BAND_PITCH + (step as f64 - SPARE_FILTERS as f64) / 12.0;
        steps.map(|step| triangle(pitch(step), &mut weights)).collect()
    });
    Tables { transform: Transform::new(), bins: Bins::new(BINS, BIN_HZ), filters, weights }
});

fn triangle(pitch: f64, weights: &mut Vec<Lanes>) -> Filter {
    let centre = ((pitch - midi_pitch(BIN_HZ)) / 12.0).exp2();
    let half_width = (centre * ((1.0f64 / 36.0).exp2() - 1.0)).max(1.0);
    let bins = (centre - half_width).ceil() as usize..((centre + half_width) as usize + 1);
    let bins = bins.start.min(BINS)..bins.end.min(BINS);
    let weight = |bin: usize| (1.0 - (bin as f64 - centre).abs() / half_width).max(0.0) as f32;
    let start = weights.len();
    weights.extend(Lanes::pack(&bins.clone().map(weight).collect::<Vec<_>>()));
    Filter { first_bin: bins.start, weights: start..weights.len() }
}

#[derive(Clone)]
pub struct Spectrum {
    pub simd: Level,
    tables: &'static Tables,
    transform: Transform<WINDOW_SAMPLES>,
    /// With a vector of zeros at the end, for the filters' padding.
    power: Vec<f32>,
    magnitudes: Vec<f32>,
    peaks: Peaks,
}

impl Spectrum {
    pub fn new() -> Self {
        Self {
            simd: Level::new(),
            tables: &TABLES,
            transform: TABLES.transform.clone(),
            power: vec![0.0; BINS + LANES],
            magnitudes: vec![0.0; BINS + 1],
            peaks: Peaks::new(BINS),
        }
    }

    /// Takes a frame, and returns its largest sample under the window.
    pub fn load(&mut self, [left, right]: &[Vec<f32>; 2]) -> f32 {
        dispatch!(self.simd, simd => self.transform.load(simd, left, right))
    }

    pub fn transform(&mut self) {
        self.transform.run();
        let (power, magnitudes) = (&mut self.power[1..=BINS], &mut self.magnitudes[1..=BINS]);
        let outputs = power.chunks_exact_mut(LANES).zip(magnitudes.chunks_exact_mut(LANES));
        dispatch!(self.simd, simd => for (index, (power, magnitudes)) in outputs.enumerate() {
            // A bin and its mirror together hold the power of both channels, whatever their phases,
            // so nothing cancels as it would in a mono mix.
            let [a, b, c, d] = self.transform.with_mirrors(simd, 1 + index * LANES);
            // The floor keeps the filters' products from being denormal.
            let both = (a.mul_add(a, b * b) + c.mul_add(c, d * d)).max(1e-24);
            both.store_slice(power);
            both.sqrt().store_slice(magnitudes);
        });
    }

    pub fn find_peaks(&mut self) -> &Peaks {
        dispatch!(self.simd, simd => self.peaks.find(simd, &self.magnitudes[..BINS], &self.tables.bins));
        &self.peaks
    }

    /// `offset_semitones`, within ±0.5, is how sharp the music is.
    pub fn write_bands(&self, offset_semitones: f32, bands: &mut [f32; BANDS]) {
        let step = (SPARE_FILTERS as f32 + 12.0 * offset_semitones).round() as usize;
        let filters = &self.tables.filters[step % FILTERS_PER_BAND][step / FILTERS_PER_BAND..];
        dispatch!(self.simd, simd => self.apply_filters(simd, filters, bands));
    }

    #[inline(always)]
    fn apply_filters<S: Simd>(&self, simd: S, filters: &[Filter], bands: &mut [f32; BANDS]) {
        let (power, all_weights) = (&self.power[..], &self.tables.weights[..]);
        for (bands, filters) in bands.chunks_mut(4).zip(filters[..BANDS].chunks(4)) {
            let mut sums = [f32x8::splat(simd, 0.0); 4];
            for (sum, filter) in sums.iter_mut().zip(filters) {
                for (index, weights) in all_weights[filter.weights.clone()].iter().enumerate() {
                    let power = vector_at(simd, power, filter.first_bin + index * LANES);
                    *sum = power.mul_add(weights.load(simd), *sum);
                }
            }
            let amplitudes = totals(simd, sums).sqrt().to_array();
            bands.iter_mut().zip(amplitudes).for_each(|(band, amplitude)| *band = amplitude);
        }
    }

    pub fn write_peaks(&self, offset_semitones: f32, bands: &mut [f32; BANDS]) {
        let first_pitch = FIRST_BAND_PITCH as f32 + offset_semitones;
        let per_semitone = BANDS_PER_SEMITONE as f32;
        dispatch!(self.simd, simd => self.peaks.write(simd, first_pitch, per_semitone, bands));
    }
}
