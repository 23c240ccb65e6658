//! How well the onsets match themselves after each delay: a running autocorrelation.

use std::array;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::onsets::{FRAMES_PER_S, Strengths};
use crate::analysis::estimator::{Span, recent_retention};
use crate::analysis::signal::vectors::{LANES, Lanes};

/// Six seconds: two bars at 81 BPM.
pub const LAGS: usize = 512;
/// Frames are summed this many at a time, which spares passes over the sums.
pub const BATCH_FRAMES: usize = 16;
const LAGS_AT_ONCE: usize = 8;
/// The whole fades too, over five hours, so that `f32` can always hold one more batch.
const WHOLE_RETENTION: f32 = 0.99999;
/// Added to every sum, so that none fades until it is denormal.
const TINY: f32 = 1e-12;

#[derive(Clone)]
struct Sums {
    retention: f32,
    /// For each lag.
    products: Vec<Lanes>,
    /// How many products each of those sums.
    pairs: Vec<f32>,
    magnitudes: Strengths,
}

impl Sums {
    fn new(retention: f32) -> Self {
        let (products, pairs) = (vec![Lanes::default(); LAGS], vec![0.0; LAGS]);
        Self { retention, products, pairs, magnitudes: [0.0; LANES] }
    }

    fn clear(&mut self) {
        self.products.fill(Lanes::default());
        self.pairs.fill(0.0);
        self.magnitudes = [0.0; LANES];
    }
}

#[derive(Clone)]
pub struct Periodicity {
    simd: Level,
    /// The last [`LAGS`] frames that were summed, and then those that wait.
    frames: Vec<Lanes>,
    waiting: usize,
    /// How many of the summed frames have come since the last break, up to [`LAGS`].
    unbroken: usize,
    whole: Sums,
    recent: Sums,
}

impl Periodicity {
    pub fn new() -> Self {
        let batch_s = BATCH_FRAMES as f64 / f64::from(FRAMES_PER_S);
        Self {
            simd: Level::new(),
            frames: vec![Lanes::default(); LAGS + BATCH_FRAMES],
            waiting: 0,
            unbroken: 0,
            whole: Sums::new(WHOLE_RETENTION),
            recent: Sums::new(recent_retention(batch_s) as f32),
        }
    }

    /// Returns how many frames now wait to be summed.
    pub fn add(&mut self, strengths: Strengths) -> usize {
        self.frames[LAGS + self.waiting] = Lanes(strengths);
        self.waiting += 1;
        if self.waiting == BATCH_FRAMES {
            self.sum_waiting();
        }
        self.waiting
    }

    /// What comes next is not in time with what came before, and is never compared with it.
    pub fn reset_beat_phase(&mut self) {
        self.frames[LAGS - self.unbroken..].fill(Lanes::default());
        (self.waiting, self.unbroken) = (0, 0);
    }

    pub fn clear(&mut self) {
        self.reset_beat_phase();
        self.whole.clear();
        self.recent.clear();
    }

    pub fn sum_waiting(&mut self) {
        dispatch!(self.simd, simd => self.correlate(simd));
        self.frames.copy_within(self.waiting..LAGS + self.waiting, 0);
        self.frames[LAGS..].fill(Lanes::default());
        (self.waiting, self.unbroken) = (0, LAGS.min(self.unbroken + self.waiting));
    }

    #[inline(always)]
    fn correlate<S: Simd>(&mut self, simd: S) {
        let batch = &self.frames[LAGS..][..BATCH_FRAMES];
        let sums = self.whole.products.chunks_exact_mut(LAGS_AT_ONCE);
        let sums = sums.zip(self.recent.products.chunks_exact_mut(LAGS_AT_ONCE));
        let windows = self.frames.windows(BATCH_FRAMES + LAGS_AT_ONCE - 1).rev();
        for (earlier, (whole, recent)) in windows.step_by(LAGS_AT_ONCE).zip(sums) {
            let mut new = [f32x8::splat(simd, TINY); LAGS_AT_ONCE];
            // Four frames at a time leave registers free, so that each earlier one is loaded once.
            for (frames, earlier) in
                batch.chunks_exact(4).zip(earlier.windows(LAGS_AT_ONCE + 3).step_by(4))
            {
                for (index, frame) in frames.iter().enumerate() {
                    for (lag, sum) in new.iter_mut().enumerate() {
                        let before = earlier[index + LAGS_AT_ONCE - 1 - lag].load(simd);
                        *sum = frame.load(simd).mul_add(before, *sum);
                    }
                }
            }
            for (sum, (whole, recent)) in new.into_iter().zip(whole.iter_mut().zip(recent)) {
                whole.load(simd).mul_add(self.whole.retention, sum).store_slice(&mut whole.0);
                recent.load(simd).mul_add(self.recent.retention, sum).store_slice(&mut recent.0);
            }
        }
        let magnitudes: Strengths = array::from_fn(|i| batch.iter().map(|f| f.0[i].abs()).sum());
        let (waiting, unbroken) = (self.waiting as i32, self.unbroken as i32);
        for sums in [&mut self.whole, &mut self.recent] {
            for (lag, pairs) in sums.pairs.iter_mut().enumerate() {
                let new = (unbroken + waiting - lag as i32).clamp(0, waiting);
                *pairs = *pairs * sums.retention + new as f32 + TINY;
            }
            for (sum, new) in sums.magnitudes.iter_mut().zip(magnitudes) {
                *sum = *sum * sums.retention + new + TINY;
            }
        }
    }

    pub fn correlation(&self, span: Span) -> Correlation<'_> {
        let sums = if span == Span::Whole { &self.whole } else { &self.recent };
        let frames = sums.pairs[0].max(1.0);
        // A way in which next to nothing happens is not scaled up.
        let gains = sums.products[0].0.map(|energy| frames / (energy + 1e-4 * frames));
        Correlation { sums, frames, gains }
    }
}

/// One span's sums, scaled so that an exact repeat reads about 1.
pub struct Correlation<'a> {
    sums: &'a Sums,
    frames: f32,
    gains: Strengths,
}

impl Correlation<'_> {
    pub fn heard_s(&self) -> f32 {
        self.frames / FRAMES_PER_S
    }

    /// The root mean square of each strength, and its mean magnitude.
    pub fn sizes(&self) -> [Strengths; 2] {
        let squares = self.sums.products[0].0.map(|sum| (sum / self.frames).sqrt());
        [squares, self.sums.magnitudes.map(|sum| sum / self.frames)]
    }

    /// The share of the frames that had another this long before them.
    pub fn coverage(&self, lag: f32) -> f32 {
        self.sums.pairs.get(lag as usize).map_or(0.0, |pairs| pairs / self.frames)
    }

    /// `lag` is under [`LAGS`]. One that was seldom seen is drawn towards zero.
    #[inline(always)]
    pub fn at(&self, lag: usize) -> Strengths {
        let scale = 1.0 / (0.8 * self.sums.pairs[lag] + 0.2 * self.frames);
        array::from_fn(|lane| self.sums.products[lag].0[lane] * self.gains[lane] * scale)
    }

    /// Zeros beyond the last lag.
    pub fn between(&self, lag: f32) -> Strengths {
        let whole = lag as usize;
        if whole + 1 >= LAGS {
            return [0.0; LANES];
        }
        let (before, after, share) = (self.at(whole), self.at(whole + 1), lag - whole as f32);
        array::from_fn(|lane| before[lane] + share * (after[lane] - before[lane]))
    }
}

#[test]
fn the_running_sums_match_a_plain_autocorrelation_that_skips_the_break() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut periodicity = Periodicity::new();
    let takes = [700, 75].map(|count| (0..count).map(|_| rng.f32() - 0.5).collect::<Vec<_>>());
    for take in &takes {
        periodicity.reset_beat_phase();
        take.iter().for_each(|&x| _ = periodicity.add([x; LANES]));
        periodicity.sum_waiting();
    }
    for lag in [0, 1, 15, 16, 74, 75, LAGS - 1] {
        let pairs = || takes.iter().flat_map(|take| take.iter().zip(take.iter().skip(lag)));
        let expected: f32 = pairs().map(|(a, b)| a * b).sum();
        assert!((periodicity.whole.products[lag].0[3] - expected).abs() < 0.03, "{lag}");
        assert!((periodicity.whole.pairs[lag] - pairs().count() as f32).abs() < 0.3, "{lag}");
    }
}
