use std::fmt;
use std::str::FromStr;

use super::ParseError;

const LETTERS: [char; 7] = ['C', 'D', 'E', 'F', 'G', 'A', 'B'];
const NATURALS: [i32; 7] = [0, 2, 4, 5, 7, 9, 11];

/// The frequency of the A above middle C in a tuning that is `tuning_cents` sharp of 440 Hz.
pub fn reference_hz(tuning_cents: f32) -> f32 {
    440.0 * (tuning_cents / 1200.0).exp2()
}

/// One of the twelve notes, in any octave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct PitchClass(u8);

impl PitchClass {
    /// The class that lies this many semitones above C. MIDI note numbers work too.
    pub const fn new(semitones: i32) -> Self {
        Self(semitones.rem_euclid(12) as u8)
    }

    /// All twelve, from C.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..12).map(Self)
    }

    /// 0 for C to 11 for B.
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The class this many semitones higher.
    pub const fn transposed(self, semitones: i32) -> Self {
        Self::new(self.0 as i32 + semitones.rem_euclid(12))
    }

    /// The shortest way to `other`, from -6 to 5 semitones.
    pub const fn semitones_to(self, other: Self) -> i32 {
        (other.0 as i32 - self.0 as i32 + 6).rem_euclid(12) - 6
    }

    /// Whether this is a white key on a piano.
    pub fn is_natural(self) -> bool {
        NATURALS.contains(&i32::from(self.0))
    }

    /// The usual spelling outside any key: C#, Eb, F#, G# and Bb, as the minor keys have them.
    pub fn name(self) -> NoteName {
        self.spelled_on([0, 0, 1, 2, 2, 3, 3, 4, 4, 5, 6, 6][self.index()])
    }

    /// Spelled on the letter that lies `letter` steps above C.
    pub(super) fn spelled_on(self, letter: usize) -> NoteName {
        let letter = letter % LETTERS.len();
        NoteName { letter, sharps: Self::new(NATURALS[letter]).semitones_to(self) }
    }
}

impl fmt::Display for PitchClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().fmt(f)
    }
}

impl FromStr for PitchClass {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        match split_note(text.trim()) {
            Some((note, "")) => Ok(note),
            _ => Err(ParseError::new(text, "a note such as F# or Bb")),
        }
    }
}

/// Reads a note from the start of `text`, and returns it with what follows.
pub(super) fn split_note(text: &str) -> Option<(PitchClass, &str)> {
    const SIGNS: [(&str, i32); 6] =
        [("#", 1), ("♯", 1), ("sharp", 1), ("b", -1), ("♭", -1), ("flat", -1)];
    let first = text.chars().next()?.to_ascii_uppercase();
    let natural = NATURALS[LETTERS.iter().position(|&letter| letter == first)?];
    let rest = text[1..].trim_start_matches([' ', '-']);
    let (shift, rest) = SIGNS
        .iter()
        .find(|(sign, _)| rest.get(..sign.len()).is_some_and(|s| s.eq_ignore_ascii_case(sign)))
        .map_or((0, &text[1..]), |&(sign, shift)| (shift, &rest[sign.len()..]));
    Some((PitchClass::new(natural + shift), rest))
}

/// A letter with its accidental. `{}` writes `F#` and `Bb`; `{:#}` writes `F♯` and `B♭`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoteName {
    pub(super) letter: usize,
    pub(super) sharps: i32,
}

impl NoteName {
    /// The note that this names.
    pub fn pitch_class(self) -> PitchClass {
        PitchClass::new(NATURALS[self.letter] + self.sharps)
    }

    pub(super) fn has_two_signs(self) -> bool {
        self.sharps.abs() > 1
    }
}

impl fmt::Display for NoteName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sharp, flat) = if f.alternate() { ("♯", "♭") } else { ("#", "b") };
        let sign = if self.sharps > 0 { sharp } else { flat };
        write!(f, "{}{}", LETTERS[self.letter], sign.repeat(self.sharps.unsigned_abs() as usize))
    }
}
