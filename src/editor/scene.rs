//! What goes into the editor, and what comes out.

use std::path::PathBuf;
use std::sync::Arc;

use crate::analysis::{ChordSpan, History, HostBars, Listen, Method, Reading, Segment, Verdict};
use crate::audition::Tone;
use crate::files::labels::MakerLabel;
use crate::files::midi::Clip;
use crate::theory::{HeardChord, Key, Notation, Scale};

/// What is known of a sound beside its reading.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Detail {
    /// The key or note that the user settled on.
    pub chosen: Option<Verdict>,
    pub timeline: Vec<Segment>,
    pub chords: Vec<ChordSpan>,
    pub bars: HostBars,
}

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

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FileResult {
    pub name: String,
    /// None in a project from before files could be played.
    pub path: Option<PathBuf>,
    pub duration_s: f64,
    pub reading: Reading,
    pub detail: Detail,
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
            .map_or(heard, |chosen| Reading { chord: None, ..with_answer(heard, chosen) })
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

/// Another answer has a plain scale, and is not one chord.
pub fn with_answer(heard: Reading, verdict: Verdict) -> Reading {
    let scale = verdict.key().map(|key| Scale::plain(key.mode));
    if verdict == heard.verdict { heard } else { Reading { verdict, scale, chord: None, ..heard } }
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
    /// The window's size, in points.
    Resize(egui::Vec2),
}
