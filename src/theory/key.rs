use std::fmt;

use super::{NoteName, PitchClass};

/// Major or minor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub enum Mode {
    /// The major scale.
    Major,
    /// The natural minor scale.
    Minor,
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Major => "major",
            Self::Minor => "minor",
        })
    }
}

/// One of the 24 keys. `{}` writes `F# minor`, and `{:#}` writes `F♯ minor`.
///
/// It parses from whatever people type: `Am`, `a minor`, `F♯m`, `Gbmin`, `C`, `8A` or `1m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct Key {
    /// The home note.
    pub tonic: PitchClass,
    /// Major or minor.
    pub mode: Mode,
}

impl Key {
    /// How many keys there are.
    pub const COUNT: usize = 24;

    /// The key on `tonic` in `mode`.
    pub const fn new(tonic: PitchClass, mode: Mode) -> Self {
        Self { tonic, mode }
    }

    /// The inverse of [`Key::index`]. Larger numbers wrap round.
    pub const fn from_index(index: usize) -> Self {
        let mode = if index % Self::COUNT < 12 { Mode::Major } else { Mode::Minor };
        Self::new(PitchClass::new((index % 12) as i32), mode)
    }

    /// Every key, in the order of [`Key::index`].
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self::from_index)
    }

    /// 0 to 11 for C to B major, then 12 to 23 for C to B minor.
    pub const fn index(self) -> usize {
        self.tonic.index() + if matches!(self.mode, Mode::Minor) { 12 } else { 0 }
    }

    /// The same mode, this many semitones higher.
    pub const fn transposed(self, semitones: i32) -> Self {
        Self::new(self.tonic.transposed(semitones), self.mode)
    }

    /// The key of the other mode that has the same notes.
    pub const fn relative(self) -> Self {
        self.parallel().transposed(if matches!(self.mode, Mode::Major) { -3 } else { 3 })
    }

    /// The key of the other mode on the same tonic.
    pub const fn parallel(self) -> Self {
        Self::from_index(self.index() + 12)
    }

    /// The three other keys that mix with this: one step either way on the wheel, and the relative.
    pub const fn neighbours(self) -> [Self; 3] {
        [self.transposed(-7), self.transposed(7), self.relative()]
    }

    /// Whether `other` is this key or one of its [neighbours](Key::neighbours).
    pub fn mixes_with(self, other: Self) -> bool {
        self == other || self.neighbours().contains(&other)
    }

    /// The tonic as this key spells it: Db major, but C# minor.
    pub fn tonic_name(self) -> NoteName {
        match (self.mode, self.tonic.index()) {
            (Mode::Major, 1) => self.tonic.spelled_on(1),
            (Mode::Major, 8) => self.tonic.spelled_on(5),
            _ => self.tonic.name(),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tonic_name().fmt(f)?;
        write!(f, " {}", self.mode)
    }
}
