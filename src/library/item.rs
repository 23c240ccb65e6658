//! What the editor shows, and its history holds.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::search::Search;
use super::user_data::Records;
use super::walk::Entry;
use crate::files::{Error, printable};
use crate::sound::{Sound, name_of};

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
    /// Without the user's choices.
    pub fn found_by(
        search: &Search,
        path: &Path,
        progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Self {
        let found = search.find(&Entry::file(path.to_owned()), &Records::default(), progress);
        match found.unwrap_or(Err(Error::NotAudio)) {
            Ok(sound) => sound.into(),
            Err(error) => Self::unreadable(path.to_owned(), &error.to_string()),
        }
    }

    pub fn unreadable(path: PathBuf, cause: &str) -> Self {
        Self::Unreadable(Arc::new(Unreadable { path, cause: printable(cause) }))
    }

    pub fn sound(&self) -> Option<&Arc<Sound>> {
        let Self::Sound(sound) = self else { return None };
        Some(sound)
    }

    pub fn sound_mut(&mut self) -> Option<&mut Arc<Sound>> {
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
