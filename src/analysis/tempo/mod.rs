//! Tempo, from the resampled audio: onsets, their periodicity, a few candidates, and a judge.
//!
//! It keeps its own time, in frames of onsets, and spreads its work over them.

mod answer;
mod candidates;
mod evidence;
mod judge;
mod odds;
mod onsets;
mod periodicity;
mod steady;

pub use answer::Tempo;

use fearless_simd::{Level, dispatch};

use self::candidates::{Candidates, LONGEST_LOOP_S};
use self::evidence::{FEATURES, describe};
use self::odds::Odds;
use self::onsets::{FRAMES_PER_S, HOP_SAMPLES, Onsets};
use self::periodicity::Periodicity;
use self::steady::SteadyTempo;
use super::Verdict;
use super::estimator::Span;
use super::signal::input::Stereo;
use super::signal::resampler::RATE_HZ;

/// After a rest longer than this, the music is not taken to be in time with what came before.
const LONGEST_REST_S: f64 = 2.5;
/// When an estimate is due, the frames of a batch at which its two halves are worked out.
const SEARCH_FRAME: usize = 5;
const JUDGE_FRAME: usize = 9;

#[derive(Clone)]
pub struct TempoFinder {
    simd: Level,
    onsets: Onsets,
    periodicity: Periodicity,
    span: Span,
    /// What the rest of the analysis makes of the sound.
    pub heard: Verdict,
    /// Whether it is judged while the sound goes on, and not by `weigh_length` alone.
    is_live: bool,
    /// None after a break, where there is no time to keep.
    rest_samples: Option<usize>,
    frames: u64,
    estimated_at: u64,
    /// Between the two halves of an estimate.
    candidates: Option<Candidates>,
    steady: SteadyTempo,
}

impl TempoFinder {
    pub fn new(is_live: bool) -> Self {
        judge::load();
        Self {
            simd: Level::new(),
            onsets: Onsets::new(),
            periodicity: Periodicity::new(),
            span: Span::Whole,
            heard: Verdict::default(),
            is_live,
            rest_samples: None,
            frames: 0,
            estimated_at: 0,
            candidates: None,
            steady: SteadyTempo::default(),
        }
    }

    pub fn tempo(&self) -> Option<Tempo> {
        self.steady.shown
    }

    pub fn set_span(&mut self, span: Span) {
        if std::mem::replace(&mut self.span, span) != span && self.is_live {
            self.steady.settle(&self.odds(None));
        }
    }

    pub fn push(&mut self, mut samples: Stereo<'_>) {
        self.rest_samples = Some(0);
        while let Some(pair) = self.onsets.next(&mut samples) {
            for strengths in pair {
                self.frames += 1;
                match self.periodicity.add(strengths) {
                    SEARCH_FRAME if self.is_live && self.unjudged_s() >= self.interval_s() => {
                        self.candidates = Some(self.search());
                    }
                    JUDGE_FRAME => self.judge_candidates(),
                    _ => {}
                }
            }
        }
    }

    /// Keeps time through a gap of silence, which has lasted this long so far.
    pub fn rest_until(&mut self, gap_s: f64) {
        let Some(rested) = self.rest_samples else { return };
        let due = (gap_s.min(LONGEST_REST_S) * RATE_HZ) as usize;
        for start in (rested..due).step_by(HOP_SAMPLES) {
            let mut silence = Stereo::silence(HOP_SAMPLES.min(due - start));
            while let Some(pair) = self.onsets.next(&mut silence) {
                pair.into_iter().for_each(|strengths| _ = self.periodicity.add(strengths));
            }
        }
        self.rest_samples = Some(due);
        if gap_s >= LONGEST_REST_S {
            self.reset_beat_phase();
        }
    }

    /// What comes next is not in time with what came before.
    pub fn reset_beat_phase(&mut self) {
        if self.rest_samples.take().is_some() {
            self.onsets.restart();
            self.periodicity.reset_beat_phase();
            self.candidates = None;
        }
    }

    pub fn clear(&mut self) {
        self.reset_beat_phase();
        self.periodicity.clear();
        self.heard = Verdict::default();
        (self.frames, self.estimated_at, self.steady) = (0, 0, SteadyTempo::default());
    }

    /// The sound has ended.
    pub fn settle(&mut self) {
        self.periodicity.sum_waiting();
        self.candidates = None;
        if self.is_live {
            self.steady.settle(&self.odds(None));
        }
    }

    /// All that was heard was one file of this length. Call it after [`settle`](Self::settle).
    pub fn weigh_length(&mut self, length_s: f32) {
        self.steady.shown = self.odds(as_a_loop(length_s)).final_answer();
    }

    fn unjudged_s(&self) -> f32 {
        (self.frames - self.estimated_at) as f32 / FRAMES_PER_S
    }

    /// The answer moves fast at first, and hardly at all once much has been heard.
    fn interval_s(&self) -> f32 {
        let longest_s = if self.span == Span::Whole { 4.0 } else { 1.0 };
        (self.frames as f32 / FRAMES_PER_S / 12.0).clamp(0.3, longest_s)
    }

    fn search(&self) -> Candidates {
        let correlation = self.periodicity.correlation(self.span);
        dispatch!(self.simd, _ => Candidates::from_onsets(&correlation))
    }

    fn judge_candidates(&mut self) {
        if let Some(candidates) = self.candidates.take() {
            let correlation = self.periodicity.correlation(self.span);
            let odds = judge::weigh(self.simd, &candidates, &correlation, None, self.heard);
            self.steady.update(&odds, self.unjudged_s());
            self.estimated_at = self.frames;
        }
    }

    fn all_candidates(&self, length_s: Option<f32>) -> Candidates {
        let mut candidates = self.search();
        if let Some(length_s) = length_s {
            candidates.add_whole_bars(length_s);
        }
        candidates
    }

    fn odds(&self, length_s: Option<f32>) -> Odds {
        let correlation = self.periodicity.correlation(self.span);
        judge::weigh(self.simd, &self.all_candidates(length_s), &correlation, length_s, self.heard)
    }

    /// A row for each candidate, for training: its tempo, and then what the judge is told.
    pub fn evidence(&self, file_length_s: Option<f32>) -> Vec<f32> {
        let length_s = file_length_s.and_then(as_a_loop);
        let (correlation, mut rows) = (self.periodicity.correlation(self.span), Vec::new());
        for &candidate in self.all_candidates(length_s).all() {
            let mut row = [0.0; FEATURES];
            describe(candidate, &correlation, length_s, &mut row);
            rows.push(candidate.bpm);
            rows.extend(row);
        }
        rows
    }
}

fn as_a_loop(length_s: f32) -> Option<f32> {
    (length_s > 0.0 && length_s <= LONGEST_LOOP_S).then_some(length_s)
}
