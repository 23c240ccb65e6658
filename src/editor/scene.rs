//! What goes into the editor, and what comes out.

use std::path::PathBuf;
use std::sync::Arc;

use super::file_result::{Detail, FileResult};
use super::listing::{ListView, ListedFile, Listing};
use crate::analysis::{History, Listen, Method, Reading, Verdict};
use crate::audition::Tone;
use crate::files::midi::Clip;
use crate::library::Project;
use crate::theory::{HeardChord, Key, Notation};

/// What plays through the plugin.
#[derive(Clone, Default)]
pub struct Input {
    pub reading: Reading,
    pub detail: Detail,
    /// The one that sounds now.
    pub chord: Option<HeardChord>,
    pub history: History,
    /// For each of the history's answers.
    pub past_choices: Vec<Option<Verdict>>,
    /// Whether it comes from the saved project.
    pub is_restored: bool,
}

#[derive(Clone, Default)]
pub struct Scene {
    pub input: Input,
    /// Whether the song has played for a while with no sound on this track.
    pub has_rolled_in_silence: bool,
    /// What the voice sounds.
    pub pressed: Option<Tone>,
    /// How the file on show is being played.
    pub playing: Option<Playing>,
    pub volume_db: i8,
    /// 0 for silence to 1 for full scale.
    pub meter: f32,
    pub method: Method,
    pub listen: Listen,
    pub hold: bool,
    pub bypassed: bool,
    pub notation: Notation,
    pub project_key: Option<Key>,
    /// Whether the host's other instances share a different one.
    pub project_key_is_apart: bool,
    pub host_bpm: Option<f32>,
    /// The file that was last analysed, or picked from the history.
    pub file: Option<Arc<FileResult>>,
    /// Whether it is shown in place of the input.
    pub file_in_front: bool,
    /// The files of the history, the newest first.
    pub files: Vec<Arc<FileResult>>,
    pub progress: Option<Progress>,
    /// The folder that is open.
    pub listing: Option<Listing>,
    /// Whether a file is being dragged over the window.
    pub file_hovers: bool,
    /// What came of saving a file, or why nothing can be heard.
    pub notice: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Playing {
    AsItIs,
    InProjectKey,
}

/// The file that is being analysed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Progress {
    pub name: String,
    pub share: f32,
    /// Its place, from 1, among this many files.
    pub number: usize,
    pub count: usize,
}

impl Scene {
    pub fn shown_file(&self) -> Option<&FileResult> {
        self.file.as_deref().filter(|_| self.file_in_front)
    }

    pub fn project(&self) -> Option<Project> {
        Some(Project { key: self.project_key?, bpm: self.host_bpm })
    }

    /// From the sound alone.
    pub fn heard(&self) -> Reading {
        self.shown_file().map_or(self.input.reading, |file| file.reading)
    }

    pub fn detail(&self) -> &Detail {
        self.shown_file().map_or(&self.input.detail, |file| &file.detail)
    }

    /// What the views draw: what was heard, with the user's choice for its answer.
    pub fn reading(&self) -> Reading {
        let heard = self.heard();
        self.detail()
            .chosen
            .map_or(heard, |chosen| Reading { chord: None, ..heard.with_answer(chosen) })
    }

    /// Whether the answer may change at any moment.
    pub fn is_live(&self) -> bool {
        self.shown_file().is_none() && self.meter > 0.0 && !self.hold && !self.bypassed
    }

    /// The chord that sounds now, or that the whole sound is.
    pub fn playing_chord(&self) -> Option<HeardChord> {
        self.heard().chord.or(self.input.chord.filter(|_| self.is_live()))
    }
}

/// Chords to save.
#[derive(Clone, Debug, PartialEq)]
pub struct Midi {
    /// A file's name, without its extension.
    pub name: String,
    pub clip: Clip,
    pub signature: Option<Key>,
}

impl Midi {
    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        let _ = self.clip.write(self.signature, &mut bytes);
        bytes
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    SetMethod(Method),
    SetListen(Listen),
    SetHold(bool),
    Reset,
    SetNotation(Notation),
    SetProjectKey(Option<Key>),
    /// For the other instances too, whichever of them set it last.
    ShareProjectKey(Key),
    /// Gives up this track's own key.
    RejoinProject,
    /// For the sound on show. None goes back to what was heard.
    Choose(Option<Verdict>),
    Press(Tone),
    Release,
    /// None stops it.
    Play(Option<Playing>),
    SetVolume(i8),
    /// Half or double the tempo on show.
    CountTempoAs(f32),
    SaveMidi(Midi),
    DragMidi(Midi),
    ChooseFile,
    /// Analyses the paths that are on the clipboard.
    Paste,
    AnalyseFiles(Vec<PathBuf>),
    CancelFiles,
    ShowFile(Arc<FileResult>),
    SetFileInFront(bool),
    ChooseFolder,
    CancelFolder,
    ResumeFolder,
    CloseFolder,
    HideList(bool),
    ViewList(ListView),
    /// Shows it, and plays it in the project's key.
    TryFile(Arc<ListedFile>),
    DragFile(PathBuf),
    /// The window's size, in points.
    Resize(egui::Vec2),
}
