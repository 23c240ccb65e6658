//! All that is known of one sound.

use std::ops::RangeInclusive;
use std::path::Path;

use super::describe::Description;
use super::identity::{Identity, Place, name_of};
use super::instrument::Instrument;
use super::kind::Kind;
use super::label::{Folders, MakerLabel};
use super::likeness::Likeness;
use crate::analysis::{ChordSpan, Reading, Segment, Verdict};
use crate::files::{FileAnalysis, KeyChange, SoundId, Stamp};
#[cfg(feature = "plugin")]
use crate::{analysis::HostBars, files::DEFAULT_BPM};

/// Halving and doubling stop at these.
pub const COUNTED_BPM: RangeInclusive<f32> = 24.0..=450.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sound {
    pub identity: Identity,
    /// From the sound alone, as are the timeline and the chords.
    pub heard: Reading,
    pub timeline: Vec<Segment>,
    pub chords: Vec<ChordSpan>,
    /// The beats that it was played on: the host's, or ours for a MIDI file without a tempo.
    #[cfg(feature = "plugin")]
    pub(crate) bars: Option<Box<HostBars>>,
    /// These three are of a file. A project from before there were ids has neither id nor stamp.
    pub duration_s: f64,
    pub id: Option<SoundId>,
    pub stamp: Stamp,
    /// Of a file in a project from another computer, which is saved again for its owner.
    pub unknown_place: Option<Place>,
    pub is_midi: bool,
    /// Whether Keyglass made it of another file. A project does not save this.
    pub is_fitted: bool,
    /// Why part of it was left out.
    pub warning: Option<String>,
    pub label: MakerLabel,
    /// Of a file, unless it is silent.
    pub kind: Option<Kind>,
    pub instrument: Option<Instrument>,
    pub choices: Choices,
}

/// The user's corrections.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Choices {
    /// A key or a note.
    pub key: Option<Verdict>,
    /// The heard tempo is halved or doubled until it is near this.
    pub bpm: Option<f32>,
    /// One that was found by ear in half or double time. It is played as the project's tempo itself.
    pub kept_bpm: Option<f32>,
}

impl Sound {
    /// `path` is None for a pipe.
    pub fn of_file(path: Option<&Path>, analysis: FileAnalysis, folders: &Folders) -> Self {
        let Description { label, kind, instrument } = Description::of(path, &analysis, folders);
        let is_fitted = analysis.embedded.fitted.is_some();
        let FileAnalysis { reading, changes, chords, warning, duration_s, is_midi, id, .. } =
            analysis;
        let ends = changes.iter().skip(1).map(|next| next.at_s).chain([duration_s]);
        let keys = changes.iter().zip(ends).map(|(&KeyChange { at_s, verdict }, end_s)| Segment {
            verdict,
            start_s: at_s as f32,
            end_s: end_s as f32,
        });
        let name = path.map(name_of).unwrap_or_default();
        Self {
            identity: Identity::File { name, path: path.map(Path::to_owned) },
            heard: reading,
            timeline: keys.filter(|key| key.verdict.is_answer()).collect(),
            chords,
            #[cfg(feature = "plugin")]
            bars: (is_midi && reading.tempo.is_none())
                .then(|| HostBars::steady(DEFAULT_BPM).into()),
            duration_s,
            id: Some(id),
            stamp: Stamp::default(),
            unknown_place: None,
            is_midi,
            is_fitted,
            warning: warning.map(|warning| warning.to_string()),
            label,
            kind,
            instrument,
            choices: Choices::default(),
        }
    }

    /// None for the input.
    pub fn name(&self) -> Option<&str> {
        let Identity::File { name, .. } = &self.identity else { return None };
        Some(name)
    }

    pub fn path(&self) -> Option<&Path> {
        let Identity::File { path, .. } = &self.identity else { return None };
        path.as_deref()
    }

    pub fn is_one_shot(&self) -> bool {
        self.kind == Some(Kind::OneShot)
    }

    pub fn is_drums(&self) -> bool {
        self.instrument == Some(Instrument::Drums)
    }

    /// Whether both are one sound in one place. A copy in another folder is another, and so is a new
    /// bounce under the old name.
    pub fn is_same(&self, other: &Self) -> bool {
        self.identity == other.identity
            && match self.id.zip(other.id) {
                Some((own, other)) => own == other,
                None => self.likeness().matches(&other.likeness()),
            }
    }

    pub fn likeness(&self) -> Likeness {
        Likeness::new(self.name().unwrap_or_default(), self.path(), self.duration_s, &self.heard)
    }

    pub fn with_choices(&self, choices: Choices) -> Self {
        Self { choices, ..self.clone() }
    }
}
