//! Which sound a result is of.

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

pub fn name_of(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}
