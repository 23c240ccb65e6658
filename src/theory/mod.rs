//! Pitch classes, keys, scales and chords, their spelling and codes, which keys mix, and stretching.

mod camelot;
mod chord;
mod heard_chord;
mod key;
mod notation;
mod parse_error;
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
pub use parse_error::ParseError;
pub use pitch::{NoteName, PitchClass, reference_hz};
pub use scale::Scale;
pub use stretch::Stretch;
pub use tonality::Tonality;
pub use transpose::Transposition;
