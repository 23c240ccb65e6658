//! The ways to write a key, and reading any of them.

use std::str::FromStr;

use super::pitch::split_note;
use super::{Camelot, Key, Mode, ParseError};

/// A way to write keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `F# minor`
    #[default]
    Names,
    /// `11A`
    Camelot,
    /// `4m`
    OpenKey,
}

impl Notation {
    /// `key` in this notation, in ASCII.
    pub fn write(self, key: Key) -> String {
        match self {
            Self::Names => key.to_string(),
            Self::Camelot => key.camelot().to_string(),
            Self::OpenKey => key.camelot().open_key(),
        }
    }
}

impl FromStr for Key {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        from_name(text.trim())
            .or_else(|| text.parse().ok().map(Camelot::key))
            .ok_or_else(|| ParseError::new(text, "a key such as Am, F# minor, Eb, 8A or 1m"))
    }
}

fn from_name(text: &str) -> Option<Key> {
    let (tonic, rest) = split_note(text)?;
    let has_minus = rest.trim_start() == "-";
    let rest = rest.trim_start_matches([' ', '-', '_', ':']);
    let mode = match rest.to_ascii_lowercase().as_str() {
        // As on a lead sheet.
        "" if has_minus => Mode::Minor,
        // As in chord symbols, a capital M alone is major.
        "m" if rest == "M" => Mode::Major,
        "" | "maj" | "major" => Mode::Major,
        "m" | "mi" | "min" | "minor" => Mode::Minor,
        _ => return None,
    };
    Some(Key::new(tonic, mode))
}
