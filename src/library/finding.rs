use serde::{Deserialize, Serialize};

use crate::analysis::{ChordSpan, Reading};
use crate::files::labels::MakerLabel;
use crate::files::{FileAnalysis, KeyChange, Warning};

/// A [`FileAnalysis`] without its timeline, which would be most of what a sample takes in memory.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub reading: Reading,
    pub changes: Vec<KeyChange>,
    pub chords: Vec<ChordSpan>,
    pub warning: Option<Warning>,
    pub duration_s: f64,
    pub label: MakerLabel,
    pub is_midi: bool,
}

impl From<FileAnalysis> for Finding {
    fn from(analysis: FileAnalysis) -> Self {
        let FileAnalysis {
            reading,
            changes,
            chords,
            warning,
            duration_s,
            label,
            is_midi,
            timeline: _,
        } = analysis;
        Self { reading, changes, chords, warning, duration_s, label, is_midi }
    }
}

impl Finding {
    /// For another thread than the one that analysed it to keep. Left among that one's large
    /// allocations, each finding would hold on to some 18 kB of glibc's heap.
    pub fn kept(self) -> Self {
        self.clone()
    }

    /// The changes, each up to the next.
    #[cfg(feature = "plugin")]
    pub(crate) fn keys(&self) -> Vec<crate::analysis::Segment> {
        let ends = self.changes.iter().skip(1).map(|next| next.at_s).chain([self.duration_s]);
        let segment = |(&KeyChange { at_s, verdict }, end_s): (_, f64)| crate::analysis::Segment {
            verdict,
            start_s: at_s as f32,
            end_s: end_s as f32,
        };
        self.changes.iter().zip(ends).map(segment).filter(|key| key.verdict.is_answer()).collect()
    }
}
