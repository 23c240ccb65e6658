use std::{array, fmt};

use super::{Chord, ChordQuality, Key, NoteName, PitchClass, Scale};

/// A scale on a tonic. `{}` writes `F# Phrygian`, and `{:#}` writes `F♯ Phrygian`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tonality {
    /// The home note.
    pub tonic: PitchClass,
    /// The notes above it.
    pub scale: Scale,
}

impl Tonality {
    /// `scale` on `tonic`.
    pub const fn new(tonic: PitchClass, scale: Scale) -> Self {
        Self { tonic, scale }
    }

    /// The key with the same tonic and third: E minor, for E Phrygian.
    pub const fn key(self) -> Key {
        Key::new(self.tonic, self.scale.mode())
    }

    /// The key of the same mode that has its notes: A minor, for E Phrygian.
    ///
    /// No key has those of a harmonic minor, which is written with its own key's signature.
    pub const fn signature(self) -> Key {
        self.key().transposed(match self.scale {
            Scale::Dorian | Scale::Lydian => 7,
            Scale::Phrygian | Scale::Mixolydian => 5,
            _ => 0,
        })
    }

    /// The same scale, this many semitones higher.
    pub const fn transposed(self, semitones: i32) -> Self {
        Self::new(self.tonic.transposed(semitones), self.scale)
    }

    /// The seven notes from the tonic up, each on a letter of its own.
    pub fn notes(self) -> [NoteName; 7] {
        let (steps, first) = (self.scale.steps(), self.key().tonic_name().letter);
        array::from_fn(|degree| self.tonic.transposed(steps[degree]).spelled_on(first + degree))
    }

    /// The triad on each of the [notes](Self::notes).
    pub fn chords(self) -> [Chord; 7] {
        let (steps, notes) = (self.scale.steps(), self.notes());
        array::from_fn(|degree| {
            let above = |n: usize| (steps[(degree + n) % 7] - steps[degree]).rem_euclid(12);
            let quality = match (above(2), above(4)) {
                (4, 7) => ChordQuality::Major,
                (4, _) => ChordQuality::Augmented,
                (_, 7) => ChordQuality::Minor,
                _ => ChordQuality::Diminished,
            };
            Chord { root: notes[degree], quality, degree, raised_semitones: 0 }
        })
    }
}

impl From<Key> for Tonality {
    fn from(key: Key) -> Self {
        Self::new(key.tonic, Scale::plain(key.mode))
    }
}

impl fmt::Display for Tonality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.key().tonic_name().fmt(f)?;
        write!(f, " {}", self.scale.name())
    }
}

impl Key {
    /// The seven notes from the tonic up, each on a letter of its own. Minor is natural minor.
    pub fn scale(self) -> [NoteName; 7] {
        Tonality::from(self).notes()
    }

    /// The triad on each note of the [scale](Key::scale).
    pub fn chords(self) -> [Chord; 7] {
        Tonality::from(self).chords()
    }

    /// How many sharps its signature has. Flats count as negative.
    pub fn sharps(self) -> i8 {
        self.scale().iter().map(|note| note.sharps as i8).sum()
    }
}
