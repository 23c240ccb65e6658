//! What the editor keeps while it is closed, which is the `editor` field of the saved state.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard};

use egui::Vec2;
use nice_plug::params::persist::PersistentField;
use serde::{Deserialize, Serialize};

use super::counting::Counting;
use super::project_key::{ProjectKey, Setting};
use super::saved_detail::MOST_CHORDS;
use super::saved_file::SavedFile;
use crate::analysis::Verdict;
use crate::editor::{
    COUNTED_BPM, DEFAULT_SIZE, FileResult, LARGEST_SIZE, SMALLEST_SIZE, VOLUME_DB,
};
use crate::plugin::lock::lock;
use crate::plugin::readouts::Board;
use crate::theory::Notation;

const NOTATION_IDS: [(Notation, &str); 3] =
    [(Notation::Names, "names"), (Notation::Camelot, "camelot"), (Notation::OpenKey, "open_key")];
const MOST_FILES: usize = 64;

#[derive(Clone)]
pub struct Session {
    pub notation: Notation,
    pub counting: Counting,
    /// Of all that Keyglass plays.
    pub volume_db: i8,
    /// In points, as the user last chose it.
    pub size: Vec2,
    /// The file that was last analysed, or picked from the history.
    pub file: Option<Arc<FileResult>>,
    pub file_in_front: bool,
    /// The newest first.
    pub files: Vec<Arc<FileResult>>,
    /// Of the list, which is made anew from them.
    pub folders: Option<Arc<[PathBuf]>>,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            notation: Notation::Names,
            counting: Counting::default(),
            volume_db: 0,
            size: DEFAULT_SIZE,
            file: None,
            file_in_front: false,
            files: Vec::new(),
            folders: None,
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
        let count = |file: &mut FileResult| {
            let tempo = &mut file.reading.tempo;
            *tempo = tempo.map(|tempo| tempo.counted_near(bpm).unwrap_or(tempo));
            file.is_recounted = true;
        };
        if !self.change_shown_file(count) {
            self.counting.choose(bpm, past_answers);
        }
    }

    /// Returns whether a file is on show.
    pub fn choose_for_shown_file(&mut self, verdict: Option<Verdict>) -> bool {
        self.change_shown_file(|file| file.detail.chosen = verdict)
    }

    fn change_shown_file(&mut self, change: impl FnOnce(&mut FileResult)) -> bool {
        let Some(old) = self.file.clone().filter(|_| self.file_in_front) else { return false };
        let mut new = old.clone();
        change(Arc::make_mut(&mut new));
        // One from the list goes into the history, which is where a correction is kept.
        if !self.files.iter().any(|file| Arc::ptr_eq(file, &old)) {
            self.files.insert(0, old.clone());
            self.files.truncate(MOST_FILES);
        }
        for file in self.files.iter_mut().chain(&mut self.file).filter(|f| Arc::ptr_eq(f, &old)) {
            *file = new.clone();
        }
        true
    }
}

/// The audio thread never touches it.
#[derive(Clone)]
pub struct SharedSession {
    session: Arc<Mutex<Session>>,
    pub project_key: Arc<ProjectKey>,
    readouts: Arc<Board>,
}

impl SharedSession {
    pub fn new(project_key: ProjectKey, readouts: Arc<Board>) -> Self {
        Self { session: Arc::default(), project_key: Arc::new(project_key), readouts }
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
    volume_db: Option<i8>,
    size: Option<[f32; 2]>,
    file: Option<FrontFile>,
    files: Option<Vec<SavedFile>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    folders: Option<Vec<String>>,
}

#[derive(Serialize, Deserialize)]
struct FrontFile {
    #[serde(flatten)]
    file: SavedFile,
    in_front: bool,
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
        self.readouts.set_counted_bpm(counting.latest_bpm());
        // The front file is read first, since only its own entry is sure to have its chords.
        let front = front.and_then(|file| file.result(&session.files));
        let known: Vec<_> = front.iter().chain(&session.files).cloned().collect();
        let files = files.iter().take(MOST_FILES).filter_map(|file| file.result(&known)).collect();
        let folders = saved.folders.map(|folders| folders.into_iter().map(PathBuf::from).collect());
        // An undo must not start the search again.
        let folders = if folders == session.folders { session.folders.take() } else { folders };
        *session = Session {
            notation: notation.map_or(Notation::Names, |&(notation, _)| notation),
            counting,
            volume_db: saved.volume_db.filter(|db| VOLUME_DB.contains(db)).unwrap_or(0),
            size: saved.size.map_or(DEFAULT_SIZE, Vec2::from).clamp(SMALLEST_SIZE, LARGEST_SIZE),
            file: front,
            file_in_front: saved.file.is_some_and(|file| file.in_front),
            files,
            folders,
        };
    }

    fn map<F: Fn(&SavedSession) -> R, R>(&self, read: F) -> R {
        let (session, project) = (self.lock().clone(), self.project_key.setting());
        let notation = NOTATION_IDS.iter().find(|(notation, _)| *notation == session.notation);
        let front = session.file.as_deref().and_then(|file| SavedFile::of(file, true));
        // The others share one sound's room for chords, the newest first.
        let mut room = MOST_CHORDS;
        let files = session.files.iter().filter_map(|file| {
            let is_front = session.file.as_ref().is_some_and(|front| Arc::ptr_eq(front, file));
            let left = room.checked_sub(file.detail.chords.len()).filter(|_| !is_front);
            room = left.unwrap_or(room);
            SavedFile::of(file, left.is_some())
        });
        read(&SavedSession {
            notation: notation.map(|&(_, id)| id.to_owned()),
            project_key: project.key.map(|key| key.to_string()),
            leads_project: Some(project.leads),
            counted_bpm: session.counting.latest_bpm(),
            volume_db: Some(session.volume_db),
            size: Some(session.size.into()),
            file: front.map(|file| FrontFile { file, in_front: session.file_in_front }),
            files: Some(files.collect()),
            folders: session
                .folders
                .as_ref()
                .map(|folders| folders.iter().map(|path| path.to_string_lossy().into()).collect()),
        })
    }
}
