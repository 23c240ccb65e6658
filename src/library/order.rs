//! The order of a listing.

use std::cmp::Ordering;
use std::path::Path;

use super::rank::{Class, Rank};
use super::walk::folded;
use crate::analysis::{Tempo, Verdict};
use crate::theory::Mode;

const VALUE_BITS: u32 = 19;
const CLASS_BITS: u32 = 3;
const COST_BITS: u32 = 20;
/// With one for a missing value.
pub const PLACE_BITS: u32 = 1 + VALUE_BITS + CLASS_BITS + COST_BITS;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Column {
    Name,
    /// Round the wheel, and then single notes from C.
    Key,
    Bpm,
    /// The surest first.
    Confidence,
    /// The best for the project first.
    #[default]
    Fit,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sorting {
    pub column: Column,
    pub is_reversed: bool,
}

/// A file's key, its tempo, and how sure the key is.
pub type Values = (Verdict, Option<Tempo>, Option<f32>);

impl Sorting {
    /// The lower, the earlier, but for the name. Equal values go by their rank, and what has no value
    /// comes last either way up.
    pub(super) fn place(self, values: Option<Values>, rank: Option<Rank>) -> u64 {
        let value = match self.column {
            Column::Name => Some(0.0),
            Column::Key => values.and_then(|(verdict, ..)| place_on_the_wheel(verdict)),
            Column::Bpm => values.and_then(|(_, tempo, _)| tempo).map(|tempo| tempo.bpm),
            Column::Confidence => {
                values.and_then(|(.., sure)| sure).map(|sure| 1000.0 * (1.0 - sure))
            }
            Column::Fit => rank.map(|_| 0.0),
        };
        let steps = |number: f32, most: f32, bits: u32| {
            u64::from(((number / most * (1 << bits) as f32) as u32).min((1 << bits) - 1))
        };
        let (class, cost) = rank.map_or((Class::Unranked, 0.0), |rank| (rank.class, rank.cost));
        let place = steps(value.unwrap_or(0.0), 1024.0, VALUE_BITS) << CLASS_BITS | class as u64;
        let place = place << COST_BITS | steps(cost, 64.0, COST_BITS);
        let last = 1 << (PLACE_BITS - 1);
        (if self.is_reversed { last - 1 - place } else { place })
            + last * u64::from(value.is_none())
    }
}

/// A file's place among others that are not in a `List`.
#[derive(Clone, Debug)]
pub struct SortKey {
    name: String,
    place: u64,
}

impl SortKey {
    pub fn new(column: Column, path: &Path, values: Option<Values>, rank: Option<Rank>) -> Self {
        let name = path.file_name().filter(|_| column == Column::Name).map(folded);
        Self {
            name: name.unwrap_or_default(),
            place: Sorting { column, is_reversed: false }.place(values, rank),
        }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        alphanumeric_sort::compare_str(&self.name, &other.name).then(self.place.cmp(&other.place))
    }
}

fn place_on_the_wheel(verdict: Verdict) -> Option<f32> {
    const AFTER_THE_KEYS: f32 = 100.0;
    match verdict {
        Verdict::Key(key) => {
            Some(f32::from(2 * key.camelot().number() + u8::from(key.mode == Mode::Major)))
        }
        Verdict::Note(note) => Some(AFTER_THE_KEYS + note.index() as f32),
        _ => None,
    }
}
