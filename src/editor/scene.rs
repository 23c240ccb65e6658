//! All that the editor draws.

use std::sync::{Arc, LazyLock};

use super::layout::Zoom;
use crate::analysis::{Listen, Method, Reading};
use crate::audition::Tone;
use crate::files::Waveform;
use crate::fitted::{Plan, Target, Trial};
use crate::library::{Item, ListView, Records, Rows, Stage};
use crate::sound::{Project, ProjectPitch, Sound};
use crate::theory::{HeardChord, Key, Notation};

#[derive(Clone, Default)]
pub struct Scene {
    /// What plays through the plugin, and the chord that sounds there now.
    pub input: Arc<Sound>,
    pub input_chord: Option<HeardChord>,
    /// Whether the song has played for a while with no sound on this track.
    pub has_rolled_in_silence: bool,
    /// What the voice sounds.
    pub pressed: Option<Tone>,
    /// How the file on show is being played.
    pub playing: Option<Playing>,
    /// These three are of the file on show too.
    pub playhead_s: Option<f64>,
    pub trial: Trial,
    pub waveform: Option<Arc<Waveform>>,
    /// For a drag.
    pub is_making_a_file: bool,
    pub volume_db: i8,
    /// 0 for silence to 1 for full scale.
    pub meter: f32,
    pub method: Method,
    pub listen: Listen,
    pub hold: bool,
    pub bypassed: bool,
    pub notation: Notation,
    pub project_key: Option<Key>,
    /// Its tuning.
    pub project_cents: f32,
    /// Whether the host's other instances share a different one.
    pub project_key_is_apart: bool,
    pub host_bpm: Option<f32>,
    /// The file that was last analysed, or picked from the history.
    pub file: Option<Item>,
    /// Whether it is shown in place of the input.
    pub file_in_front: bool,
    /// The newest first.
    pub history: Vec<Item>,
    pub progress: Option<Progress>,
    /// None while the answer's picture is shown.
    pub listing: Option<Listing>,
    /// What is wrong with the user's data.
    pub problem: Option<String>,
    pub zoom: Zoom,
    /// Whether a file is being dragged over the window.
    pub file_hovers: bool,
    /// What came of an action, such as why nothing can be heard.
    pub notice: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Playing {
    AsItIs,
    /// In the project's key and tempo.
    Fitted,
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

#[derive(Clone, Default)]
pub struct Listing {
    pub rows: Arc<Rows>,
    pub view: ListView,
    pub stage: Stage,
    /// The names of the folders that were not found.
    pub missing: Vec<String>,
    pub is_full: bool,
    /// Among the rows.
    pub selected: Option<usize>,
    /// It changes each time that the selected row must come into sight.
    pub steps: u32,
    /// None for the whole library.
    pub dropped: Option<Dropped>,
    pub records: Arc<Records>,
}

/// Folders that show by themselves.
#[derive(Clone, Debug, PartialEq)]
pub struct Dropped {
    pub name: String,
    /// Whether they are in the library.
    pub is_kept: bool,
}

impl Scene {
    pub fn shown_file(&self) -> Option<&Item> {
        self.file.as_ref().filter(|_| self.file_in_front)
    }

    /// The one on show. It is empty for a file that could not be read.
    pub fn sound(&self) -> &Sound {
        static EMPTY: LazyLock<Sound> = LazyLock::new(Sound::default);
        match self.shown_file() {
            None => &self.input,
            Some(Item::Sound(file)) => file,
            Some(Item::Unreadable(_)) => &EMPTY,
        }
    }

    /// What the views draw.
    pub fn reading(&self) -> Reading {
        self.sound().heard_or_chosen()
    }

    pub fn is_chosen(&self) -> bool {
        self.sound().choices.key.is_some()
    }

    pub fn project(&self) -> Option<Project> {
        let pitch = ProjectPitch { key: self.project_key?, cents: self.project_cents };
        Some(Project { pitch, bpm: self.host_bpm })
    }

    pub fn target(&self) -> Target {
        Target { pitch: self.project().map(|project| project.pitch), bpm: self.host_bpm }
    }

    /// What fits the file on show, with what is being tried.
    pub fn plan(&self) -> Option<Plan> {
        Plan::of(self.sound(), self.target(), self.trial)
    }

    /// Whether the answer may change at any moment.
    pub fn is_live(&self) -> bool {
        self.shown_file().is_none() && self.meter > 0.0 && !self.hold && !self.bypassed
    }

    /// The chord that sounds now, or that the whole sound is.
    pub fn playing_chord(&self) -> Option<HeardChord> {
        self.sound().heard.chord.or(self.input_chord.filter(|_| self.is_live()))
    }
}
