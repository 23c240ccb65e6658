//! Which sound a result is of.

use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use crate::files::printable;

#[derive(Clone, Debug, PartialEq)]
pub enum Identity {
    /// It played through the plugin.
    Input(InputId),
    /// The name is safe to show. A saved project may have it without the path.
    File { name: String, path: Option<PathBuf> },
}

impl Default for Identity {
    fn default() -> Self {
        Self::Input(InputId::default())
    }
}

/// Tells one of the input's sounds from the next.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct InputId {
    pub resets: u64,
    /// How many answers came before it.
    pub number: usize,
    /// Whether it is the answer of a loaded state.
    pub is_restored: bool,
}

/// Stands for a path in a saved project. The user's data has the path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place(u64);

impl Place {
    /// A hash of the path would let anyone with the project try out guesses, such as a client's name.
    pub fn random() -> Self {
        Self(RandomState::new().hash_one(()))
    }

    pub fn parse(text: &str) -> Option<Self> {
        u64::from_str_radix(text, 16).ok().map(Self)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

pub fn name_of(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}
