//! What a file's name says that is no longer true once it has been moved.

use super::analysed::Sound;
use super::label::{Name, Origin};
use crate::theory::PitchClass;

#[derive(Clone, Debug, PartialEq)]
pub struct OldLabels {
    root: Option<PitchClass>,
    tempos: Vec<f32>,
}

impl OldLabels {
    pub fn of(sound: &Sound) -> Self {
        let named = sound.label.key.filter(|claim| claim.origin == Origin::Name);
        let tempos =
            [sound.label.bpm.map(|claim| claim.value), sound.heard.tempo.map(|tempo| tempo.bpm)];
        Self {
            root: named.and_then(|claim| claim.value.root()),
            tempos: tempos.into_iter().flatten().collect(),
        }
    }

    pub fn taken_from(&self, stem: &str) -> String {
        Name::of_folder(stem).without_labels(self.root, &self.tempos)
    }
}
