//! A note's English name at the start of a word, and the mode after it.

use super::words::Name;
use crate::theory::{Mode, PitchClass};

/// It may go on through the next word, as in `a sharp`.
pub struct Spelt<'a> {
    pub name: &'a Name,
    pub first: usize,
    pub last: usize,
    pub pitch: PitchClass,
    pub accidental: Accidental,
    /// What is left of the last word.
    pub rest: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Accidental {
    None,
    /// A sharp's sign, or either in words. It can be nothing else.
    Plain,
    /// The `b` of `Eb`, or of `dB`.
    Flat,
    /// The `s` of `Fs`, for names that cannot have a sharp's sign.
    S,
}

/// The mode that a word names in full, and that of a scale's third.
fn mode_of(word: &str) -> Option<Mode> {
    match word {
        "min" | "minor" | "aeolian" | "dorian" | "phrygian" => Some(Mode::Minor),
        "maj" | "major" | "ionian" | "lydian" | "mixolydian" => Some(Mode::Major),
        _ => None,
    }
}

/// With its semitones, and what follows it.
fn take_accidental(text: &str) -> Option<(Accidental, i32, &str)> {
    let plain = Accidental::Plain;
    let signs =
        [("#", plain, 1), ("sharp", plain, 1), ("flat", plain, -1), ("b", Accidental::Flat, -1)];
    signs.into_iter().find_map(|(sign, accidental, step)| {
        let (start, rest) = text.split_at_checked(sign.len())?;
        start.eq_ignore_ascii_case(sign).then_some((accidental, step, rest))
    })
}

impl<'a> Spelt<'a> {
    pub fn at(name: &'a Name, first: usize) -> Option<Self> {
        let text = name.at(first).text;
        // In `keycmin` and `KEYAM` no capital parts the two.
        let marked = text.strip_prefix("key").or(text.strip_prefix("KEY"));
        let text = marked.filter(|rest| rest.len() > 1).unwrap_or(text);
        let (letter, rest) = text.split_at_checked(1)?;
        let is_a_note = matches!(letter.as_bytes(), [b'a'..=b'g' | b'A'..=b'G']);
        let natural: PitchClass = is_a_note.then(|| letter.parse().ok())??;
        let next = name.at(first + 1);
        let is_spelt_out = next.small.starts_with("sharp") || next.small.starts_with("flat");
        let has_a_sharp = !natural.transposed(1).is_natural();
        let (last, (accidental, step, rest)) = match (take_accidental(rest), rest.strip_prefix('s'))
        {
            (Some(found), _) => (first, found),
            (_, Some(rest)) if has_a_sharp => (first, (Accidental::S, 1, rest)),
            _ if rest.is_empty() && is_spelt_out => (first + 1, take_accidental(next.text)?),
            _ => (first, (Accidental::None, 0, rest)),
        };
        Some(Self { name, first, last, pitch: natural.transposed(step), accidental, rest })
    }

    /// As in `Amin` and `D harmonic minor`. Also gives the place of its last word.
    pub fn long_mode(&self) -> Option<(Mode, usize)> {
        if !self.rest.is_empty() {
            return Some((mode_of(&self.rest.to_lowercase())?, self.last));
        }
        let next = self.name.at(self.last + 1).small;
        let is_kind = matches!(next, "harmonic" | "melodic" | "natural" | "harm");
        let place = self.last + 1 + usize::from(is_kind);
        Some((mode_of(self.name.at(place).small)?, place))
    }

    pub fn is_beside_tempo(&self) -> bool {
        [self.first.wrapping_sub(1), self.last + 1].into_iter().any(|at| self.name.is_tempo_at(at))
    }

    pub fn is_capital(&self) -> bool {
        self.name.at(self.first).text.starts_with(char::is_uppercase)
    }

    /// As the letter of `8A` or `4Gb`.
    pub fn is_suffix(&self) -> bool {
        self.name.at(self.first).is_joined()
            && self.name.before(self.first).is_number()
            && !self.name.is_tempo_at(self.first - 1)
    }
}
