//! The order of a listing.

use std::cmp::Ordering;
use std::path::Path;

use super::rank::{Class, Rank};
use super::walk::folded;
use crate::analysis::{Reading, Verdict};
use crate::theory::Mode;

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

/// A file's place. Equal values go by their rank, and what has no value comes last either way up.
#[derive(Clone, Debug)]
pub struct SortKey {
    name: String,
    value: Option<f32>,
    rank: Rank,
}

impl SortKey {
    pub fn new(
        column: Column,
        path: &Path,
        reading: Option<&Reading>,
        confidence: Option<f32>,
        rank: Option<Rank>,
    ) -> Self {
        let value = match column {
            Column::Name => Some(0.0),
            Column::Key => reading.and_then(|reading| place_on_the_wheel(reading.verdict)),
            Column::Bpm => reading.and_then(|reading| reading.tempo).map(|tempo| tempo.bpm),
            Column::Confidence => confidence.map(|confidence| -confidence),
            Column::Fit => rank.map(|_| 0.0),
        };
        Self {
            name: path
                .file_name()
                .filter(|_| column == Column::Name)
                .map(folded)
                .unwrap_or_default(),
            value,
            rank: rank.unwrap_or(Rank { class: Class::Unranked, cost: 0.0 }),
        }
    }

    pub fn compare(&self, other: &Self, is_reversed: bool) -> Ordering {
        let order = alphanumeric_sort::compare_str(&self.name, &other.name)
            .then(self.value.unwrap_or(0.0).total_cmp(&other.value.unwrap_or(0.0)))
            .then(self.rank.class.cmp(&other.rank.class))
            .then(self.rank.cost.total_cmp(&other.rank.cost));
        let missing = self.value.is_none().cmp(&other.value.is_none());
        missing.then(if is_reversed { order.reverse() } else { order })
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
