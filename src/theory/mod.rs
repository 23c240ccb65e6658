//! Pitch classes, keys, scales and chords, their spelling and codes, which keys mix, and stretching.

mod camelot;
mod chord;
mod heard_chord;
mod key;
mod notation;
mod pitch;
mod scale;
mod stretch;
mod tonality;
mod transpose;

pub use camelot::Camelot;
pub use chord::{Chord, ChordQuality};
pub use heard_chord::HeardChord;
pub use key::{Key, Mode};
pub use notation::Notation;
pub use pitch::{NoteName, PitchClass, reference_hz};
pub use scale::Scale;
pub use stretch::Stretch;
pub use tonality::Tonality;
pub use transpose::Transposition;

use std::fmt;

/// Text that names no note, key or code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    text: String,
    expected: &'static str,
}

impl ParseError {
    fn new(text: &str, expected: &'static str) -> Self {
        Self { text: text.to_owned(), expected }
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} is not {}", self.text, self.expected)
    }
}

impl std::error::Error for ParseError {}
