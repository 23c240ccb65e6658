//! What the editor's list and its history hold.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::order::{Column, SortKey};
use super::rank::Rank;
use crate::sound::{InUse, Project, Sound, name_of};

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

/// What the list can be narrowed to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Group {
    /// And songs.
    Loops,
    OneShots,
    /// And noise.
    Drums,
}

impl Group {
    /// None for silence.
    fn of(sound: &Sound, used: &InUse) -> Option<Self> {
        let has_pitch = used.reading.verdict.root().is_some() || used.is_key_unknown;
        used.reading.verdict.is_answer().then_some(match sound.is_one_shot() {
            _ if used.is_drums || !has_pitch => Self::Drums,
            true => Self::OneShots,
            false => Self::Loops,
        })
    }
}

/// Which files are shown, and in what order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ListView {
    pub group: Option<Group>,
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
                (used.map(|used| used.reading), used.and_then(|used| used.chance));
            let key = SortKey::new(self.column, item.path()?, reading.as_ref(), sureness, rank);
            let group = item.sound().zip(used).and_then(|(sound, used)| Group::of(sound, &used));
            (self.group.is_none() || self.group == group).then_some((key, item))
        });
        let mut rows: Vec<_> = rows.collect();
        rows.sort_by(|a, b| a.0.compare(&b.0, self.is_reversed));
        rows.into_iter().map(|row| row.1).collect()
    }
}
