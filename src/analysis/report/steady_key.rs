//! Keeps the shown key and its scale from flickering.

use crate::analysis::{Reading, Verdict};
use crate::theory::Scale;

/// How long another sort of answer (a note, a key, drums) must last before it is shown.
const OTHER_SORT_S: f32 = 0.6;
/// And another scale on the same tonic.
const OTHER_SCALE_S: f32 = 1.5;

#[derive(Clone, Copy, Default)]
pub struct SteadyKey {
    shown: Verdict,
    /// How far the shown answer has gone towards being replaced: 1 replaces it.
    doubt: f32,
    scale: Option<Scale>,
    other_scale_s: f32,
}

impl SteadyKey {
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
            let plain = estimate.scale.map(|scale| Scale::plain(scale.mode()));
            *self = Self { shown: estimate.verdict, scale: plain, ..Self::default() };
        }
        let has_other_scale = estimate.verdict == self.shown && estimate.scale != self.scale;
        self.other_scale_s = if has_other_scale { self.other_scale_s + elapsed_s } else { 0.0 };
        if self.other_scale_s >= OTHER_SCALE_S {
            (self.scale, self.other_scale_s) = (estimate.scale, 0.0);
        }
        self.shown
    }

    /// The scale of the shown key.
    pub fn scale(&self) -> Option<Scale> {
        self.scale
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
        let mut steady = SteadyKey::default();
        for turn in 0..100 {
            let shown = steady.update(&leading(turn / 3 % 2, 0.04), 0.5, 0.1);
            assert_eq!(shown, Verdict::Key(Key::from_index(0)));
        }
        assert_eq!(steady.update(&leading(5, 0.3), 0.5, 0.1), Verdict::Key(Key::from_index(5)));
    }

    #[test]
    fn a_scale_must_last_to_be_shown_and_goes_with_its_key() {
        let mut steady = SteadyKey::default();
        let mut hear = |index: usize, scale: Scale| {
            steady.update(&Reading { scale: Some(scale), ..leading(index, 0.5) }, 0.5, 0.1);
            steady.scale().unwrap()
        };
        for scale in [Scale::Lydian, Scale::Major].repeat(5) {
            assert_eq!(hear(0, scale), Scale::Major);
        }
        assert_eq!([(); 3].map(|()| hear(0, Scale::Lydian))[2], Scale::Lydian);
        assert_eq!(hear(12, Scale::Dorian), Scale::Minor);
    }
}
