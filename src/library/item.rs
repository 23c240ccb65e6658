//! What the editor's list and its history hold.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::order::{Column, SortKey};
use super::rank::Rank;
use crate::sound::{Project, Sound, SoundKind, name_of};

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Sound(Arc<Sound>),
    Unreadable(Arc<Unreadable>),
}

#[derive(Debug, PartialEq)]
pub struct Unreadable {
    pub path: PathBuf,
    pub cause: String,
}

impl From<Sound> for Item {
    fn from(sound: Sound) -> Self {
        Self::Sound(Arc::new(sound))
    }
}

impl Item {
    pub fn sound(&self) -> Option<&Arc<Sound>> {
        let Self::Sound(sound) = self else { return None };
        Some(sound)
    }

    pub fn is_file(&self) -> bool {
        self.sound().is_none_or(|sound| sound.name().is_some())
    }

    /// None for the input.
    pub fn name(&self) -> Option<String> {
        match self {
            Self::Sound(sound) => sound.name().map(str::to_owned),
            Self::Unreadable(file) => Some(name_of(&file.path)),
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Sound(sound) => sound.path(),
            Self::Unreadable(file) => Some(&file.path),
        }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Sound(own), Self::Sound(other)) => own.is_same(other),
            _ => self == other,
        }
    }
}

/// Which files are shown, and in what order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ListView {
    pub kind: Option<SoundKind>,
    pub column: Column,
    pub is_reversed: bool,
}

impl ListView {
    pub fn arrange(
        self,
        items: impl Iterator<Item = Item>,
        project: Option<Project>,
    ) -> Arc<[Item]> {
        let rows = items.filter_map(|item| {
            let used = item.sound().map(|sound| sound.in_use());
            let rank =
                item.sound().zip(project).and_then(|(sound, project)| Rank::of(sound, project));
            let (reading, sureness) =
                (used.map(|used| used.reading), used.and_then(|used| used.sureness()));
            let key = SortKey::new(self.column, item.path()?, reading.as_ref(), sureness, rank);
            (self.kind.is_none() || self.kind == used.and_then(|used| used.kind))
                .then_some((key, item))
        });
        let mut rows: Vec<_> = rows.collect();
        rows.sort_by(|a, b| a.0.compare(&b.0, self.is_reversed));
        rows.into_iter().map(|row| row.1).collect()
    }
}
