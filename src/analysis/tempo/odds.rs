//! From each candidate's chance to one tempo.

use super::answer::{Tempo, is_akin, is_near};
use super::candidates::MOST;

/// The confidence at which a tempo is given.
const LEAST_CONFIDENCE: f32 = 0.4;
/// A fraction is given only when it is this much likelier than a whole number near it.
const WHOLE_NUMBER_ODDS: f32 = 3.0;

/// Tempos, each with its chance. What is left of 1 is the chance of none of them.
pub struct Odds([(f32, f32); MOST]);

impl Odds {
    pub fn new(mut chances: impl Iterator<Item = (f32, f32)>) -> Self {
        Self(std::array::from_fn(|_| chances.next().unwrap_or_default()))
    }

    /// The answer when nothing more will be heard.
    pub fn final_answer(&self) -> Option<Tempo> {
        self.best().filter(|best| best.confidence >= LEAST_CONFIDENCE)
    }

    /// The likeliest pulse, at its likeliest speed, and then the likeliest exact figure for that.
    pub fn best(&self) -> Option<Tempo> {
        let pulse = self.top(|_| true, |bpm, _| self.chance(bpm, is_akin))?;
        let speed = self.top(|bpm| is_akin(bpm, pulse), |bpm, _| self.chance(bpm, is_near))?;
        self.nearest(speed)
    }

    pub fn nearest(&self, bpm: f32) -> Option<Tempo> {
        let odds =
            |bpm: f32, chance| if bpm.fract() == 0.0 { WHOLE_NUMBER_ODDS * chance } else { chance };
        let exact = self.top(|other| is_near(other, bpm), odds)?;
        Some(self.tempo(exact))
    }

    pub fn tempo(&self, bpm: f32) -> Tempo {
        Tempo { bpm, confidence: self.chance(bpm, is_akin).min(1.0) }
    }

    pub fn chance(&self, bpm: f32, counts: fn(f32, f32) -> bool) -> f32 {
        self.0.iter().filter(|(other, _)| counts(bpm, *other)).map(|(_, chance)| chance).sum()
    }

    fn top(&self, admits: impl Fn(f32) -> bool, score: impl Fn(f32, f32) -> f32) -> Option<f32> {
        let admitted = self.0.iter().filter(|&&(bpm, chance)| chance > 0.01 && admits(bpm));
        let scored = admitted.map(|&(bpm, chance)| (bpm, score(bpm, chance)));
        scored.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(bpm, _)| bpm)
    }
}

#[test]
fn half_and_double_add_up_and_the_likelier_of_them_is_given() {
    let odds = Odds::new([(93.3, 0.35), (70.0, 0.25), (139.5, 0.1), (140.0, 0.2)].into_iter());
    let tempo = odds.final_answer().unwrap();
    assert_eq!((tempo.bpm, (100.0 * tempo.confidence).round()), (140.0, 55.0));
}
