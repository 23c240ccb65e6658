use std::{array, fmt};

use super::{Key, Mode, NoteName};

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
}

/// A triad on a degree of a key. `{}` writes `F#m`, and `{:#}` writes `F♯m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chord {
    /// The root, as the key spells it.
    pub root: NoteName,
    /// Major, minor or diminished.
    pub quality: ChordQuality,
    degree: usize,
}

impl Chord {
    /// The Roman numeral: `IV`, `vi`, `vii°`.
    pub fn numeral(self) -> String {
        let numeral = ["I", "II", "III", "IV", "V", "VI", "VII"][self.degree];
        match self.quality {
            ChordQuality::Major => numeral.to_owned(),
            ChordQuality::Minor => numeral.to_lowercase(),
            ChordQuality::Diminished => numeral.to_lowercase() + "°",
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
        })
    }
}

impl Key {
    /// The seven notes from the tonic up, each on a letter of its own. Minor is natural minor.
    pub fn scale(self) -> [NoteName; 7] {
        let (steps, first) = (self.steps(), self.tonic_name().letter);
        array::from_fn(|degree| self.tonic.transposed(steps[degree]).spelled_on(first + degree))
    }

    /// The triad on each note of the [scale](Key::scale).
    pub fn chords(self) -> [Chord; 7] {
        let (steps, scale) = (self.steps(), self.scale());
        array::from_fn(|degree| {
            let above = |n: usize| (steps[(degree + n) % 7] - steps[degree]).rem_euclid(12);
            let quality = match (above(2), above(4)) {
                (4, _) => ChordQuality::Major,
                (_, 7) => ChordQuality::Minor,
                _ => ChordQuality::Diminished,
            };
            Chord { root: scale[degree], quality, degree }
        })
    }

    fn steps(self) -> [i32; 7] {
        match self.mode {
            Mode::Major => [0, 2, 4, 5, 7, 9, 11],
            Mode::Minor => [0, 2, 3, 5, 7, 8, 10],
        }
    }
}
