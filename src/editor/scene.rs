//! What goes into the editor, and what comes out.

use std::path::PathBuf;

use crate::analysis::{History, Listen, Method, Reading, Timeline};
use crate::theory::{Key, Notation};

#[derive(Clone, Default)]
pub struct Scene {
    /// The answer for the plugin's input.
    pub input: Reading,
    pub input_timeline: Timeline,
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
    pub file: FileState,
    /// Whether a finished file is shown in place of the input.
    pub file_in_front: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum FileState {
    #[default]
    None,
    Running {
        name: String,
        progress: f32,
    },
    Done {
        name: String,
        reading: Reading,
        timeline: Box<Timeline>,
        warning: Option<String>,
    },
    Failed {
        name: String,
        cause: String,
    },
}

impl FileState {
    pub fn is_finished(&self) -> bool {
        matches!(self, Self::Done { .. } | Self::Failed { .. })
    }
}

impl Scene {
    pub fn shown_file(&self) -> Option<&FileState> {
        (self.file_in_front && self.file.is_finished()).then_some(&self.file)
    }

    /// What every view draws.
    pub fn reading(&self) -> Reading {
        match self.shown_file() {
            Some(FileState::Done { reading, .. }) => *reading,
            Some(_) => Reading::default(),
            None => self.input,
        }
    }

    pub fn timeline(&self) -> Timeline {
        match self.shown_file() {
            Some(FileState::Done { timeline, .. }) => **timeline,
            Some(_) => Timeline::default(),
            None => self.input_timeline,
        }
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
    ChooseFile,
    AnalyseFile(PathBuf),
    CancelFile,
    SetFileInFront(bool),
}
