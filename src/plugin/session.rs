//! What the editor keeps while it is closed, which is the `editor` field of the saved state.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egui::Vec2;
use nice_plug::params::persist::PersistentField;
use serde::{Deserialize, Serialize};

use super::saved_analysis::SavedAnalysis;
use crate::editor::{DEFAULT_SIZE, FileState, SMALLEST_SIZE};
use crate::files::printable;
use crate::theory::{Key, Notation};

/// Beyond this, a damaged size could ask for more video memory than there is.
pub const LARGEST_SIZE: Vec2 = Vec2::new(3840.0, 2400.0);
const NOTATION_IDS: [(Notation, &str); 3] =
    [(Notation::Names, "names"), (Notation::Camelot, "camelot"), (Notation::OpenKey, "open_key")];
const LONGEST_TEXT_CHARS: usize = 300;

/// Locks `mutex` even after a panic elsewhere, as a second panic would bring down the host.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone)]
pub struct Session {
    pub notation: Notation,
    pub project_key: Option<Key>,
    pub size: Vec2,
    pub file: FileState,
    pub file_in_front: bool,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            notation: Notation::Names,
            project_key: None,
            size: DEFAULT_SIZE,
            file: FileState::None,
            file_in_front: false,
        }
    }
}

/// The audio thread never touches it.
#[derive(Clone, Default)]
pub struct SharedSession(Arc<Mutex<Session>>);

impl SharedSession {
    pub fn lock(&self) -> MutexGuard<'_, Session> {
        lock(&self.0)
    }
}

#[derive(Serialize, Deserialize)]
pub struct SavedSession {
    notation: Option<String>,
    project_key: Option<String>,
    size: Option<[f32; 2]>,
    file: Option<SavedFile>,
}

#[derive(Serialize, Deserialize)]
struct SavedFile {
    name: String,
    analysis: SavedAnalysis,
    warning: Option<String>,
    in_front: bool,
}

impl SavedFile {
    fn of(session: &Session) -> Option<Self> {
        let FileState::Done { name, reading, warning, .. } = session.file.clone() else {
            return None;
        };
        Some(Self {
            name,
            analysis: SavedAnalysis::of(&reading),
            warning,
            in_front: session.file_in_front,
        })
    }

    fn state(&self) -> Option<FileState> {
        let tame =
            |text: &String| printable(&text.chars().take(LONGEST_TEXT_CHARS).collect::<String>());
        Some(FileState::Done {
            name: tame(&self.name),
            reading: self.analysis.reading()?,
            timeline: Box::default(),
            warning: self.warning.as_ref().map(tame),
        })
    }
}

impl PersistentField<'_, SavedSession> for SharedSession {
    fn set(&self, saved: SavedSession) {
        let notation = NOTATION_IDS.iter().find(|(_, id)| saved.notation.as_deref() == Some(id));
        *self.lock() = Session {
            notation: notation.map_or(Notation::Names, |&(notation, _)| notation),
            project_key: saved.project_key.and_then(|key| key.parse().ok()),
            size: saved.size.map_or(DEFAULT_SIZE, Vec2::from).clamp(SMALLEST_SIZE, LARGEST_SIZE),
            file: saved.file.as_ref().and_then(SavedFile::state).unwrap_or_default(),
            file_in_front: saved.file.is_some_and(|file| file.in_front),
        };
    }

    fn map<F: Fn(&SavedSession) -> R, R>(&self, read: F) -> R {
        let session = self.lock().clone();
        let notation = NOTATION_IDS.iter().find(|(notation, _)| *notation == session.notation);
        read(&SavedSession {
            notation: notation.map(|&(_, id)| id.to_owned()),
            project_key: session.project_key.map(|key| key.to_string()),
            size: Some(session.size.into()),
            file: SavedFile::of(&session),
        })
    }
}
