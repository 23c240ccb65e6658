use std::fmt;
use std::str::FromStr;

use super::{Key, Mode, ParseError, PitchClass};

/// A place on the Camelot wheel, written as `8A`. It parses from that, or from Open Key's `1m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Camelot(Key);

impl Key {
    /// The key's place on the Camelot wheel.
    pub const fn camelot(self) -> Camelot {
        Camelot(self)
    }
}

impl Camelot {
    /// The key at this place.
    pub const fn key(self) -> Key {
        self.0
    }

    /// The hour on the wheel, 1 to 12.
    pub fn number(self) -> u8 {
        (self.fifths_from_c() + 7) % 12 + 1
    }

    /// The same place in Open Key notation, such as `1m` or `12d`.
    pub fn open_key(self) -> String {
        let letter = if self.0.mode == Mode::Major { 'd' } else { 'm' };
        format!("{}{letter}", self.fifths_from_c() + 1)
    }

    fn fifths_from_c(self) -> u8 {
        let major = if self.0.mode == Mode::Major { self.0 } else { self.0.relative() };
        (major.tonic.index() * 7 % 12) as u8
    }
}

impl fmt::Display for Camelot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.number(), if self.0.mode == Mode::Major { 'B' } else { 'A' })
    }
}

impl FromStr for Camelot {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let error = || ParseError::new(text, "a code such as 8A or 1m");
        let mut digits = text.trim().chars();
        let (hour_of_c, mode) = match digits.next_back().map(|c| c.to_ascii_lowercase()) {
            Some('a') => (8, Mode::Minor),
            Some('b') => (8, Mode::Major),
            Some('m') => (1, Mode::Minor),
            Some('d') => (1, Mode::Major),
            _ => return Err(error()),
        };
        let hour = digits.as_str().trim().parse::<i32>().ok().filter(|h| (1..=12).contains(h));
        let tonic = PitchClass::new(7 * (hour.ok_or_else(error)? - hour_of_c));
        let major = Key::new(tonic, Mode::Major);
        Ok(Self(if mode == Mode::Major { major } else { major.relative() }))
    }
}
