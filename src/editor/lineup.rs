//! Which keys are offered beside the answer. While music plays, they keep their places.

use crate::analysis::Reading;
use crate::sound::LIKELY;
use crate::theory::Key;

/// A runner-up with less is not worth a listen.
const LEAST_CHANCE: f32 = 0.05;
/// While the chances move, they must pass "Likely" by the first, and that or a rival by the second.
const SURE_MARGIN: f32 = 0.07;
const MARGIN: f32 = 0.03;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lineup {
    /// Side by side, there are three. Else they are the answer and its runners-up.
    pub keys: Vec<Key>,
    pub is_side_by_side: bool,
}

pub fn is_unsure(heard: &Reading) -> bool {
    heard.answer_chance().is_some_and(|chance| chance < LIKELY)
}

impl Lineup {
    /// `before` is the last frame's, where the chances are still moving.
    pub fn of(heard: &Reading, before: Option<&Self>) -> Self {
        let (Some(answer), Some(others)) = (heard.verdict.key(), heard.runners_up()) else {
            return Self::default();
        };
        let before = before.filter(|before| !before.keys.is_empty());
        let sure = match before {
            Some(before) if before.is_side_by_side => LIKELY + SURE_MARGIN,
            Some(_) => LIKELY - SURE_MARGIN,
            None => LIKELY,
        };
        let is_side_by_side =
            heard.chord.is_none() && heard.chance().is_some_and(|chance| chance < sure);
        let shown = before.map_or(&[][..], |before| &before.keys);
        let standing = |key: &Key| {
            let place = shown.iter().position(|old| old == key);
            heard.scores[key.index()]
                + place.map_or(0.0, |place| MARGIN * (1.5 - place as f32 / 4.0))
        };
        let mut keys: Vec<_> = shown.iter().copied().chain(others.map(|other| other.0)).collect();
        keys.retain(|key| *key != answer && (is_side_by_side || standing(key) >= LEAST_CHANCE));
        keys.sort_by(|a, b| standing(b).total_cmp(&standing(a)).then(a.index().cmp(&b.index())));
        keys.dedup();
        keys.insert(0, answer);
        keys.truncate(3);
        if is_side_by_side && before.is_none() {
            keys.sort_by(|a, b| standing(b).total_cmp(&standing(a)));
        }
        Self { keys, is_side_by_side }
    }
}

#[test]
fn chances_that_waver_round_a_threshold_change_nothing_on_show() {
    let heard = |chances: [f32; 4]| {
        let verdict = crate::analysis::Verdict::Key(Key::from_index(0));
        let mut reading = Reading { verdict, ..Reading::default() };
        reading.scores[..4].copy_from_slice(&chances);
        reading
    };
    for [first, second] in [
        [[0.57, 0.3, 0.052, 0.047], [0.52, 0.3, 0.046, 0.053]],
        [[0.52, 0.2, 0.199, 0.19], [0.58, 0.198, 0.2, 0.201]],
    ] {
        let shown = Lineup::of(&heard(first), None);
        assert_eq!(Lineup::of(&heard(second), Some(&shown)), shown);
        assert_ne!(Lineup::of(&heard(second), None), shown);
        let clear = Lineup::of(&heard([0.9, 0.0, 0.0, 0.1]), Some(&shown));
        assert_eq!(
            clear,
            Lineup { keys: [0, 3].map(Key::from_index).into(), is_side_by_side: false }
        );
    }
}
