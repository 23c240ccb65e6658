//! What the editor keeps while it is closed, which is the `editor` field of the saved state.

use std::sync::{Arc, Mutex, MutexGuard};

use egui::Vec2;
use nice_plug::params::persist::PersistentField;
use serde::{Deserialize, Serialize};

use super::counting::Counting;
use super::project_key::{ProjectKey, Setting};
use super::saved_analysis::SavedAnalysis;
use super::saved_label::SavedLabel;
use crate::editor::{COUNTED_BPM, DEFAULT_SIZE, FileResult, LARGEST_SIZE, SMALLEST_SIZE};
use crate::files::printable;
use crate::plugin::lock::lock;
use crate::theory::Notation;

const NOTATION_IDS: [(Notation, &str); 3] =
    [(Notation::Names, "names"), (Notation::Camelot, "camelot"), (Notation::OpenKey, "open_key")];
const LONGEST_TEXT_CHARS: usize = 300;
const MOST_FILES: usize = 64;

#[derive(Clone)]
pub struct Session {
    pub notation: Notation,
    pub counting: Counting,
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
            counting: Counting::default(),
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

    /// Halves or doubles the tempo on show. The input has had `past_answers` before its present one.
    pub fn count_tempo_as(&mut self, bpm: f32, past_answers: usize) {
        let Some(old) = self.file.clone().filter(|_| self.file_in_front) else {
            return self.counting.choose(bpm, past_answers);
        };
        let mut new = FileResult::clone(&old);
        new.reading.tempo = new.reading.tempo.map(|tempo| tempo.counted_near(bpm).unwrap_or(tempo));
        let new = Arc::new(FileResult { is_recounted: true, ..new });
        for file in self.files.iter_mut().chain(&mut self.file).filter(|f| Arc::ptr_eq(f, &old)) {
            *file = new.clone();
        }
    }
}

/// The audio thread never touches it.
#[derive(Clone)]
pub struct SharedSession {
    session: Arc<Mutex<Session>>,
    pub project_key: Arc<ProjectKey>,
}

impl SharedSession {
    pub fn new(project_key: ProjectKey) -> Self {
        Self { session: Arc::default(), project_key: Arc::new(project_key) }
    }

    pub fn lock(&self) -> MutexGuard<'_, Session> {
        lock(&self.session)
    }
}

#[derive(Serialize, Deserialize)]
pub struct SavedSession {
    notation: Option<String>,
    project_key: Option<String>,
    leads_project: Option<bool>,
    counted_bpm: Option<f32>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<SavedLabel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    recounted: Option<bool>,
    warning: Option<String>,
}

impl SavedFile {
    fn of(file: &FileResult) -> Option<Self> {
        file.failure.is_none().then(|| Self {
            name: file.name.clone(),
            analysis: SavedAnalysis::of(&file.reading),
            label: Some(SavedLabel::of(&file.label))
                .filter(|label| *label != SavedLabel::default()),
            recounted: file.is_recounted.then_some(true),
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
            label: self.label.as_ref().map(SavedLabel::label).unwrap_or_default(),
            is_recounted: self.recounted == Some(true),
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
        let key = saved.project_key.and_then(|key| key.parse().ok());
        let leads = key.is_some() && saved.leads_project == Some(true);
        self.project_key.load(Setting { key, leads });
        let mut session = self.lock();
        let mut counting = std::mem::take(&mut session.counting);
        if counting.latest_bpm() != saved.counted_bpm {
            counting = Counting::default();
            let bpm = saved.counted_bpm.filter(|bpm| COUNTED_BPM.contains(bpm));
            bpm.into_iter().for_each(|bpm| counting.choose(bpm, 0));
        }
        let files = files.iter().take(MOST_FILES).filter_map(|file| file.result(&session.files));
        let files: Vec<_> = files.collect();
        *session = Session {
            notation: notation.map_or(Notation::Names, |&(notation, _)| notation),
            counting,
            size: saved.size.map_or(DEFAULT_SIZE, Vec2::from).clamp(SMALLEST_SIZE, LARGEST_SIZE),
            file: front.and_then(|file| file.result(&files)),
            file_in_front: saved.file.is_some_and(|file| file.in_front),
            files,
        };
    }

    fn map<F: Fn(&SavedSession) -> R, R>(&self, read: F) -> R {
        let (session, project) = (self.lock().clone(), self.project_key.setting());
        let notation = NOTATION_IDS.iter().find(|(notation, _)| *notation == session.notation);
        let front = session.file.as_deref().and_then(SavedFile::of);
        read(&SavedSession {
            notation: notation.map(|&(_, id)| id.to_owned()),
            project_key: project.key.map(|key| key.to_string()),
            leads_project: Some(project.leads),
            counted_bpm: session.counting.latest_bpm(),
            size: Some(session.size.into()),
            file: front.map(|file| FrontFile { file, in_front: session.file_in_front }),
            files: Some(session.files.iter().filter_map(|file| SavedFile::of(file)).collect()),
        })
    }
}
