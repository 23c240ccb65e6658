//! An analysed file, in the saved state.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::analysis::SavedAnalysis;
use super::detail::SavedDetail;
use super::label::SavedLabel;
use super::place;
use crate::analysis::Reading;
use crate::files::{FileAnalysis, printable};
use crate::library::Records;
use crate::sound::{COUNTED_BPM, Description, Folders, Identity, Instrument, Kind, Sound};

const LONGEST_TEXT_CHARS: usize = 300;

#[derive(Clone, Serialize, Deserialize)]
pub struct SavedFile {
    name: String,
    analysis: SavedAnalysis,
    warning: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<SavedLabel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    recounted: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kept_bpm: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<SavedDetail>,
    /// Its `SoundId`, and its `Place`.
    sound: Option<String>,
    place: Option<String>,
    duration_s: Option<f64>,
    /// The whole path and the length, which earlier releases saved.
    #[serde(skip_serializing)]
    path: Option<(String, f64)>,
    kind: Option<String>,
    instrument: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    midi: Option<bool>,
}

impl SavedFile {
    pub fn of(file: &Sound, with_chords: bool, records: &Records) -> Self {
        let choices_alone = Sound { choices: file.choices, ..Sound::default() };
        let detail = SavedDetail::of(if with_chords { file } else { &choices_alone });
        // The format has a counted tempo in the heard one's place.
        let counted = file.choices.bpm.and_then(|bpm| file.heard.tempo?.counted_near(bpm));
        let tempo = counted.or(file.heard.tempo);
        let label = SavedLabel::of(&file.label);
        Self {
            name: file.name().unwrap_or_default().to_owned(),
            analysis: SavedAnalysis::of(&Reading { tempo, ..file.heard }),
            warning: file.warning.clone(),
            label: Some(label).filter(|label| *label != SavedLabel::default()),
            recounted: counted.map(|_| true),
            kept_bpm: file.choices.kept_bpm,
            detail: Some(detail).filter(|detail| *detail != SavedDetail::default()),
            sound: file.id.map(|id| id.to_string()),
            place: place::saved(file.path(), file.unknown_place, records),
            duration_s: Some(file.duration_s),
            path: None,
            kind: file.kind.map(|kind| kind.id().to_owned()),
            instrument: file.instrument.map(|instrument| instrument.id().to_owned()),
            midi: file.is_midi.then_some(true),
        }
    }

    /// A state without a kind gets it from the file's name and what was heard.
    fn description(
        &self,
        path: Option<&Path>,
        duration_s: Option<f64>,
        heard: Reading,
    ) -> Description {
        let (path, duration_s) =
            (path.unwrap_or(Path::new(&self.name)), duration_s.unwrap_or(heard.heard_s.into()));
        let file = FileAnalysis { reading: heard, duration_s, ..FileAnalysis::default() };
        let read = Description::of(Some(path), &file, &Folders::by_name_alone());
        let label = self.label.clone().unwrap_or_default().label(read.label.names_drums);
        match Kind::ALL.into_iter().find(|kind| Some(kind.id()) == self.kind.as_deref()) {
            None => Description { label, ..read },
            kind => Description {
                label,
                kind,
                instrument: self.instrument.as_deref().and_then(Instrument::from_id),
            },
        }
    }

    /// If it is among the `known` ones, it gets its chords from there, where none are left out.
    pub fn sound<'a>(
        &self,
        mut known: impl Iterator<Item = &'a Arc<Sound>>,
        records: &Records,
    ) -> Option<Sound> {
        let shown =
            |text: &String| printable(&text.chars().take(LONGEST_TEXT_CHARS).collect::<String>());
        let (heard, name) = (self.analysis.reading()?, shown(&self.name));
        let (found, unknown_place) = place::found(self.place.as_deref(), records);
        let (path, duration_s) = match &self.path {
            Some((path, duration_s)) => (Some(Path::new(path)), Some(*duration_s)),
            None => (found, self.duration_s),
        };
        let Description { label, kind, instrument } = self.description(path, duration_s, heard);
        let mut sound = Sound {
            label,
            kind,
            instrument,
            is_midi: self.midi == Some(true),
            identity: Identity::File { name, path: path.map(Into::into) },
            unknown_place,
            id: self.sound.as_ref().and_then(|id| id.parse().ok()),
            duration_s: duration_s.unwrap_or(0.0),
            warning: self.warning.as_ref().map(shown),
            ..self.detail.clone().unwrap_or_default().sound(heard)
        };
        sound.choices.bpm = heard.tempo.filter(|_| self.recounted == Some(true)).map(|t| t.bpm);
        sound.choices.kept_bpm = self.kept_bpm.filter(|bpm| COUNTED_BPM.contains(bpm));
        let is_it = |own: &&Arc<Sound>| own.is_same(&sound) && own.heard.method == heard.method;
        if let Some(own) = known.find(is_it).filter(|own| own.chords.len() >= sound.chords.len()) {
            sound = Sound { heard, label, ..own.with_choices(sound.choices) };
        }
        Some(sound)
    }
}
