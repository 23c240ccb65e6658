//! From each candidate's chance to one tempo, and keeping that from flickering.

use super::answer::{Tempo, is_akin, is_near};
use super::candidates::MOST;

/// The confidence at which a tempo is given.
const LEAST_CONFIDENCE: f32 = 0.4;
/// While the sound goes on it can wait for more, and once shown it stays down to less.
const CONFIDENCE_TO_SHOW: f32 = 0.5;
const CONFIDENCE_TO_STAY: f32 = 0.2;
/// A fraction is given only when it is this much likelier than a whole number near it.
const WHOLE_NUMBER_ODDS: f32 = 3.0;
/// The lead in chance, times seconds, at which another tempo takes over.
const PATIENCE: f32 = 0.3;
/// And at which half or double does, where a lead under [`OCTAVE_MARGIN`] counts for nothing.
const OCTAVE_PATIENCE: f32 = 0.4;
const OCTAVE_MARGIN: f32 = 0.2;

/// Tempos, each with its chance. What is left of 1 is the chance of none of them.
pub struct Odds([(f32, f32); MOST]);

impl Odds {
    pub fn new(mut chances: impl Iterator<Item = (f32, f32)>) -> Self {
        Self(std::array::from_fn(|_| chances.next().unwrap_or_default()))
    }

    /// The answer when nothing more will be heard.
    pub fn last_word(&self) -> Option<Tempo> {
        self.best().filter(|best| best.confidence >= LEAST_CONFIDENCE)
    }

    /// The likeliest pulse, at its likeliest speed, and then the likeliest exact figure for that.
    fn best(&self) -> Option<Tempo> {
        let pulse = self.top(|_| true, |bpm, _| self.chance(bpm, is_akin))?;
        let speed = self.top(|bpm| is_akin(bpm, pulse), |bpm, _| self.chance(bpm, is_near))?;
        self.nearest(speed)
    }

    fn nearest(&self, bpm: f32) -> Option<Tempo> {
        let odds =
            |bpm: f32, chance| if bpm.fract() == 0.0 { WHOLE_NUMBER_ODDS * chance } else { chance };
        let exact = self.top(|other| is_near(other, bpm), odds)?;
        Some(self.tempo(exact))
    }

    fn tempo(&self, bpm: f32) -> Tempo {
        Tempo { bpm, confidence: self.chance(bpm, is_akin).min(1.0) }
    }

    fn chance(&self, bpm: f32, counts: fn(f32, f32) -> bool) -> f32 {
        self.0.iter().filter(|(other, _)| counts(bpm, *other)).map(|(_, chance)| chance).sum()
    }

    fn top(&self, admits: impl Fn(f32) -> bool, score: impl Fn(f32, f32) -> f32) -> Option<f32> {
        let admitted = self.0.iter().filter(|&&(bpm, chance)| chance > 0.01 && admits(bpm));
        let scored = admitted.map(|&(bpm, chance)| (bpm, score(bpm, chance)));
        scored.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(bpm, _)| bpm)
    }
}

/// The tempo on show while the sound goes on.
#[derive(Clone, Copy, Default)]
pub struct SteadyTempo {
    pub shown: Option<Tempo>,
    /// How far the shown tempo has gone towards being replaced: 1 replaces it.
    doubt: f32,
}

impl SteadyTempo {
    pub fn update(&mut self, odds: &Odds, elapsed_s: f32) {
        let best = odds.best().filter(|best| best.confidence >= CONFIDENCE_TO_SHOW);
        let Some(shown) = self.shown else {
            return *self = Self { shown: best, doubt: 0.0 };
        };
        let kept = odds.nearest(shown.bpm).unwrap_or(odds.tempo(shown.bpm));
        let pressure = match best {
            Some(best) if is_near(best.bpm, kept.bpm) => -1.0,
            Some(best) if is_akin(best.bpm, kept.bpm) => {
                let lead = odds.chance(best.bpm, is_near) - odds.chance(kept.bpm, is_near);
                (lead - OCTAVE_MARGIN) / OCTAVE_PATIENCE
            }
            Some(best) => (best.confidence - kept.confidence) / PATIENCE,
            None if kept.confidence < CONFIDENCE_TO_STAY => 1.0,
            None => 0.0,
        };
        let doubt = (self.doubt + pressure * elapsed_s).max(0.0);
        *self = if doubt < 1.0 {
            Self { shown: Some(kept), doubt }
        } else {
            Self { shown: best, doubt: 0.0 }
        };
    }

    /// The sound has ended, so there is no better answer to wait for.
    pub fn settle(&mut self, odds: &Odds) {
        let last = odds.last_word();
        let stays = |shown: &Tempo| last.is_some_and(|last| is_akin(last.bpm, shown.bpm));
        self.update(odds, 2.0);
        self.shown = self.shown.filter(stays).or(last);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn odds(chances: &[(f32, f32)]) -> Odds {
        Odds::new(chances.iter().copied())
    }

    #[test]
    fn half_and_double_add_up_and_the_likelier_of_them_is_given() {
        let odds = odds(&[(93.3, 0.35), (70.0, 0.25), (139.5, 0.1), (140.0, 0.2)]);
        let tempo = odds.last_word().unwrap();
        assert_eq!((tempo.bpm, (100.0 * tempo.confidence).round()), (140.0, 55.0));
    }

    #[test]
    fn a_near_tie_with_double_time_never_flickers_and_a_clear_lead_takes_over() {
        let mut steady = SteadyTempo::default();
        for turn in 0..100 {
            let slow = if turn / 10 % 2 == 0 { 0.55 } else { 0.4 };
            steady.update(&odds(&[(87.0, slow), (174.0, 0.95 - slow)]), 1.0);
            assert_eq!(steady.shown.unwrap().bpm, 87.0);
        }
        steady.update(&odds(&[(87.0, 0.1), (174.0, 0.9)]), 1.0);
        assert_eq!(steady.shown.unwrap().bpm, 174.0);
    }
}
