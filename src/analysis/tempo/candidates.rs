//! The few tempos that are worth judging: those that the onsets suggest, and a file's length.

use std::array;
use std::ops::RangeInclusive;

use super::onsets::{FRAMES_PER_S, Strengths};
use super::periodicity::{Correlation, LAGS};
use crate::analysis::reading::index_of_largest;

const RANGE_BPM: RangeInclusive<f32> = 50.0..=220.0;
/// A tempo this little outside the range is taken for its end, so that the ends are not lost.
const SPARE_BPM: f32 = 0.5;
const MOST_FROM_ONSETS: usize = 12;
pub const MOST: usize = 24;

/// One octave is searched, in steps that move the longest lag by about a frame.
const SLOWEST_SEARCHED_BPM: f32 = 80.0;
const STEPS: usize = 256;
/// Delays in beats at which music tends to repeat, and how much each counts.
const COMB: [(f32, f32); 10] = [
    (0.25, 0.3),
    (0.5, 0.7),
    (0.75, 0.2),
    (1.0, 1.0),
    (1.5, 0.4),
    (2.0, 1.0),
    (3.0, 0.6),
    (4.0, 1.0),
    (6.0, 0.5),
    (8.0, 0.8),
];
const LANE_WEIGHTS: Strengths = [1.0, 0.5, 0.5, 0.5, 0.5, 1.0, 0.7, 0.2];

/// A longer file is a song, and its length says nothing.
pub const LONGEST_LOOP_S: f32 = 64.0;
/// How far a loop that was cut exactly may be from whole beats.
pub const EXACT_S: f32 = 0.0015;
/// The most silence that MP3 and AAC encoders add.
pub const PADDING_S: f32 = 0.11;
const LOOP_BEATS: [f32; 10] = [4.0, 8.0, 16.0, 32.0, 64.0, 128.0, 6.0, 12.0, 24.0, 48.0];

#[derive(Clone, Copy, Default)]
pub struct Candidate {
    pub bpm: f32,
    /// How far off the onsets may have put it. None if it comes from the length alone.
    pub error_bpm: Option<f32>,
}

#[derive(Clone, Copy, Default)]
pub struct Candidates {
    list: [Candidate; MOST],
    count: usize,
}

impl Candidates {
    pub fn all(&self) -> &[Candidate] {
        &self.list[..self.count]
    }

    #[inline(always)]
    pub fn from_onsets(correlation: &Correlation<'_>) -> Self {
        let (curve, mut candidates) = (Curve::of(correlation), Self::default());
        let mut salience = curve.salience();
        while candidates.count + 2 <= MOST_FROM_ONSETS {
            let step = index_of_largest(&salience);
            if salience[step] <= 0.0 {
                break;
            }
            suppress_around(step, &mut salience);
            let (beat, error) = curve.refine(searched_beat(step));
            for octave in [1.0, 2.0, 0.5] {
                let bpm = octave * 60.0 * FRAMES_PER_S / beat;
                let error_bpm = bpm * error / beat;
                let is_whole = (bpm - bpm.round()).abs() < (2.5 * error_bpm).min(0.4);
                let bpm = if is_whole { bpm.round() } else { (10.0 * bpm).round() / 10.0 };
                candidates.add(Candidate { bpm, error_bpm: Some(error_bpm) }, MOST_FROM_ONSETS);
            }
        }
        candidates
    }

    /// Adds the tempos at which a file of this length is whole bars, exactly or with padding.
    pub fn add_whole_bars(&mut self, length_s: f32) {
        for beats in LOOP_BEATS {
            let exact = 60.0 * beats / length_s;
            let spare_s = |bpm: f32| length_s - 60.0 * beats / bpm;
            let mut add = |bpm| self.add(Candidate { bpm, error_bpm: None }, MOST);
            if spare_s(exact.round()).abs() < EXACT_S {
                add(exact.round());
            } else {
                let whole = [exact.floor(), exact.floor() + 1.0, exact.floor() + 2.0];
                let fits = |bpm: &f32| (-0.015..PADDING_S).contains(&spare_s(*bpm));
                whole.into_iter().filter(fits).take(2).for_each(&mut add);
                add((100.0 * exact).round() / 100.0);
            }
        }
    }

    fn add(&mut self, found: Candidate, most: usize) {
        let new = Candidate { bpm: found.bpm.clamp(*RANGE_BPM.start(), *RANGE_BPM.end()), ..found };
        let is_new = self.all().iter().all(|old| (old.bpm - new.bpm).abs() > 0.005);
        if is_new && self.count < most && (new.bpm - found.bpm).abs() <= SPARE_BPM {
            self.list[self.count] = new;
            self.count += 1;
        }
    }
}

/// In frames.
fn searched_beat(step: usize) -> f32 {
    60.0 * FRAMES_PER_S / SLOWEST_SEARCHED_BPM * (-(step as f32) / STEPS as f32).exp2()
}

/// Clears a peak and its slopes. The octave is a circle.
fn suppress_around(step: usize, salience: &mut [f32; STEPS]) {
    let peak = std::mem::take(&mut salience[step]);
    for direction in [1, STEPS - 1] {
        let mut last = peak;
        for distance in 1..STEPS / 4 {
            let value = &mut salience[(step + direction * distance) % STEPS];
            if distance > 8 && *value > last {
                break;
            }
            last = std::mem::take(value);
        }
    }
}

/// All of the ways' correlations in one, by lag. It ends in zeros, as far as the comb can reach.
struct Curve([f32; LAGS + 16]);

impl Curve {
    #[inline(always)]
    fn of(correlation: &Correlation<'_>) -> Self {
        let mut curve = [0.0; LAGS + 16];
        for (lag, value) in curve[..LAGS].iter_mut().enumerate() {
            *value = correlation.at(lag).iter().zip(LANE_WEIGHTS).map(|(x, w)| x * w).sum();
        }
        Self(curve)
    }

    #[inline(always)]
    fn salience(&self) -> [f32; STEPS] {
        let (mut beat, ratio) = (searched_beat(0), searched_beat(1) / searched_beat(0));
        array::from_fn(|_| {
            let tooth = |&(beats, weight): &(f32, f32)| {
                let lag = beats * beat;
                let whole = (lag as usize).min(self.0.len() - 2);
                let (before, after) = (self.0[whole], self.0[whole + 1]);
                weight * (before + (lag - whole as i32 as f32) * (after - before))
            };
            let sum = COMB.iter().map(tooth).sum();
            beat *= ratio;
            sum
        })
    }

    /// Fits a line through the peaks near each half beat. Returns the beat and its standard error.
    fn refine(&self, beat: f32) -> (f32, f32) {
        let (mut weights, mut squares, mut products, mut misses) = (1e-9, 1e-9, 0.0, 0.0);
        for beats in (1..=32).map(|halves| halves as f32 / 2.0) {
            if let Some((lag, weight)) = self.peak_near(beats * beat) {
                let miss = lag - beats * beat;
                weights += weight;
                squares += weight * beats * beats;
                products += weight * beats * miss;
                misses += weight * miss * miss;
            }
        }
        let slope = products / squares;
        let scatter = ((misses - slope * products) / weights).max(0.0);
        // Even a perfect peak is placed only to within a tenth of a frame.
        (beat + slope, ((scatter + 0.01) * weights / squares).sqrt())
    }

    /// Its place, and a weight that favours the tall and the sharp.
    fn peak_near(&self, lag: f32) -> Option<(f32, f32)> {
        let centre = lag.round() as usize;
        let near = self.0[..LAGS].get(centre - 3..centre + 4)?;
        let top = 1 + index_of_largest(&near[1..6]);
        let (before, peak, after) = (near[top - 1], near[top], near[top + 1]);
        let bend = 2.0 * peak - before - after;
        let place = (centre - 3 + top) as f32 + 0.5 * (after - before) / bend;
        (peak > before.max(after).max(0.0)).then_some((place, peak * bend))
    }
}
