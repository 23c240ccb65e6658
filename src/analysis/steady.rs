//! Keeps the shown answer from flickering.

use super::{Reading, Verdict};

/// How long another sort of answer (a note, a key, drums) must last before it is shown.
const OTHER_SORT_S: f32 = 0.6;

#[derive(Clone, Copy, Default)]
pub struct Steadier {
    shown: Verdict,
    /// How far the shown answer has gone towards being replaced: 1 replaces it.
    doubt: f32,
}

impl Steadier {
    /// Takes a fresh estimate, `elapsed_s` after the last, and returns the verdict to show.
    ///
    /// Another key takes over when its lead, summed over time, comes to `patience` score-seconds.
    pub fn update(&mut self, estimate: &Reading, elapsed_s: f32, patience: f32) -> Verdict {
        self.doubt = match (self.shown, estimate.verdict) {
            (shown, new) if shown == new => 0.0,
            (shown, _) if !shown.is_answer() => 1.0,
            (Verdict::Key(shown), Verdict::Key(new)) => {
                let lead = estimate.scores[new.index()] - estimate.scores[shown.index()];
                self.doubt + lead * elapsed_s / patience
            }
            _ => self.doubt + elapsed_s / OTHER_SORT_S,
        };
        if self.doubt >= 1.0 {
            *self = Self { shown: estimate.verdict, doubt: 0.0 };
        }
        self.shown
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::Key;

    fn leading(index: usize, lead: f32) -> Reading {
        let mut scores = [0.3; Key::COUNT];
        scores[index] += lead;
        Reading { verdict: Verdict::Key(Key::from_index(index)), scores, ..Reading::default() }
    }

    #[test]
    fn a_near_tie_keeps_the_first_key_and_a_clear_lead_takes_over() {
        let mut steadier = Steadier::default();
        for turn in 0..100 {
            let shown = steadier.update(&leading(turn / 3 % 2, 0.04), 0.5, 0.1);
            assert_eq!(shown, Verdict::Key(Key::from_index(0)));
        }
        assert_eq!(steadier.update(&leading(5, 0.3), 0.5, 0.1), Verdict::Key(Key::from_index(5)));
    }
}
