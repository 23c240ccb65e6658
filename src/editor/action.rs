//! What the user can ask for.

use std::path::PathBuf;
use std::sync::Arc;

use super::layout::Zoom;
use super::scene::Playing;
use crate::analysis::{Listen, Method, Verdict};
use crate::audition::Tone;
use crate::files::SoundId;
use crate::fitted::Trial;
use crate::library::{Item, ListView};
use crate::sound::midi::Clip;
use crate::sound::{ProjectPitch, Sound};
use crate::theory::{Key, Notation};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Request(Request),
    Reset,
    Library(LibraryAction),
    SetNotation(Notation),
    SetZoom(Zoom),
    SetProjectKey(Option<Key>),
    /// For the other instances too, whichever of them set it last.
    ShareProjectKey(ProjectPitch),
    /// Gives up this track's own key.
    RejoinProject,
    /// For the sound on show. None goes back to what was heard.
    Choose(Option<Verdict>),
    /// Half or double the tempo on show.
    CountTempoAs(f32),
    /// Both the key and the tempo.
    UndoChoices,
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
    SetFileInFront(bool),
}

#[derive(Clone, Debug, PartialEq)]
pub enum LibraryAction {
    /// Its picture, or else the answer's.
    Show(bool),
    /// Shows it, with these words and no filter.
    Search(String),
    View(ListView),
    ShowRecent,
    /// These three put a row's file on show, and play or drag it fitted.
    Play(PathBuf),
    Drag(PathBuf),
    /// The one this many rows further down.
    Step(isize),
    SetFavourite(SoundId, bool),
    /// By itself, as if it were dropped.
    ShowFolder(PathBuf),
    /// These two are for the folder that shows by itself.
    KeepFolder,
    CloseFolder,
    AddFolders(Vec<PathBuf>),
    RemoveFolder(PathBuf),
    Pause(bool),
}

/// What only the window or the host can do.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Edit(Edit),
    ChooseFile,
    ChooseFolder,
    /// One for the library.
    AddFolder,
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

impl Action {
    pub fn changes_the_list(&self) -> bool {
        use LibraryAction::{Play, Step, View};
        matches!(self, Self::SetProjectKey(_) | Self::Library(View(_) | Play(_) | Step(_)))
    }
}

impl From<Request> for Action {
    fn from(request: Request) -> Self {
        Self::Request(request)
    }
}

impl From<LibraryAction> for Action {
    fn from(action: LibraryAction) -> Self {
        Self::Library(action)
    }
}
