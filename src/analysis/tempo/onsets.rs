//! How much begins at each moment, in eight ways, 86 times a second.

use std::array;
use std::sync::LazyLock;

use fearless_simd::{Level, dispatch, f32x4, f32x8, prelude::*};

use crate::analysis::signal::fourier::Transform;
use crate::analysis::signal::input::Stereo;
use crate::analysis::signal::resampler::RATE_HZ;
use crate::analysis::signal::vectors::{LANES, pair_sums, totals, vector_at};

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

/// Instances share its tables.
static TRANSFORM: LazyLock<Transform<WINDOW_SAMPLES>> = LazyLock::new(Transform::new);

#[derive(Clone)]
pub struct Onsets {
    simd: Level,
    samples: Vec<f32>,
    transform: Transform<WINDOW_SAMPLES>,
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
            samples: Vec::with_capacity(PAIR_SAMPLES),
            transform: TRANSFORM.clone(),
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
    pub fn next(&mut self, samples: &mut Stereo<'_>) -> Option<[Strengths; 2]> {
        let (now, later) = samples.split_at(samples.len().min(PAIR_SAMPLES - self.samples.len()));
        self.samples.extend(now.left.iter().zip(now.right).map(|(l, r)| l + RIGHT_GAIN * r));
        *samples = later;
        (self.samples.len() == PAIR_SAMPLES)
            .then(|| dispatch!(self.simd, simd => self.measure(simd)))
    }

    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S) -> [Strengths; 2] {
        self.transform.load(simd, &self.samples, &self.samples[HOP_SAMPLES..]);
        self.transform.run();
        self.samples.drain(..2 * HOP_SAMPLES);
        let [mut first, mut second] = [[0.0; BINS]; 2];
        // Tilted upwards, or an 808 would bury the hats.
        let mut tilt = f32x8::from_fn(simd, |lane| 1.0 + lane as f32 / LANES as f32);
        for index in 0..BINS / LANES {
            let [a, b, c, d] = self.transform.with_mirrors(simd, 1 + index * LANES);
            for (powers, real, imaginary) in
                [(&mut first, a + c, b - d), (&mut second, a - c, b + d)]
            {
                let power = real.mul_add(real, imaginary * imaginary);
                (tilt * power).store_slice(&mut powers[index * LANES..][..LANES]);
            }
            tilt += 1.0;
        }
        let [first, second] = [in_bands(simd, &first), in_bands(simd, &second)];
        [self.past.compare(simd, &first), self.past.compare(simd, &second)]
    }
}

#[inline(always)]
fn in_bands<S: Simd>(simd: S, bins: &[f32; BINS]) -> Bands {
    let mut bands = [0.0; BANDS];
    bands[..32].copy_from_slice(&bins[..32]);
    let quarter = |first: usize| f32x4::from_slice(simd, &bins[first..first + 4]);
    for group in 0..4 {
        let (twos, fours, eights) = (32 + 8 * group, 64 + 16 * group, 128 + 32 * group);
        let halves = [0, 8].map(|step| (quarter(fours + step), quarter(fours + step + 4)));
        let sums = [
            pair_sums(quarter(twos), quarter(twos + 4)),
            pair_sums(pair_sums(halves[0].0, halves[0].1), pair_sums(halves[1].0, halves[1].1)),
            totals(
                simd,
                [
                    vector_at(simd, bins, eights),
                    vector_at(simd, bins, eights + 8),
                    vector_at(simd, bins, eights + 16),
                    vector_at(simd, bins, eights + 24),
                ],
            ),
        ];
        for (octave, sums) in sums.into_iter().enumerate() {
            sums.store_slice(&mut bands[32 + 16 * octave + 4 * group..][..4]);
        }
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
    fn compare<S: Simd>(&mut self, simd: S, powers: &Bands) -> Strengths {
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
        let sum = |values: &[f32]| sum_of_vectors(simd, values);
        let (bass, shared) = (sharp[..6].iter().sum::<f32>() / 6.0, sharp[6] + sharp[7]);
        let registers = [sum(&sharp[8..24]), sum(&sharp[24..56]), sum(&sharp[56..]), sum(&slow)];
        let [low, middle, high, slow] = totals(simd, registers).to_array();
        let [low, middle, high] = [(low + shared) / 18.0, middle / 32.0, high / 24.0];
        let mean = |values: &[f32]| sum(values).reduce_sum() / BANDS as f32;
        self.slow_rise += 0.4 * (slow / BANDS as f32 + 1e-9 - self.slow_rise);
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
fn sum_of_vectors<S: Simd>(simd: S, values: &[f32]) -> f32x8<S> {
    let mut sum = vector_at(simd, values, 0);
    for vector in 1..values.len() / LANES {
        sum += vector_at(simd, values, vector * LANES);
    }
    sum
}
