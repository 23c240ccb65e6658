//! One line of the user's data. Every later release must read these as they are.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::analysis::Verdict;
use crate::sound::{COUNTED_BPM, Choices, Likeness};

/// A `sound` is a `SoundId`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "what", rename_all = "snake_case")]
pub enum Change {
    Key {
        sound: String,
        #[serde(flatten)]
        key: KeyChoice,
    },
    Tempo {
        sound: String,
        #[serde(flatten)]
        tempo: TempoChoice,
    },
    Favourite {
        sound: String,
        is_set: bool,
    },
    /// Choices that came with a project. They count only where the user has made none here.
    FromProject {
        sound: Option<String>,
        likeness: Likeness,
        #[serde(flatten)]
        key: KeyChoice,
        #[serde(flatten)]
        tempo: TempoChoice,
    },
    Folder {
        path: StoredPath,
        is_kept: bool,
    },
    /// A path that some project refers to by its `Place`.
    Place {
        place: String,
        path: StoredPath,
    },
}

/// With neither, the user has gone back to what was heard.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeyChoice {
    key: Option<String>,
    note: Option<String>,
}

impl KeyChoice {
    pub fn of(choices: Choices) -> Self {
        let names = choices.key.unwrap_or_default().labels();
        Self { note: names.root.filter(|_| names.key.is_none()), key: names.key }
    }

    pub fn verdict(&self) -> Option<Verdict> {
        let key = self.key.as_ref().and_then(|key| key.parse().ok()).map(Verdict::Key);
        key.or_else(|| self.note.as_ref()?.parse().ok().map(Verdict::Note))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TempoChoice {
    counted_bpm: Option<f32>,
    kept_bpm: Option<f32>,
}

impl TempoChoice {
    pub fn of(choices: Choices) -> Self {
        Self { counted_bpm: choices.bpm, kept_bpm: choices.kept_bpm }
    }

    pub fn with_key(self, key: Option<Verdict>) -> Choices {
        let [bpm, kept_bpm] = [self.counted_bpm, self.kept_bpm]
            .map(|bpm| bpm.filter(|bpm| COUNTED_BPM.contains(bpm)));
        Choices { key, bpm, kept_bpm }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum StoredPath {
    Text(String),
    /// It is not Unicode.
    Raw(OsString),
}

impl StoredPath {
    pub fn of(path: &Path) -> Self {
        path.to_str().map_or_else(|| Self::Raw(path.into()), |text| Self::Text(text.to_owned()))
    }

    pub fn path(&self) -> PathBuf {
        match self {
            Self::Text(text) => text.into(),
            Self::Raw(raw) => raw.into(),
        }
    }
}
