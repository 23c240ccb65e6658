//! An analysed file, as the editor shows it and the history keeps it.

use std::path::{Path, PathBuf};

use crate::analysis::{Anchor, ChordSpan, HostBars, Meters, Reading, Segment, Tempo, Verdict};
use crate::files::labels::MakerLabel;
use crate::files::midi::DEFAULT_BPM;
use crate::files::printable;
use crate::library::Finding;

/// What is known of a sound beside its reading.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Detail {
    /// The key or note that the user settled on.
    pub chosen: Option<Verdict>,
    pub timeline: Vec<Segment>,
    pub chords: Vec<ChordSpan>,
    pub bars: HostBars,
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
    pub fn of(path: &Path, finding: Result<Finding, String>) -> Self {
        let finding = match finding {
            Ok(finding) => finding,
            Err(cause) => return Self::failed(name_of(path), cause),
        };
        // Whatever tempo it goes by, this is the one that its chords were timed at.
        let lacks_tempo = finding.is_midi && finding.reading.tempo.is_none();
        let played = lacks_tempo.then_some(Anchor { at_s: 0.0, beat: 0.0, bpm: DEFAULT_BPM });
        Self {
            name: name_of(path),
            path: std::path::absolute(path).ok(),
            duration_s: finding.duration_s,
            reading: finding.reading,
            detail: Detail {
                timeline: finding.keys(),
                chords: finding.chords,
                bars: HostBars::of(played, Meters::default()),
                ..Detail::default()
            },
            label: finding.label,
            warning: finding.warning.map(|warning| warning.to_string()),
            ..Self::default()
        }
    }

    pub fn counted_tempo(&self) -> Option<Tempo> {
        self.reading.tempo.filter(|_| self.is_recounted)
    }

    /// Whether the user has chosen its key, or counted its tempo.
    pub fn is_corrected(&self) -> bool {
        self.detail.chosen.is_some() || self.is_recounted
    }

    pub fn failed(name: String, cause: String) -> Self {
        Self { name, failure: Some(cause), ..Self::default() }
    }
}

pub fn name_of(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}
