//! What the editor keeps while it is closed, which is the `editor` field of the saved state.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egui::Vec2;
use nice_plug::params::persist::PersistentField;
use serde::{Deserialize, Serialize};

use super::saved_analysis::SavedAnalysis;
use crate::editor::{DEFAULT_SIZE, FileResult, SMALLEST_SIZE};
use crate::files::printable;
use crate::theory::{Key, Notation};

/// Beyond this, a damaged size could ask for more video memory than there is.
pub const LARGEST_SIZE: Vec2 = Vec2::new(3840.0, 2400.0);
const NOTATION_IDS: [(Notation, &str); 3] =
    [(Notation::Names, "names"), (Notation::Camelot, "camelot"), (Notation::OpenKey, "open_key")];
const LONGEST_TEXT_CHARS: usize = 300;
const MOST_FILES: usize = 64;

/// Locks `mutex` even after a panic elsewhere, as a second panic would bring down the host.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone)]
pub struct Session {
    pub notation: Notation,
    pub project_key: Option<Key>,
    /// In points, as the user last chose it.
    pub size: Vec2,
    /// The file that was last analysed, or picked from the history.
    pub file: Option<Arc<FileResult>>,
    pub file_in_front: bool,
    /// The newest first.
    pub files: Vec<Arc<FileResult>>,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            notation: Notation::Names,
            project_key: None,
            size: DEFAULT_SIZE,
            file: None,
            file_in_front: false,
            files: Vec::new(),
        }
    }
}

impl Session {
    pub fn show_file(&mut self, file: Arc<FileResult>) {
        (self.file, self.file_in_front) = (Some(file), true);
    }

    pub fn add_file(&mut self, file: FileResult) {
        self.files.insert(0, Arc::new(file));
        self.files.truncate(MOST_FILES);
        self.show_file(self.files[0].clone());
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
    file: Option<FrontFile>,
    files: Option<Vec<SavedFile>>,
}

#[derive(Serialize, Deserialize)]
struct FrontFile {
    #[serde(flatten)]
    file: SavedFile,
    in_front: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct SavedFile {
    name: String,
    analysis: SavedAnalysis,
    warning: Option<String>,
}

impl SavedFile {
    fn of(file: &FileResult) -> Option<Self> {
        file.failure.is_none().then(|| Self {
            name: file.name.clone(),
            analysis: SavedAnalysis::of(&file.reading),
            warning: file.warning.clone(),
        })
    }

    /// The one among `known`, if it is there, since that has its timeline and its place in time.
    fn result(&self, known: &[Arc<FileResult>]) -> Option<Arc<FileResult>> {
        if let Some(file) = known.iter().find(|file| Self::of(file).as_ref() == Some(self)) {
            return Some(file.clone());
        }
        let tame =
            |text: &String| printable(&text.chars().take(LONGEST_TEXT_CHARS).collect::<String>());
        Some(Arc::new(FileResult {
            name: tame(&self.name),
            reading: self.analysis.reading()?,
            warning: self.warning.as_ref().map(tame),
            ..FileResult::default()
        }))
    }
}

impl PersistentField<'_, SavedSession> for SharedSession {
    fn set(&self, saved: SavedSession) {
        let notation = NOTATION_IDS.iter().find(|(_, id)| saved.notation.as_deref() == Some(id));
        let front = saved.file.as_ref().map(|front| &front.file);
        let files = saved.files.unwrap_or_else(|| front.cloned().into_iter().collect());
        let mut session = self.lock();
        let files = files.iter().take(MOST_FILES).filter_map(|file| file.result(&session.files));
        let files: Vec<_> = files.collect();
        *session = Session {
            notation: notation.map_or(Notation::Names, |&(notation, _)| notation),
            project_key: saved.project_key.and_then(|key| key.parse().ok()),
            size: saved.size.map_or(DEFAULT_SIZE, Vec2::from).clamp(SMALLEST_SIZE, LARGEST_SIZE),
            file: front.and_then(|file| file.result(&files)),
            file_in_front: saved.file.is_some_and(|file| file.in_front),
            files,
        };
    }

    fn map<F: Fn(&SavedSession) -> R, R>(&self, read: F) -> R {
        let session = self.lock().clone();
        let notation = NOTATION_IDS.iter().find(|(notation, _)| *notation == session.notation);
        let front = session.file.as_deref().and_then(SavedFile::of);
        read(&SavedSession {
            notation: notation.map(|&(_, id)| id.to_owned()),
            project_key: session.project_key.map(|key| key.to_string()),
            size: Some(session.size.into()),
            file: front.map(|file| FrontFile { file, in_front: session.file_in_front }),
            files: Some(session.files.iter().filter_map(|file| SavedFile::of(file)).collect()),
        })
    }
}
