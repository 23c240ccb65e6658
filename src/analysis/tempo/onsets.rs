//! How much begins at each moment, in eight ways, 86 times a second.

use std::array;
use std::sync::{Arc, LazyLock};

use fearless_simd::{Level, dispatch};
use rustfft::num_complex::Complex32;
use rustfft::{Fft, FftPlanner};

use crate::analysis::neural::layer::LANES;
use crate::analysis::resampler::RATE_HZ;
use crate::analysis::signal::periodic_hann;

const WINDOW_SAMPLES: usize = 512;
pub const HOP_SAMPLES: usize = 128;
/// Two frames share a transform, as its real and its imaginary part, which halves the cost.
const PAIR_SAMPLES: usize = WINDOW_SAMPLES + HOP_SAMPLES;
const BINS: usize = WINDOW_SAMPLES / 2;
pub const FRAMES_PER_S: f32 = RATE_HZ as f32 / HOP_SAMPLES as f32;
/// Single bins up to 690 Hz, and then sixteen bands to each octave.
const BANDS: usize = 80;
/// The right side counts less than the left, so that sides in opposite phase do not cancel.
const RIGHT_GAIN: f32 = 0.6;
/// Nothing counts 50 dB under the strongest band of late, which falls by 2 dB a second.
const FLOOR_SHARE: f32 = 1e-5;
const PEAK_RETENTION: f32 = 0.995;
/// The power of a sine at -100 dBFS.
const FAINTEST: f32 = 1e-10;
// Levels are base 2 logarithms of power, so each unit is 3 dB.
/// An onset out of silence counts no more than a firm one within music.
const LARGEST_RISE: f32 = 5.0;
/// A band must rise over its own fading peak, so that beating and vibrato count for little.
const QUICK_FALL: f32 = 0.8;
const SLOW_FALL: f32 = 0.1;
/// Each strength is held against its own mean over about half a second.
const MEAN_RATE: f32 = 0.025;
/// Or one entry or rest would drown all that is regular around it.
const LARGEST_EXCESS: Strengths = [4.0, 4.0, 4.0, 4.0, 4.0, 3.0, 3.0, 1.0];
const LARGEST_DIP: f32 = 1.0;

/// Sharp rises: in all bands, and in four registers from the bass up. Then rises in amplitude, which
/// favour accents; slow rises, as when a pad changes chord; and the level itself.
pub type Strengths = [f32; LANES];
type Bands = [f32; BANDS];

struct Tables {
    fft: Arc<dyn Fft<f32>>,
    window: Vec<f32>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables {
    fft: FftPlanner::new().plan_fft_forward(WINDOW_SAMPLES),
    window: periodic_hann(WINDOW_SAMPLES).iter().map(|w| 2.0 * w / WINDOW_SAMPLES as f32).collect(),
});

#[derive(Clone)]
pub struct Onsets {
    simd: Level,
    tables: &'static Tables,
    samples: Vec<f32>,
    spectrum: Vec<Complex32>,
    scratch: Vec<Complex32>,
    past: Box<Past>,
}

/// What a frame is compared with.
#[derive(Clone)]
struct Past {
    frames: u32,
    peak: f32,
    levels: Bands,
    quick_peaks: Bands,
    amplitudes: [Bands; 2],
    smooth_powers: Bands,
    slow_peaks: Bands,
    slow_rise: f32,
    means: Strengths,
}

impl Onsets {
    pub fn new() -> Self {
        let mut onsets = Self {
            simd: Level::new(),
            tables: &TABLES,
            samples: Vec::with_capacity(PAIR_SAMPLES),
            spectrum: vec![Complex32::ZERO; WINDOW_SAMPLES],
            scratch: vec![Complex32::ZERO; TABLES.fft.get_inplace_scratch_len()],
            past: Box::new(Past::SILENCE),
        };
        onsets.restart();
        onsets
    }

    pub fn restart(&mut self) {
        self.samples.clear();
        self.samples.resize(WINDOW_SAMPLES - HOP_SAMPLES, 0.0);
        *self.past = Past::SILENCE;
    }

    /// Takes from the front of `samples` until two more frames are full, or they run out.
    pub fn next(&mut self, samples: &mut &[Complex32]) -> Option<[Strengths; 2]> {
        let (now, later) = samples.split_at(samples.len().min(PAIR_SAMPLES - self.samples.len()));
        self.samples.extend(now.iter().map(|sides| sides.re + RIGHT_GAIN * sides.im));
        *samples = later;
        (self.samples.len() == PAIR_SAMPLES).then(|| dispatch!(self.simd, _ => self.measure()))
    }

    #[inline(always)]
    fn measure(&mut self) -> [Strengths; 2] {
        load(&self.samples, &self.tables.window, &mut self.spectrum);
        self.samples.drain(..2 * HOP_SAMPLES);
        self.tables.fft.process_with_scratch(&mut self.spectrum, &mut self.scratch);
        let [mut first, mut second] = [[0.0; BINS]; 2];
        let spectrum = &self.spectrum[..WINDOW_SAMPLES];
        for index in 0..BINS {
            let (bin, mirror) = (spectrum[index + 1], spectrum[WINDOW_SAMPLES - 1 - index].conj());
            // Tilted upwards, or an 808 would bury the hats.
            let tilt = 1.0 + index as i32 as f32 / 8.0;
            first[index] = tilt * (bin + mirror).norm_sqr();
            second[index] = tilt * (bin - mirror).norm_sqr();
        }
        [self.past.compare(&in_bands(&first)), self.past.compare(&in_bands(&second))]
    }
}

#[inline(always)]
fn load(samples: &[f32], window: &[f32], frames: &mut [Complex32]) {
    let pairs = samples.iter().zip(&samples[HOP_SAMPLES..]);
    for (out, ((first, second), weight)) in frames.iter_mut().zip(pairs.zip(window)) {
        *out = Complex32::new(first * weight, second * weight);
    }
}

#[inline(always)]
fn in_bands(bins: &[f32; BINS]) -> Bands {
    let mut bands = [0.0; BANDS];
    bands[..32].copy_from_slice(&bins[..32]);
    for band in 0..16 {
        bands[32 + band] = bins[32 + 2 * band..][..2].iter().sum();
        bands[48 + band] = bins[64 + 4 * band..][..4].iter().sum();
        bands[64 + band] = bins[128 + 8 * band..][..8].iter().sum();
    }
    bands
}

impl Past {
    const SILENCE: Self = Self {
        frames: 0,
        peak: FAINTEST,
        levels: [-99.0; BANDS],
        quick_peaks: [-99.0; BANDS],
        amplitudes: [[0.0; BANDS]; 2],
        smooth_powers: [0.0; BANDS],
        slow_peaks: [-99.0; BANDS],
        slow_rise: 0.0,
        means: [0.0; LANES],
    };

    #[inline(always)]
    fn compare(&mut self, powers: &Bands) -> Strengths {
        // Bits order as positive numbers do, and an integer maximum vectorises.
        let strongest = f32::from_bits(powers.iter().fold(0, |most, p| p.to_bits().max(most)));
        self.peak = strongest.max(PEAK_RETENTION * self.peak).max(FAINTEST);
        let floor = FLOOR_SHARE * self.peak;
        let [mut sharp, mut accents, mut slow] = [[0.0; BANDS]; 3];
        for band in 0..BANDS {
            let power = powers[band] + floor;
            // Against the frames before the last, since an attack spans more than one.
            let level = rough_log2(power);
            sharp[band] = rise(level - self.quick_peaks[band]);
            self.quick_peaks[band] = larger(self.levels[band], self.quick_peaks[band] - QUICK_FALL);
            self.levels[band] = level;

            let amplitude = power.sqrt();
            accents[band] = larger(amplitude - self.amplitudes[1][band], 0.0);
            self.amplitudes[1][band] = std::mem::replace(&mut self.amplitudes[0][band], amplitude);

            self.smooth_powers[band] += 0.2 * (power - self.smooth_powers[band]);
            let level = rough_log2(self.smooth_powers[band] + 30.0 * floor);
            slow[band] = rise(4.0 * (level - self.slow_peaks[band]));
            self.slow_peaks[band] = larger(level, self.slow_peaks[band] - SLOW_FALL);
        }
        let registers =
            [mean(&sharp[..6]), mean(&sharp[6..24]), mean(&sharp[24..56]), mean(&sharp[56..])];
        let [bass, low, middle, high] = registers;
        self.slow_rise += 0.4 * (mean(&slow) + 1e-9 - self.slow_rise);
        self.against_means([
            0.15 * bass + 0.25 * low + 0.35 * middle + 0.25 * high,
            bass,
            low,
            middle,
            high,
            20.0 * mean(&accents) / self.peak.sqrt(),
            2.0 * self.slow_rise,
            0.25 * rough_log2(mean(powers) + 30.0 * floor),
        ])
    }

    #[inline(always)]
    fn against_means(&mut self, strengths: Strengths) -> Strengths {
        // Whatever is playing seems to begin when listening does, so that counts for less.
        let is_start = self.frames < 5;
        self.frames = self.frames.saturating_add(1);
        if is_start {
            self.means[LANES - 1] = strengths[LANES - 1];
        }
        array::from_fn(|lane| {
            let excess = (strengths[lane] - self.means[lane]) * if is_start { 0.3 } else { 1.0 };
            // Cut to zero long before it could become denormal.
            let excess = if excess.abs() < 1e-5 { 0.0 } else { excess };
            self.means[lane] += MEAN_RATE * excess;
            excess.clamp(-LARGEST_DIP, LARGEST_EXCESS[lane])
        })
    }
}

/// Within 0.09. Unlike `f32::log2`, it vectorises.
#[inline(always)]
fn rough_log2(x: f32) -> f32 {
    x.to_bits() as i32 as f32 / (1 << 23) as f32 - 127.0
}

/// Unlike `f32::max`, one instruction.
#[inline(always)]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
fn rise(difference: f32) -> f32 {
    larger(if difference < LARGEST_RISE { difference } else { LARGEST_RISE }, 0.0)
}

#[inline(always)]
fn mean(values: &[f32]) -> f32 {
    let (vectors, rest) = values.as_chunks::<LANES>();
    let sums = vectors.iter().fold([0.0; LANES], |sums, v| array::from_fn(|i| sums[i] + v[i]));
    sums.iter().chain(rest).sum::<f32>() / values.len() as f32
}
