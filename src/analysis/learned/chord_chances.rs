//! From the network's logits to a chance for each chord that Keyglass names.

use std::array;

use super::classes::Classes;
use super::weights::QUALITIES;
use crate::analysis::neural::dense::softmax;
use crate::theory::{ChordQuality, HeardChord, PitchClass};

/// The network's qualities, and then sus2.
pub const NAMED: usize = ChordQuality::ALL.len();
/// Each quality on C, then on C sharp and so on, and last no chord.
pub const STATES: usize = 12 * NAMED + 1;
pub const NO_CHORD: usize = STATES - 1;
pub type Chances = [f32; STATES];

/// As the network has them, where sus4 also stands for the sus2 with the same notes.
pub struct HeardChances {
    pub chords: Classes<QUALITIES>,
    none: f32,
}

impl HeardChances {
    #[inline(always)]
    pub fn new(logits: &Classes<QUALITIES>, none: f32) -> Self {
        let logit = |index: usize| logits.as_flattened().get(index).map_or(none, |&x| x);
        let all: [f32; 12 * QUALITIES + 1] = softmax(array::from_fn(logit));
        let rows = all.as_chunks().0;
        Self { chords: array::from_fn(|root| rows[root]), none: all[12 * QUALITIES] }
    }

    /// See [`Bass::fourth_is_lowest`](super::bass::Bass::fourth_is_lowest).
    #[inline(always)]
    pub fn named_by_bass(&self, fourth_is_lowest: &[f32; 12]) -> Chances {
        let mut chances = [self.none; STATES];
        for (root, row) in chances.as_chunks_mut::<NAMED>().0.iter_mut().enumerate() {
            row[..QUALITIES].copy_from_slice(&self.chords[root]);
            let ([.., sus4, sus2], fifth) = (row, (root + 7) % 12);
            *sus4 *= 1.0 - fourth_is_lowest[root];
            *sus2 = self.chords[fifth][QUALITIES - 1] * fourth_is_lowest[fifth];
        }
        chances
    }
}

pub fn chord_of(state: usize) -> Option<HeardChord> {
    let root = PitchClass::new((state / NAMED) as i32);
    (state != NO_CHORD).then(|| HeardChord { root, quality: ChordQuality::ALL[state % NAMED] })
}

/// `share` of each seventh's chance also speaks for its triad.
pub fn favouring_triads(chances: &Chances, share: f32) -> Chances {
    let mut favoured = *chances;
    for row in favoured.as_chunks_mut::<NAMED>().0 {
        let [major, minor, seventh, major_seventh, minor_seventh, ..] = row;
        *major += share * (*seventh + *major_seventh);
        *minor += share * *minor_seventh;
    }
    favoured
}
