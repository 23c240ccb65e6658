//! Keeps the tempo on show, and its question mark, from flickering.

use super::answer::{SURE, Tempo, is_akin, is_near};
use super::odds::Odds;

/// While the sound goes on it can wait for more, and once shown it stays down to less.
const CONFIDENCE_TO_SHOW: f32 = 0.5;
const CONFIDENCE_TO_STAY: f32 = 0.2;
/// The lead in chance, times seconds, at which another tempo takes over.
const LEAD_TO_SWITCH: f32 = 0.3;
/// And at which half or double does, where a lead under [`OCTAVE_MARGIN`] counts for nothing.
const OCTAVE_LEAD_TO_SWITCH: f32 = 0.4;
const OCTAVE_MARGIN: f32 = 0.2;
/// The confidence over [`SURE`], times seconds, that takes the question mark away. As much under it
/// brings the mark back.
const TRUST: f32 = 0.8;

/// The tempo on show while the sound goes on.
#[derive(Clone, Copy, Default)]
pub struct SteadyTempo {
    pub shown: Option<Tempo>,
    /// How far the shown tempo has gone towards being replaced: 1 replaces it.
    doubt: f32,
    /// From 0 to [`TRUST`].
    trust: f32,
}

impl SteadyTempo {
    fn newly(tempo: Option<Tempo>) -> Self {
        Self { shown: tempo.map(|tempo| held(tempo, false)), ..Self::default() }
    }

    pub fn update(&mut self, odds: &Odds, elapsed_s: f32) {
        let best = odds.best().filter(|best| best.confidence >= CONFIDENCE_TO_SHOW);
        let Some(shown) = self.shown else {
            return *self = Self::newly(best);
        };
        let kept = odds.nearest(shown.bpm).unwrap_or(odds.tempo(shown.bpm));
        let pressure = match best {
            Some(best) if is_near(best.bpm, kept.bpm) => -1.0,
            Some(best) if is_akin(best.bpm, kept.bpm) => {
                let lead = odds.chance(best.bpm, is_near) - odds.chance(kept.bpm, is_near);
                (lead - OCTAVE_MARGIN) / OCTAVE_LEAD_TO_SWITCH
            }
            Some(best) => (best.confidence - kept.confidence) / LEAD_TO_SWITCH,
            None if kept.confidence < CONFIDENCE_TO_STAY => 1.0,
            None => 0.0,
        };
        let doubt = (self.doubt + pressure * elapsed_s).max(0.0);
        if doubt >= 1.0 && !best.is_some_and(|best| is_akin(best.bpm, kept.bpm)) {
            return *self = Self::newly(best);
        }
        let (tempo, doubt) =
            best.filter(|_| doubt >= 1.0).map_or((kept, doubt), |best| (best, 0.0));
        let trust = (self.trust + (tempo.confidence - SURE) * elapsed_s).clamp(0.0, TRUST);
        let is_sure = if shown.is_sure() { trust > 0.0 } else { trust == TRUST };
        *self = Self { shown: Some(held(tempo, is_sure)), doubt, trust };
    }

    /// The sound has ended, so there is no better answer to wait for.
    pub fn settle(&mut self, odds: &Odds) {
        let last = odds.final_answer();
        let stays = |shown: &Tempo| last.is_some_and(|last| is_akin(last.bpm, shown.bpm));
        self.update(odds, 2.0);
        self.shown = self.shown.filter(stays).map(|shown| odds.tempo(shown.bpm)).or(last);
        self.trust = if self.shown.is_some_and(Tempo::is_sure) { TRUST } else { 0.0 };
    }
}

/// With its confidence on that side of the line.
fn held(tempo: Tempo, is_sure: bool) -> Tempo {
    let (least, most) = if is_sure { (SURE, 1.0) } else { (0.0, SURE - 0.01) };
    Tempo { confidence: tempo.confidence.clamp(least, most), ..tempo }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn odds(chances: &[(f32, f32)]) -> Odds {
        Odds::new(chances.iter().copied())
    }

    #[test]
    fn a_tempo_is_sure_only_once_it_has_held_and_then_stays_so_through_a_dip() {
        let mut steady = SteadyTempo::default();
        let mut hear = |bpm, chance, seconds: usize| {
            let mut update = |_| {
                steady.update(&odds(&[(bpm, chance)]), 0.5);
                steady.shown.unwrap().is_sure()
            };
            (0..2 * seconds).map(&mut update).collect::<Vec<_>>()
        };
        assert!(!hear(112.0, 0.85, 3).contains(&true));
        assert_eq!(hear(140.0, 0.99, 4).last(), Some(&true));
        assert!(!hear(140.0, 0.45, 3).contains(&false));
        assert_eq!(hear(140.0, 0.3, 4).last(), Some(&false));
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
