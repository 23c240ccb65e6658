use std::fmt;

use super::NoteName;

/// The kind of a triad.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
}

/// A triad on a degree of a key. `{}` writes `F#m`, and `{:#}` writes `F♯m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chord {
    /// The root, as the key spells it.
    pub root: NoteName,
    /// Its kind.
    pub quality: ChordQuality,
    pub(super) degree: usize,
}

impl Chord {
    /// The Roman numeral: `IV`, `vi`, `vii°`.
    pub fn numeral(self) -> String {
        let numeral = ["I", "II", "III", "IV", "V", "VI", "VII"][self.degree];
        match self.quality {
            ChordQuality::Major => numeral.to_owned(),
            ChordQuality::Minor => numeral.to_lowercase(),
            ChordQuality::Diminished => numeral.to_lowercase() + "°",
            ChordQuality::Augmented => numeral.to_owned() + "+",
        }
    }
}

impl fmt::Display for Chord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root.fmt(f)?;
        f.write_str(match self.quality {
            ChordQuality::Major => "",
            ChordQuality::Minor => "m",
            ChordQuality::Diminished if f.alternate() => "°",
            ChordQuality::Diminished => "dim",
            ChordQuality::Augmented if f.alternate() => "+",
            ChordQuality::Augmented => "aug",
        })
    }
}
