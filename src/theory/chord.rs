use std::fmt;

use super::NoteName;

/// The kind of a chord.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum ChordQuality {
    /// A major third and a perfect fifth.
    Major,
    /// A minor third and a perfect fifth.
    Minor,
    /// A minor third and a diminished fifth.
    Diminished,
    /// A major third and an augmented fifth.
    Augmented,
    /// A major triad and a minor seventh.
    Seventh,
    /// A major triad and a major seventh.
    MajorSeventh,
    /// A minor triad and a minor seventh.
    MinorSeventh,
    /// A perfect fourth and a perfect fifth.
    Suspended,
    /// A major second and a perfect fifth.
    SuspendedSecond,
}

impl ChordQuality {
    pub(crate) const ALL: [Self; 9] = [
        Self::Major,
        Self::Minor,
        Self::Seventh,
        Self::MajorSeventh,
        Self::MinorSeventh,
        Self::Diminished,
        Self::Augmented,
        Self::Suspended,
        Self::SuspendedSecond,
    ];

    /// Its notes, in semitones above the root.
    pub const fn steps(self) -> &'static [i32] {
        match self {
            Self::Major => &[0, 4, 7],
            Self::Minor => &[0, 3, 7],
            Self::Diminished => &[0, 3, 6],
            Self::Augmented => &[0, 4, 8],
            Self::Seventh => &[0, 4, 7, 10],
            Self::MajorSeventh => &[0, 4, 7, 11],
            Self::MinorSeventh => &[0, 3, 7, 10],
            Self::Suspended => &[0, 5, 7],
            Self::SuspendedSecond => &[0, 2, 7],
        }
    }

    /// Without its seventh.
    pub const fn triad(self) -> Self {
        match self {
            Self::Seventh | Self::MajorSeventh => Self::Major,
            Self::MinorSeventh => Self::Minor,
            triad => triad,
        }
    }

    pub(super) const fn has_minor_third(self) -> bool {
        self.steps()[1] == 3
    }

    /// What follows the root: in data, for people in ASCII, for people, and in a numeral.
    pub(super) const fn suffixes(self) -> [&'static str; 4] {
        match self {
            Self::Major => ["maj", "", "", ""],
            Self::Minor => ["min", "m", "m", ""],
            Self::Diminished => ["dim", "dim", "°", "°"],
            Self::Augmented => ["aug", "aug", "+", "+"],
            Self::Seventh => ["7"; 4],
            Self::MajorSeventh => ["maj7"; 4],
            Self::MinorSeventh => ["min7", "m7", "m7", "7"],
            Self::Suspended => ["sus4"; 4],
            Self::SuspendedSecond => ["sus2"; 4],
        }
    }
}

/// A chord on a degree of a key. `{}` writes `F#m`, and `{:#}` writes `F♯m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chord {
    /// The root, as the key spells it.
    pub root: NoteName,
    /// Its kind.
    pub quality: ChordQuality,
    pub(super) degree: usize,
    /// How far the root is above the scale's own note on that degree.
    pub(super) raised_semitones: i32,
}

impl Chord {
    /// The Roman numeral: `IV`, `vi`, `vii°`, `V7`, `♭VII`.
    pub fn numeral(self) -> String {
        let sign = ["♭", "", "♯"][(self.raised_semitones.signum() + 1) as usize];
        let numeral = ["I", "II", "III", "IV", "V", "VI", "VII"][self.degree];
        let numeral =
            if self.quality.has_minor_third() { numeral.to_lowercase() } else { numeral.into() };
        format!("{sign}{numeral}{}", self.quality.suffixes()[3])
    }

    /// As data, in the spelling that `mir_eval` reads: `F#:min`, `Bb:maj`, `G:7`.
    pub fn label(self) -> String {
        format!("{}:{}", self.root, self.quality.suffixes()[0])
    }
}

impl fmt::Display for Chord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root.fmt(f)?;
        f.write_str(self.quality.suffixes()[1 + usize::from(f.alternate())])
    }
}
