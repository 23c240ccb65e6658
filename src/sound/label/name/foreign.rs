//! Keys in German, and in French and the languages that name their notes as it does.

use super::words::Name;
use crate::theory::{Key, Mode, PitchClass};

pub fn key_at(name: &Name, place: usize) -> Option<Key> {
    german(name, place).or_else(|| french(name, place))
}

/// As in `h-moll`, `Es-Dur` and `fismoll`.
fn german(name: &Name, place: usize) -> Option<Key> {
    let (word, next) = (name.at(place).small, name.at(place + 1).small);
    let (note, mode) =
        [("dur", Mode::Major), ("moll", Mode::Minor)].into_iter().find_map(|(end, mode)| {
            Some((word.strip_suffix(end).or((next == end).then_some(word))?, mode))
        })?;
    let (letter, step) = match note {
        "b" => ("b", -1),
        "h" => ("b", 0),
        "as" | "es" => (&note[..1], -1),
        _ => match note.split_at_checked(1)? {
            (letter, "") => (letter, 0),
            (letter, "is") => (letter, 1),
            (letter, "es") => (letter, -1),
            _ => return None,
        },
    };
    Some(Key::new(letter.parse::<PitchClass>().ok()?.transposed(step), mode))
}

/// As in `ré mineur`, `si bémol majeur` and `La minore`.
fn french(name: &Name, place: usize) -> Option<Key> {
    let natural = match name.at(place).small {
        "do" | "ut" => 0,
        "re" | "ré" | "re\u{301}" => 2,
        "mi" => 4,
        "fa" => 5,
        "sol" => 7,
        "la" => 9,
        "si" => 11,
        _ => return None,
    };
    let step = match name.at(place + 1).small {
        "diese" | "dièse" | "die\u{300}se" | "diesis" | "sostenido" => 1,
        "bemol" | "bémol" | "be\u{301}mol" | "bemolle" => -1,
        _ => 0,
    };
    let mode = match name.at(place + 1 + usize::from(step != 0)).small {
        "majeur" | "maggiore" | "mayor" | "maior" => Mode::Major,
        "mineur" | "minore" | "menor" => Mode::Minor,
        _ => return None,
    };
    Some(Key::new(PitchClass::new(natural + step), mode))
}
