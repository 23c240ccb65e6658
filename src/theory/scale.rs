use std::fmt;
use std::str::FromStr;

use super::{Mode, ParseError};

/// Seven notes above a tonic. It is written and parsed as `major` or `harmonic minor`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Scale {
    /// The major scale.
    Major,
    /// The natural minor scale.
    Minor,
    /// Minor with a raised seventh.
    HarmonicMinor,
    /// Minor with a raised sixth.
    Dorian,
    /// Minor with a lowered second.
    Phrygian,
    /// Major with a raised fourth.
    Lydian,
    /// Major with a lowered seventh.
    Mixolydian,
}

impl Scale {
    /// Every scale.
    pub fn all() -> impl Iterator<Item = Self> {
        use Scale::*;
        [Major, Minor, HarmonicMinor, Dorian, Phrygian, Lydian, Mixolydian].into_iter()
    }

    /// Major, or natural minor.
    pub const fn plain(mode: Mode) -> Self {
        if matches!(mode, Mode::Major) { Self::Major } else { Self::Minor }
    }

    /// Whether it is major or natural minor.
    pub const fn is_plain(self) -> bool {
        matches!(self, Self::Major | Self::Minor)
    }

    /// Major or minor, by its third.
    pub const fn mode(self) -> Mode {
        if self.steps()[2] == 4 { Mode::Major } else { Mode::Minor }
    }

    /// Each note's semitones above the tonic.
    pub const fn steps(self) -> [i32; 7] {
        match self {
            Self::Major => [0, 2, 4, 5, 7, 9, 11],
            Self::Minor => [0, 2, 3, 5, 7, 8, 10],
            Self::HarmonicMinor => [0, 2, 3, 5, 7, 8, 11],
            Self::Dorian => [0, 2, 3, 5, 7, 9, 10],
            Self::Phrygian => [0, 1, 3, 5, 7, 8, 10],
            Self::Lydian => [0, 2, 4, 6, 7, 9, 11],
            Self::Mixolydian => [0, 2, 4, 5, 7, 9, 10],
        }
    }

    /// As a musician writes it: `minor`, but `Dorian`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Major => "major",
            Self::Minor => "minor",
            Self::HarmonicMinor => "harmonic minor",
            Self::Dorian => "Dorian",
            Self::Phrygian => "Phrygian",
            Self::Lydian => "Lydian",
            Self::Mixolydian => "Mixolydian",
        }
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name().to_lowercase())
    }
}

impl FromStr for Scale {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let scale = Self::all().find(|scale| scale.name().eq_ignore_ascii_case(text.trim()));
        scale.ok_or_else(|| ParseError::new(text, "a scale such as minor or dorian"))
    }
}
