//! A file's label, in the saved state.

use serde::{Deserialize, Serialize};

use crate::analysis::Verdict;
use crate::sound::{MakerLabel, Origin, names_drums};

const ORIGIN_IDS: [(Origin, &str); 4] = [
    (Origin::Tag, "tag"),
    (Origin::Chunk, "chunk"),
    (Origin::Name, "name"),
    (Origin::Midi, "midi"),
];

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SavedLabel {
    key: Option<String>,
    root: Option<String>,
    key_from: Option<String>,
    bpm: Option<f32>,
    bpm_from: Option<String>,
}

fn id_of(origin: Origin) -> Option<String> {
    ORIGIN_IDS.iter().find(|known| known.0 == origin).map(|known| known.1.to_owned())
}

fn origin_of(id: &Option<String>) -> Option<Origin> {
    ORIGIN_IDS.iter().find(|known| Some(known.1) == id.as_deref()).map(|known| known.0)
}

impl SavedLabel {
    pub fn of(label: &MakerLabel) -> Self {
        let names = label.key.map(|claim| claim.value.labels());
        let (key, root) = names.map_or((None, None), |names| (names.key, names.root));
        Self {
            key,
            root,
            key_from: label.key.and_then(|claim| id_of(claim.origin)),
            bpm: label.bpm.map(|claim| claim.value),
            bpm_from: label.bpm.and_then(|claim| id_of(claim.origin)),
        }
    }

    /// Without any part that is damaged.
    pub fn label(&self, file_name: &str) -> MakerLabel {
        let key = self.key.as_ref().and_then(|key| key.parse().ok()).map(Verdict::Key);
        let key = key.or_else(|| self.root.as_ref()?.parse().ok().map(Verdict::Note));
        let bpm = self.bpm.filter(|bpm| bpm.is_normal() && *bpm > 0.0);
        MakerLabel {
            key: origin_of(&self.key_from).zip(key).map(|(origin, key)| origin.claims(key)),
            bpm: origin_of(&self.bpm_from).zip(bpm).map(|(origin, bpm)| origin.claims(bpm)),
            names_drums: names_drums(file_name),
        }
    }
}
