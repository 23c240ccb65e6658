//! An analysed file, in the saved state.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::saved_analysis::SavedAnalysis;
use super::saved_detail::SavedDetail;
use super::saved_label::SavedLabel;
use crate::editor::{Detail, FileResult};
use crate::files::printable;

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
    detail: Option<SavedDetail>,
    /// With its length, for playing it.
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<(String, f64)>,
}

impl SavedFile {
    pub fn of(file: &FileResult, with_chords: bool) -> Option<Self> {
        let chosen_alone = Detail { chosen: file.detail.chosen, ..Detail::default() };
        let detail = SavedDetail::of(if with_chords { &file.detail } else { &chosen_alone });
        let path = file.path.as_ref().and_then(|path| path.to_str());
        file.failure.is_none().then(|| Self {
            name: file.name.clone(),
            analysis: SavedAnalysis::of(&file.reading),
            warning: file.warning.clone(),
            label: Some(SavedLabel::of(&file.label))
                .filter(|label| *label != SavedLabel::default()),
            recounted: file.is_recounted.then_some(true),
            detail: Some(detail).filter(|detail| *detail != SavedDetail::default()),
            path: path.map(|path| (path.to_owned(), file.duration_s)),
        })
    }

    /// From the one among `known`, if it is there, since that has all its chords and its place in time.
    pub fn result(&self, known: &[Arc<FileResult>]) -> Option<Arc<FileResult>> {
        let detail = self.detail.as_ref().map(SavedDetail::detail).unwrap_or_default();
        let is_same = |file: &&Arc<FileResult>| {
            file.name == self.name && SavedAnalysis::of(&file.reading) == self.analysis
        };
        if let Some(mut file) = known.iter().find(is_same).cloned() {
            if file.detail.chosen != detail.chosen {
                Arc::make_mut(&mut file).detail.chosen = detail.chosen;
            }
            return Some(file);
        }
        let tame =
            |text: &String| printable(&text.chars().take(LONGEST_TEXT_CHARS).collect::<String>());
        Some(Arc::new(FileResult {
            name: tame(&self.name),
            path: self.path.as_ref().map(|path| path.0.clone().into()),
            duration_s: self.path.as_ref().map_or(0.0, |path| path.1),
            reading: self.analysis.reading()?,
            detail,
            label: self.label.as_ref().map(SavedLabel::label).unwrap_or_default(),
            is_recounted: self.recounted == Some(true),
            warning: self.warning.as_ref().map(tame),
            ..FileResult::default()
        }))
    }
}
