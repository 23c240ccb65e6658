//! The input's sound, and how an undo is told from a project that opens.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};

use serde::{Deserialize, Serialize};

use super::analysis::SavedAnalysis;
use super::detail::SavedDetail;
use crate::app::input::Settings;
use crate::app::model::Model;
use crate::sound::{InputId, Sound};

/// Far more than a host has steps of undo.
const MOST_OWN_STATES: usize = 4096;

#[derive(Serialize, Deserialize)]
pub struct SavedAnswer {
    #[serde(flatten)]
    analysis: SavedAnalysis,
    #[serde(flatten)]
    detail: SavedDetail,
}

/// The fingerprint of each answer that this instance has saved, with the sound that it was of.
#[derive(Default)]
pub struct OwnStates(VecDeque<(u64, InputId)>);

impl OwnStates {
    pub fn add(&mut self, saved: &SavedAnswer, id: InputId) {
        let state = (saved.fingerprint(), id);
        if self.0.front() != Some(&state) {
            self.0.push_front(state);
            self.0.truncate(MOST_OWN_STATES);
        }
    }
}

impl SavedAnswer {
    pub fn of(sound: &Sound) -> Self {
        Self { analysis: SavedAnalysis::of(&sound.heard), detail: SavedDetail::of(sound) }
    }

    /// Hosts undo any edit by loading a state that they took earlier, which must not cost all that
    /// was heard since. A held answer is wanted as it was, though.
    pub fn load(&self, model: &mut Model, own_states: &OwnStates, settings: Settings) {
        let Some(heard) = self.analysis.reading() else { return };
        let (saved, now, fingerprint) =
            (self.detail.sound(heard), model.input.id, self.fingerprint());
        let key = saved.choices.key;
        let own =
            own_states.0.iter().find(|own| (own.0, own.1.resets) == (fingerprint, now.resets));
        let is_held = settings.hold && SavedAnalysis::of(&model.input.sound.heard) != self.analysis;
        match own.filter(|_| !is_held) {
            Some((_, then)) if then.number != now.number => return,
            Some(_) => {}
            None => {
                model.input.restore(saved);
                model.update_input(settings);
            }
        }
        model.input.correct(|choices| choices.key = key);
    }

    /// Equal for equal states, within one run of the program.
    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        serde_json::to_string(self).ok().hash(&mut hasher);
        hasher.finish()
    }
}
