//! What goes into the editor, and what comes out.

use std::path::PathBuf;
use std::sync::Arc;

use crate::analysis::{ChordSpan, History, Listen, Method, Reading, Segment, Tempo};
use crate::files::labels::MakerLabel;
use crate::theory::{HeardChord, Key, Notation};

#[derive(Clone, Default)]
pub struct Scene {
    /// The answer for the plugin's input.
    pub input: Reading,
    pub input_timeline: Vec<Segment>,
    pub input_chords: Vec<ChordSpan>,
    /// The one that sounds now.
    pub input_chord: Option<HeardChord>,
    pub history: History,
    /// Whether `input` comes from the saved project.
    pub restored: bool,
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
    /// Whether a file is being dragged over the window.
    pub file_hovers: bool,
    /// What came of saving a file.
    pub notice: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FileResult {
    pub name: String,
    pub reading: Reading,
    pub timeline: Vec<Segment>,
    pub chords: Vec<ChordSpan>,
    pub label: MakerLabel,
    /// Whether the user has halved or doubled its tempo, which then goes before the label's.
    pub is_recounted: bool,
    pub warning: Option<String>,
    /// Why there is no reading.
    pub failure: Option<String>,
    /// How many of the input's answers had gone into the history before it.
    pub after_answers: usize,
}

impl FileResult {
    pub fn failed(name: String, cause: String) -> Self {
        Self { name, failure: Some(cause), ..Self::default() }
    }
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

    /// What every view draws.
    pub fn reading(&self) -> Reading {
        self.shown_file().map_or(self.input, |file| file.reading)
    }

    pub fn timeline(&self) -> &[Segment] {
        self.shown_file().map_or(&self.input_timeline, |file| &file.timeline)
    }

    pub fn chord_spans(&self) -> &[ChordSpan] {
        self.shown_file().map_or(&self.input_chords, |file| &file.chords)
    }

    /// The chord that sounds now, or that the whole sound is.
    pub fn playing_chord(&self) -> Option<HeardChord> {
        let is_live =
            self.shown_file().is_none() && self.meter > 0.0 && !self.hold && !self.bypassed;
        self.reading().chord.or(self.input_chord.filter(|_| is_live))
    }
}

/// Chords to save.
#[derive(Clone, Debug, PartialEq)]
pub struct Midi {
    /// A file's name, without its extension.
    pub name: String,
    pub chords: Vec<ChordSpan>,
    pub tempo: Option<Tempo>,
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
    /// Half or double the tempo on show.
    CountTempoAs(f32),
    SaveMidi(Midi),
    ChooseFile,
    /// Analyses the paths that are on the clipboard.
    Paste,
    AnalyseFiles(Vec<PathBuf>),
    CancelFiles,
    ShowFile(Arc<FileResult>),
    SetFileInFront(bool),
    /// The window's size, in points.
    Resize(egui::Vec2),
}
