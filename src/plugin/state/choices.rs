//! The key that the user chose for the input's sound, and for those before it.

use crate::analysis::{History, Verdict};
use crate::plugin::audio::overrides::SoundId;

#[derive(Default)]
pub struct Choices {
    present: Option<(SoundId, Verdict)>,
    /// Each with how many answers came before its own. The newest first.
    past: Vec<(usize, Verdict)>,
}

impl Choices {
    pub fn choose(&mut self, sound: SoundId, verdict: Option<Verdict>) {
        self.present = verdict.map(|verdict| (sound, verdict));
    }

    pub fn present(&self) -> Option<(SoundId, Verdict)> {
        self.present
    }

    /// The choice for `sound`.
    pub fn follow(&mut self, sound: SoundId, a_new_sample: bool) -> Option<Verdict> {
        let (own, verdict) = self.present.take()?;
        if own.shares_choice_with(sound, a_new_sample) {
            self.present = Some((sound, verdict));
        } else if !own.is_restored {
            self.past.insert(0, (own.past_answers, verdict));
            self.past.truncate(History::CAPACITY);
        }
        self.present.map(|present| present.1)
    }

    /// For each of the history's answers.
    pub fn in_history(&self, history: &History) -> Vec<Option<Verdict>> {
        let of = |number| self.past.iter().find(|past| past.0 == number).map(|past| past.1);
        (0..history.total).rev().take(History::CAPACITY).map(of).collect()
    }
}

#[test]
fn a_restored_choice_outlasts_its_track_s_playing_but_not_a_new_sample_or_a_reset() {
    let restored = SoundId { resets: 1, past_answers: 0, is_restored: true };
    let (live, chosen) = (SoundId { is_restored: false, ..restored }, Some(Verdict::NoKey));
    for (sound, a_new_sample, expected) in [
        (restored, true, chosen),
        (live, false, chosen),
        (live, true, None),
        (SoundId { resets: 2, ..live }, false, None),
        (SoundId { past_answers: 1, ..live }, false, None),
    ] {
        let mut choices = Choices::default();
        choices.choose(restored, chosen);
        assert_eq!(choices.follow(sound, a_new_sample), expected);
    }
}
