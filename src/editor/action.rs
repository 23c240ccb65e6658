//! What the user can ask for.

use std::path::PathBuf;
use std::sync::Arc;

use super::scene::Playing;
use crate::analysis::{Listen, Method, Verdict};
use crate::audition::Tone;
use crate::fitted::Trial;
use crate::library::{Item, ListView};
use crate::sound::midi::Clip;
use crate::sound::{ProjectPitch, Sound};
use crate::theory::{Key, Notation};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Request(Request),
    Reset,
    SetNotation(Notation),
    SetProjectKey(Option<Key>),
    /// For the other instances too, whichever of them set it last.
    ShareProjectKey(ProjectPitch),
    /// Gives up this track's own key.
    RejoinProject,
    /// For the sound on show. None goes back to what was heard.
    Choose(Option<Verdict>),
    /// Half or double the tempo on show.
    CountTempoAs(f32),
    Press(Tone),
    /// The mouse's button has gone up.
    Release,
    /// None stops it.
    Play(Option<Playing>),
    /// These three are for the file on show. The first and the last play it.
    Try(Trial),
    KeepTrial,
    /// To this many seconds into the file.
    Seek(f64),
    DragFitted(Arc<Sound>),
    SetVolume(i8),
    AnalyseFiles(Vec<PathBuf>),
    CancelFiles,
    ShowFile(Item),
    /// Shows it, and plays it fitted.
    TryFile(Item),
    SetFileInFront(bool),
    CancelFolder,
    ResumeFolder,
    CloseFolder,
    HideList(bool),
    ViewList(ListView),
}

/// What only the window or the host can do.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Edit(Edit),
    ChooseFile,
    ChooseFolder,
    /// Analyses the paths that are on the clipboard.
    Paste,
    /// With a file's name, but for its extension.
    SaveMidi(String, Clip),
    DragMidi(String, Clip),
    DragFile(PathBuf),
    /// The window's size, in points.
    Resize(egui::Vec2),
}

/// Of one of the host's parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    Method(Method),
    Listen(Listen),
    Hold(bool),
}

impl From<Request> for Action {
    fn from(request: Request) -> Self {
        Self::Request(request)
    }
}
