//! What goes before the heard answer. The audio thread needs it for the host's readouts.

use crate::analysis::{Reading, Verdict};
use crate::plugin::readouts::Summary;

/// Tells one of the input's sounds from the next.
#[derive(Clone, Copy, PartialEq)]
pub struct SoundId {
    pub resets: u64,
    pub past_answers: usize,
    /// Whether it is the answer of a loaded state.
    pub is_restored: bool,
}

impl SoundId {
    /// A restored answer's choice goes on when its track plays again, but not for `a_new_sample`.
    pub fn shares_choice_with(self, later: Self, a_new_sample: bool) -> bool {
        later == self || !a_new_sample && later == Self { is_restored: false, ..self }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Overrides {
    /// A saved answer, with the number of resets that it holds for.
    pub restored: Option<(u64, Reading)>,
    pub choice: Option<(SoundId, Verdict)>,
}

impl Overrides {
    /// `live` is the sound that was `heard`, which may not have been `answered` yet.
    pub fn summary(
        &self,
        heard: &Reading,
        live: SoundId,
        answered: bool,
        a_new_sample: bool,
    ) -> Summary {
        let restored = self.restored.as_ref().filter(|saved| saved.0 == live.resets && !answered);
        let sound = SoundId { is_restored: restored.is_some(), ..live };
        let choice = self.choice.filter(|choice| choice.0.shares_choice_with(sound, a_new_sample));
        Summary::of_track(restored.map_or(heard, |saved| &saved.1), choice.map(|choice| choice.1))
    }
}
