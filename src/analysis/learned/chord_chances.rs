//! From the network's logits to a chance for each chord that Keyglass names.

use super::classes::Classes;
use super::weights::QUALITIES;
use crate::analysis::neural::dense::softmax;
use crate::theory::{ChordQuality, HeardChord, PitchClass};

/// Each quality on C, then on C sharp and so on, and last no chord.
pub const STATES: usize = 12 * QUALITIES + 1;
pub const NO_CHORD: usize = STATES - 1;
pub type Chances = [f32; STATES];

#[inline(always)]
pub fn chances(logits: &Classes<QUALITIES>, none: f32) -> Chances {
    let mut all = [none; STATES];
    all[..NO_CHORD].copy_from_slice(logits.as_flattened());
    softmax(all)
}

pub fn chord_of(state: usize) -> Option<HeardChord> {
    let root = PitchClass::new((state / QUALITIES) as i32);
    (state != NO_CHORD).then(|| HeardChord { root, quality: ChordQuality::ALL[state % QUALITIES] })
}

/// `share` of each seventh's chance also speaks for its triad.
pub fn favouring_triads(chances: &Chances, share: f32) -> Chances {
    let mut favoured = *chances;
    for row in favoured.as_chunks_mut::<QUALITIES>().0 {
        let [major, minor, seventh, major_seventh, minor_seventh, ..] = row;
        *major += share * (*seventh + *major_seventh);
        *minor += share * *minor_seventh;
    }
    favoured
}
