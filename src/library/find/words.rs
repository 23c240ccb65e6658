//! What the words of a search mean. docs/library.md lists them.

use std::ops::RangeInclusive;

use crate::library::list::searchable;
use crate::sound::{Instrument, Kind};
use crate::theory::{Key, Mode, PitchClass};

/// A bare number outside these is no tempo, as 808 is not.
const TEMPOS_BPM: RangeInclusive<f32> = 40.0..=250.0;
/// So that 128 takes what rounds to 128.
const SPARE_BPM: f32 = 0.5;
/// As in "f sharp minor".
const MOST_WORDS: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    Key(Key),
    Root(PitchClass),
    Mode(Mode),
    Tempo(RangeInclusive<f32>),
    Kind(Kind),
    Instrument(Instrument),
    Favourite,
    Fits,
}

/// A file has it if it has the meaning, or else the text.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub meaning: Option<Meaning>,
    /// It is searchable. With a space at each end it is a whole word, which counts in a name alone.
    pub text: Option<String>,
    pub is_left_out: bool,
}

impl From<Meaning> for Term {
    fn from(meaning: Meaning) -> Self {
        Self { meaning: Some(meaning), text: None, is_left_out: false }
    }
}

pub fn terms(search: &str) -> Vec<Term> {
    let (search, mut terms) = (search.to_lowercase(), Vec::new());
    let mut is_left_out = false;
    for (index, part) in search.split(['"', '“', '”', '„']).enumerate() {
        if index % 2 == 1 {
            terms.extend(text(searchable(part).trim(), is_left_out));
        } else {
            add_words(&Vec::from_iter(part.split_whitespace()), &mut terms);
            is_left_out = part == "-" || part.ends_with(" -");
        }
    }
    terms
}

fn add_words(mut words: &[&str], terms: &mut Vec<Term>) {
    while let Some(first) = words.first() {
        let is_left_out = first.starts_with('-');
        let known = (1..=MOST_WORDS.min(words.len())).rev().find_map(|count| {
            let phrase = words[..count].join(" ");
            Some((count, known_term(phrase.trim_start_matches('-').trim_end_matches([',', ';']))?))
        });
        match &known {
            Some((_, term)) => terms.push(Term { is_left_out, ..term.clone() }),
            None if is_left_out => terms.extend(text(searchable(first).trim(), true)),
            None => terms.extend(searchable(first).split(' ').filter_map(|part| text(part, false))),
        }
        words = &words[known.map_or(1, |known| known.0)..];
    }
}

fn text(text: &str, is_left_out: bool) -> Option<Term> {
    (!text.is_empty()).then(|| Term { meaning: None, text: Some(text.to_owned()), is_left_out })
}

fn known_term(phrase: &str) -> Option<Term> {
    let meaning = (!phrase.starts_with(' ')).then(|| meaning(phrase))??;
    let text = match meaning {
        // An e piano, or kick 64.
        Meaning::Root(_) => Some(searchable(phrase)),
        Meaning::Tempo(_) if phrase.bytes().all(|byte| byte.is_ascii_digit()) => {
            Some(searchable(phrase))
        }
        Meaning::Instrument(_) => Some(phrase.to_owned()),
        _ => None,
    };
    Some(Term { text, ..meaning.into() })
}

fn meaning(phrase: &str) -> Option<Meaning> {
    Some(match phrase {
        "loop" | "loops" => Meaning::Kind(Kind::Loop),
        "one shot" | "one shots" | "one-shot" | "one-shots" | "oneshot" | "oneshots" => {
            Meaning::Kind(Kind::OneShot)
        }
        "songs" => Meaning::Kind(Kind::Song),
        "favourite" | "favourites" | "favorite" | "favorites" => Meaning::Favourite,
        "fits" | "fits my project" => Meaning::Fits,
        "minor" => Meaning::Mode(Mode::Minor),
        "major" => Meaning::Mode(Mode::Major),
        _ => {
            let plurals =
                [phrase.to_owned(), format!("{phrase}s"), phrase.trim_end_matches('s').to_owned()];
            let instrument = plurals.iter().find_map(|id| Instrument::from_id(id));
            return instrument
                .map(Meaning::Instrument)
                .or_else(|| tempos(phrase))
                .or_else(|| pitch(phrase));
        }
    })
}

fn pitch(phrase: &str) -> Option<Meaning> {
    // "8 a" and "a b" are two words each.
    if phrase.split(' ').skip(1).any(|word| word.len() == 1 && word != "#") {
        return None;
    }
    phrase.parse().map(Meaning::Root).or_else(|_| phrase.parse().map(Meaning::Key)).ok()
}

fn tempos(phrase: &str) -> Option<Meaning> {
    let (numbers, is_marked) =
        phrase.strip_suffix("bpm").map_or((phrase, false), |rest| (rest, true));
    let numbers = numbers.replace(',', ".").replace(['–', '—'], "-");
    let (first, last) = numbers.split_once('-').unwrap_or((&numbers, &numbers));
    let is_a_tempo =
        |bpm: &f32| if is_marked { (1.0..1000.0).contains(bpm) } else { TEMPOS_BPM.contains(bpm) };
    let [first, last] = [first, last].map(|number| number.trim().parse().ok().filter(is_a_tempo));
    let (first, last) = first.zip(last)?;
    Some(Meaning::Tempo(first.min(last) - SPARE_BPM..=first.max(last) + SPARE_BPM))
}
