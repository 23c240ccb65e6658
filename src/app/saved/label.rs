//! A file's label, in the saved state.

use serde::{Deserialize, Serialize};

use crate::analysis::Verdict;
use crate::sound::{Claim, MakerLabel, Origin};

const ORIGIN_IDS: [(Origin, &str); 5] = [
    (Origin::Tag, "tag"),
    (Origin::Chunk, "chunk"),
    (Origin::Name, "name"),
    (Origin::Midi, "midi"),
    (Origin::Folder, "folder"),
];

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SavedLabel {
    key: Option<String>,
    root: Option<String>,
    key_from: Option<String>,
    key_reliability: Option<f32>,
    bpm: Option<f32>,
    bpm_from: Option<String>,
    bpm_reliability: Option<f32>,
}

fn id_of(origin: Origin) -> Option<String> {
    ORIGIN_IDS.iter().find(|known| known.0 == origin).map(|known| known.1.to_owned())
}

fn origin_of(id: &Option<String>) -> Option<Origin> {
    ORIGIN_IDS.iter().find(|known| Some(known.1) == id.as_deref()).map(|known| known.0)
}

fn with_reliability<T>(usual: Claim<T>, saved: Option<f32>) -> Claim<T> {
    let saved = saved.filter(|chance| (0.0..1.0).contains(chance));
    Claim { reliability: saved.unwrap_or(usual.reliability), ..usual }
}

impl SavedLabel {
    pub fn of(label: &MakerLabel) -> Self {
        let names = label.key.map(|claim| claim.value.labels());
        let (key, root) = names.map_or((None, None), |names| (names.key, names.root));
        Self {
            key,
            root,
            key_from: label.key.and_then(|claim| id_of(claim.origin)),
            key_reliability: label.key.map(|claim| claim.reliability),
            bpm: label.bpm.map(|claim| claim.value),
            bpm_reliability: label.bpm.map(|claim| claim.reliability),
            bpm_from: label.bpm.and_then(|claim| id_of(claim.origin)),
        }
    }

    /// Without any part that is damaged.
    pub fn label(&self, names_drums: bool) -> MakerLabel {
        let key = self.key.as_ref().and_then(|key| key.parse().ok()).map(Verdict::Key);
        let key = key.or_else(|| self.root.as_ref()?.parse().ok().map(Verdict::Note));
        let bpm = self.bpm.filter(|bpm| bpm.is_normal() && *bpm > 0.0);
        let key = origin_of(&self.key_from).zip(key).map(|(origin, key)| origin.claims_key(key));
        let bpm = origin_of(&self.bpm_from).zip(bpm).map(|(origin, bpm)| origin.claims_bpm(bpm));
        MakerLabel {
            key: key.map(|usual| with_reliability(usual, self.key_reliability)),
            bpm: bpm.map(|usual| with_reliability(usual, self.bpm_reliability)),
            names_drums,
        }
    }
}
