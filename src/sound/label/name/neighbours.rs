//! What the other names in a folder tell of a letter or a number in one of them.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use super::spelling::Spelt;
use super::words::Name;

/// So many files, and one in so many, make a habit.
const FEWEST_FILES: usize = 3;
const ONE_IN: usize = 3;

/// Numbers do not count.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    FromStart(usize),
    FromEnd(usize),
}

#[derive(Default)]
struct Notes {
    files: usize,
    /// A bit for each pitch class.
    pitches: u16,
}

#[derive(Default)]
pub struct Neighbours {
    /// Of each name's words.
    hashes: HashSet<u64>,
    notes: HashMap<Place, Notes>,
}

fn places(name: &Name, place: usize) -> [Place; 2] {
    let words =
        |range: std::ops::Range<usize>| range.filter(|&at| !name.at(at).is_number()).count();
    [Place::FromStart(words(0..place)), Place::FromEnd(words(place + 1..name.places().end))]
}

/// With `other` in the place of one word.
fn hash(name: &Name, place: usize, other: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    for at in name.places() {
        if at == place { other } else { name.at(at).small.trim_start_matches('0') }
            .hash(&mut hasher);
    }
    hasher.finish()
}

impl Neighbours {
    pub fn of(names: impl Iterator<Item = Name>) -> Self {
        let mut all = Self::default();
        for name in names {
            // One sound in several formats counts once.
            if !all.hashes.insert(hash(&name, usize::MAX, "")) {
                continue;
            }
            let roots = name.places().filter_map(|place| Spelt::at(&name, place));
            for root in roots.filter(|spelt| spelt.rest.is_empty()) {
                for place in places(&name, root.first) {
                    let notes = all.notes.entry(place).or_default();
                    notes.files += 1;
                    notes.pitches |= 1 << root.pitch.index();
                }
            }
        }
        all
    }

    /// Whether the maker puts a note there. The same letter throughout may be the pack's own mark,
    /// unless it ends the name, and there a small a or b is a take's.
    pub(super) fn have_notes_at(&self, name: &Name, place: usize) -> bool {
        let is_a_take = matches!(name.at(place).text, "a" | "b");
        places(name, place).into_iter().any(|place| {
            self.notes.get(&place).is_some_and(|notes| {
                notes.files >= FEWEST_FILES.max(self.hashes.len() / ONE_IN)
                    && (notes.pitches.count_ones() > 1 || place == Place::FromEnd(0) && !is_a_take)
            })
        })
    }

    /// Whether the same name is there with A, B and each letter up to this one, and with no sharp.
    pub(super) fn count_by_letter(&self, name: &Name, place: usize) -> bool {
        let has = |word: &str| self.hashes.contains(&hash(name, place, word));
        let last = name.at(place).small.max("b");
        let letters = ["a", "b", "c", "d", "e", "f", "g"];
        letters.iter().take_while(|&&letter| letter <= last).all(|letter| has(letter))
            && !["c#", "db", "f#", "gb"].into_iter().any(has)
    }

    /// Whether the same name is there with the next two numbers either way, or one each way.
    pub(super) fn count_by_number(&self, name: &Name, place: usize) -> bool {
        let Ok(number) = name.at(place).text.parse::<i32>() else { return false };
        let has =
            |step: i32| self.hashes.contains(&hash(name, place, &(number + step).to_string()));
        [[-2, -1], [-1, 1], [1, 2]].into_iter().any(|steps| steps.into_iter().all(has))
    }
}
