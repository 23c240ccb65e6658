use std::fmt;

use crate::analysis::Verdict;

/// Of all that a file's maker wrote, the key and the tempo that its sound bears out best.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MakerLabel {
    /// A key, or a note where there is no mode.
    pub key: Option<Claim<Verdict>>,
    pub bpm: Option<Claim<f32>>,
    /// Whether its name or its folder says that it is drums.
    pub names_drums: bool,
}

/// One part of a label.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Claim<T> {
    pub value: T,
    pub origin: Origin,
    /// How often such a label is right, before the sound is asked.
    pub reliability: f32,
}

/// Where a label stands. It displays as in "its name".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub enum Origin {
    Tag,
    /// In a chunk that a loop editor or a sampler wrote.
    Chunk,
    Name,
    Folder,
    /// In a MIDI file's tempo or key signature.
    Midi,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Tag => "its tag",
            Self::Chunk => "its sample info",
            Self::Midi => "its MIDI",
            Self::Name => "its name",
            Self::Folder => "its folder",
        })
    }
}
