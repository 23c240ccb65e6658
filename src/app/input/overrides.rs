//! What goes before the heard answer. The audio thread has a copy, for the host's readouts.

use super::snapshot::Snapshot;
use crate::analysis::{Listen, Reading, Verdict};
use crate::sound::{Choices, Identity, InputId, ProjectPitch, Sound};

#[derive(Clone, Copy, Default)]
pub struct Overrides {
    /// A saved answer, with the number of resets that it holds for. It stands until audio answers.
    pub restored: Option<(u64, Reading)>,
    /// With the sound that it was chosen for.
    pub key: Option<(InputId, Verdict)>,
    /// It holds for later sounds with the same pulse too.
    pub bpm: Option<f32>,
    /// It only tells which transposition was advised.
    pub project: Option<ProjectPitch>,
}

impl Overrides {
    /// The present sound, without its timeline and chords. It allocates nothing.
    pub fn sound(&self, snapshot: &Snapshot, listen: Listen) -> (InputId, Sound) {
        let Snapshot { resets, answered, .. } = *snapshot;
        let restored = self.restored.filter(|saved| saved.0 == resets && !answered);
        let id =
            InputId { resets, number: snapshot.history.total, is_restored: restored.is_some() };
        // A restored answer's choice goes on when its track plays again, but not for a new sample.
        let is_own = |own: InputId| {
            own == id || listen != Listen::PerSample && id == InputId { is_restored: false, ..own }
        };
        let key = self.key.and_then(|(own, key)| match snapshot.moved_by {
            Some(semitones)
                if id == (InputId { number: own.number + 1, is_restored: false, ..own }) =>
            {
                Some(key.transposed(semitones))
            }
            _ => is_own(own).then_some(key),
        });
        let sound = Sound {
            identity: Identity::Input(id),
            heard: restored.map_or(snapshot.reading, |saved| saved.1),
            choices: Choices { key, bpm: self.bpm, kept_bpm: None },
            ..Sound::default()
        };
        (id, sound)
    }
}
