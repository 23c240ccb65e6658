use std::fmt;

use crate::analysis::Verdict;

/// What a file's maker wrote of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct MakerLabel {
    /// A key, or a note where there is no mode.
    pub key: Option<Claim<Verdict>>,
    pub bpm: Option<Claim<f32>>,
    /// Whether its name says that it is drums.
    pub names_drums: bool,
}

/// One part of a label.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct Claim<T> {
    pub value: T,
    pub origin: Origin,
}

/// Where a label stands. It displays as in "its name".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub enum Origin {
    Tag,
    /// In a WAV's `acid` or `smpl` chunk.
    Chunk,
    Name,
    /// In a MIDI file's tempo or key signature.
    Midi,
}

impl Origin {
    pub fn claims<T>(self, value: T) -> Claim<T> {
        Claim { value, origin: self }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Tag => "its tag",
            Self::Chunk => "its sample info",
            Self::Midi => "its MIDI",
            Self::Name => "its name",
        })
    }
}
