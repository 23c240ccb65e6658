//! One frame's Fourier transform, read on a scale of three bands to a semitone.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use fearless_simd::{Level, dispatch, f32x8, prelude::*};
use rustfft::num_complex::Complex32;
use rustfft::{Fft, FftPlanner};

use crate::analysis::neural::layer::{LANES, Lanes};
use crate::analysis::resampler::RATE_HZ;
use crate::analysis::signal::{midi_pitch, periodic_hann};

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
/// From 22 Hz: lower bins hold leakage from DC.
const PEAK_BINS: Range<usize> = 8..BINS - 8;
/// There are filters for every twelfth of a semitone, and the tuning picks every fourth.
const FILTERS_PER_BAND: usize = 4;
const SPARE_FILTERS: usize = 6;

#[derive(Clone, Copy, Default)]
pub struct Peak {
    /// As a MIDI note number.
    pub pitch: f32,
    pub amplitude: f32,
}

/// A triangle over the bins, padded to whole vectors.
struct Filter {
    first_bin: usize,
    weights: Range<usize>,
}

/// Shared by all instances.
struct Tables {
    fft: Arc<dyn Fft<f32>>,
    /// Scaled so that a full-scale sine in both channels has a magnitude of 1.
    window: Vec<f32>,
    /// Each bin's pitch, and the reciprocal of its number.
    bins: Vec<(f32, f32)>,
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
    let bin = |bin: usize| (midi_pitch(bin as f64 * BIN_HZ) as f32, 1.0 / bin as f32);
    Tables {
        fft: FftPlanner::new().plan_fft_forward(WINDOW_SAMPLES),
        window: periodic_hann(WINDOW_SAMPLES).iter().map(|w| w / BINS as f32).collect(),
        bins: (0..BINS).map(bin).collect(),
        filters,
        weights,
    }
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
    simd: Level,
    tables: &'static Tables,
    buffer: Vec<Complex32>,
    scratch: Vec<Complex32>,
    /// With a vector of zeros at the end, for the filters' padding.
    power: Vec<f32>,
    magnitudes: Vec<f32>,
    peak_bins: Vec<u16>,
    peaks: Vec<Peak>,
}

impl Spectrum {
    pub fn new() -> Self {
        Self {
            simd: Level::new(),
            tables: &TABLES,
            buffer: vec![Complex32::ZERO; WINDOW_SAMPLES],
            scratch: vec![Complex32::ZERO; TABLES.fft.get_inplace_scratch_len()],
            power: vec![0.0; BINS + LANES],
            magnitudes: vec![0.0; BINS],
            peak_bins: vec![0; BINS / 2],
            peaks: Vec::with_capacity(BINS / 2),
        }
    }

    /// Takes a frame with left as the real part and right as the imaginary, and returns its
    /// largest sample under the window.
    pub fn load(&mut self, samples: &[Complex32]) -> f32 {
        let pairs = samples.iter().zip(&self.tables.window);
        // Bits order as positive numbers do, and an integer maximum vectorises.
        let mut largest = 0;
        dispatch!(self.simd, _ => for (out, (sample, weight)) in self.buffer.iter_mut().zip(pairs) {
            *out = sample * weight;
            largest = largest.max(out.re.abs().to_bits()).max(out.im.abs().to_bits());
        });
        f32::from_bits(largest) * BINS as f32
    }

    pub fn transform(&mut self) {
        self.tables.fft.process_with_scratch(&mut self.buffer, &mut self.scratch);
        // A bin and its mirror together hold the power of both channels, whatever their phases,
        // so nothing cancels as it would in a mono mix.
        let (positive, negative) = self.buffer.split_at(BINS);
        let mirrored = positive[1..].iter().zip(negative[1..].iter().rev());
        let outputs = self.power[1..].iter_mut().zip(&mut self.magnitudes[1..]);
        dispatch!(self.simd, _ => for ((power, magnitude), (bin, mirror)) in outputs.zip(mirrored) {
            // The floor keeps the filters' products from being denormal.
            *power = (bin.norm_sqr() + mirror.norm_sqr()).max(1e-24);
            *magnitude = power.sqrt();
        });
    }

    /// Finds the [`peaks`](Self::peaks), and returns the amplitude of the strongest.
    pub fn find_peaks(&mut self) -> f32 {
        let magnitudes = &self.magnitudes[..BINS];
        let mut count = 0;
        // Without a branch, which noise would make unpredictable.
        for first in PEAK_BINS.step_by(LANES) {
            let mut found =
                dispatch!(self.simd, simd => local_maxima(simd, &magnitudes[first - 1..]));
            for _ in 0..LANES / 2 {
                self.peak_bins[count] = first as u16 + found.trailing_zeros() as u16;
                count += usize::from(found != 0);
                found &= found.wrapping_sub(1);
            }
        }
        self.peaks.clear();
        self.peaks.extend(self.peak_bins[..count].iter().map(|&bin| {
            let bin = usize::from(bin);
            let [below, centre, above] = [bin - 1, bin, bin + 1].map(|bin| magnitudes[bin]);
            // Exact for a steady sine under a Hann window.
            let offset_bins = 2.0 * (above - below) / (below + 2.0 * centre + above);
            let (pitch, reciprocal) = self.tables.bins[bin];
            let ratio = offset_bins * reciprocal;
            Peak {
                // 12 log2(1 + ratio), to second order.
                pitch: pitch + 12.0 * std::f32::consts::LOG2_E * ratio * (1.0 - 0.5 * ratio),
                // Makes up for the window's loss between bins.
                amplitude: centre * (1.0 + 0.7 * offset_bins * offset_bins),
            }
        }));
        self.peaks
            .iter()
            .fold(0.0, |most, peak| if peak.amplitude > most { peak.amplitude } else { most })
    }

    pub fn peaks(&self) -> &[Peak] {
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
        for (band, filter) in bands.iter_mut().zip(filters) {
            let power = self.power[filter.first_bin..].chunks_exact(LANES);
            let mut sum = f32x8::splat(simd, 0.0);
            for (weights, power) in self.tables.weights[filter.weights.clone()].iter().zip(power) {
                sum = f32x8::from_slice(simd, power).mul_add(weights.load(simd), sum);
            }
            *band = sum.reduce_sum();
        }
        bands.iter_mut().for_each(|band| *band = band.sqrt());
    }

    /// Shares each peak's power between the two bands nearest to it.
    pub fn write_peaks(&self, offset_semitones: f32, bands: &mut [f32; BANDS]) {
        bands.fill(0.0);
        let first_pitch = FIRST_BAND_PITCH as f32 + offset_semitones;
        for peak in &self.peaks {
            let place = (peak.pitch - first_pitch) * BANDS_PER_SEMITONE as f32;
            if (0.0..(BANDS - 1) as f32).contains(&place) {
                let band = place as u16;
                let (power, share) = (peak.amplitude * peak.amplitude, place - f32::from(band));
                bands[usize::from(band)] += power * (1.0 - share);
                bands[usize::from(band) + 1] += power * share;
            }
        }
        bands.iter_mut().for_each(|band| *band = band.sqrt());
    }
}

/// A bit for each of `values[1..=LANES]` that stands above its neighbours.
#[inline(always)]
fn local_maxima<S: Simd>(simd: S, values: &[f32]) -> u64 {
    let below = f32x8::from_slice(simd, &values[..LANES]);
    let centre = f32x8::from_slice(simd, &values[1..][..LANES]);
    let above = f32x8::from_slice(simd, &values[2..][..LANES]);
    (centre.simd_gt(below) & centre.simd_ge(above)).to_bitmask()
}
