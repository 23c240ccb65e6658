//! A folder's files, as the list shows them.

use std::path::PathBuf;
use std::sync::Arc;

use super::file_result::FileResult;
use crate::library::{Column, Finding, Fit, Project, SortKey, Sound, SoundKind};

#[derive(Debug, PartialEq)]
pub struct ListedFile {
    pub path: PathBuf,
    /// Or why there is none.
    pub finding: Result<Finding, String>,
}

/// Which files are shown, and in what order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ListView {
    pub kind: Option<SoundKind>,
    pub column: Column,
    pub is_reversed: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Stage {
    #[default]
    Looking,
    Analysing {
        share: f32,
    },
    Cancelled,
    Done,
    Failed(String),
}

impl Stage {
    pub fn is_busy(&self) -> bool {
        matches!(self, Self::Looking | Self::Analysing { .. })
    }
}

#[derive(Clone, Default)]
pub struct Listing {
    pub name: String,
    pub rows: Arc<[Arc<ListedFile>]>,
    /// Of every kind.
    pub found: usize,
    /// Files that are only in the cloud.
    pub absent: usize,
    pub view: ListView,
    pub stage: Stage,
    pub is_hidden: bool,
}

impl ListedFile {
    /// Its entry in `history`, if the user has corrected it there and it is as long as it was.
    pub fn corrected<'a>(&self, history: &'a [Arc<FileResult>]) -> Option<&'a Arc<FileResult>> {
        let duration_s = self.finding.as_ref().ok()?.duration_s;
        let is_own = |file: &FileResult| {
            file.path.as_ref() == Some(&self.path) && (file.duration_s - duration_s).abs() < 1e-6
        };
        history.iter().find(|file| file.is_corrected() && is_own(file))
    }

    pub fn sound(&self, history: &[Arc<FileResult>]) -> Option<Sound> {
        let own = self.corrected(history);
        let (choice, count) =
            (own.and_then(|own| own.detail.chosen), own.and_then(|own| own.counted_tempo()));
        Some(Sound::of(&self.path, self.finding.as_ref().ok()?, choice, count))
    }
}

impl ListView {
    pub fn arrange(
        self,
        files: &[Arc<ListedFile>],
        project: Option<Project>,
        history: &[Arc<FileResult>],
    ) -> Arc<[Arc<ListedFile>]> {
        let rows = files.iter().filter_map(|file| {
            let sound = file.sound(history);
            let fit = sound.zip(project).and_then(|(sound, project)| Fit::of(&sound, project));
            let (reading, sureness) =
                (sound.map(|sound| sound.reading), sound.and_then(|sound| sound.sureness()));
            let is_wanted = self.kind.is_none() || self.kind == sound.and_then(|sound| sound.kind);
            is_wanted.then(|| {
                (SortKey::new(self.column, &file.path, reading.as_ref(), sureness, fit), file)
            })
        });
        let mut rows: Vec<_> = rows.collect();
        rows.sort_by(|a, b| a.0.compare(&b.0, self.is_reversed));
        rows.into_iter().map(|row| row.1.clone()).collect()
    }
}
