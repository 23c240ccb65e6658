//! From the network's logits to chances that say how often such an answer is right.
//!
//! training/calibration.py is its twin, and fits every figure here on audio that was kept apart.

use std::array;

use crate::analysis::neural::dense::softmax;
use crate::analysis::neural::take;
use crate::theory::Key;

pub struct Calibration {
    /// For a loop and for a song, each when it is long and when it is brief.
    key_sharpness: [[f32; 2]; 2],
    key_outliers: Outliers,
    root_sharpness: f32,
    root_outliers: Outliers,
    /// Logits of how often hit records are on each tonic, within each mode. They decide where a loop or
    /// a sample shows too few notes.
    habits: [f32; Key::COUNT],
}

/// Some sound is unlike any that was learnt: its share, and how much the logits mean there.
struct Outliers([f32; 2]);

impl Calibration {
    pub fn read(values: &mut impl Iterator<Item = f32>) -> Self {
        Self {
            key_sharpness: [take(values), take(values)],
            key_outliers: Outliers(take(values)),
            root_sharpness: take::<1>(values)[0],
            root_outliers: Outliers(take(values)),
            habits: take(values),
        }
    }

    /// `song_chance` is that this is no loop or sample.
    #[inline(always)]
    pub fn key_chances(
        &self,
        heard: [f32; Key::COUNT],
        song_chance: f32,
        brevity: f32,
    ) -> [f32; Key::COUNT] {
        let [as_a_loop, as_a_song] = self.key_sharpness.map(|ends| between(ends, brevity));
        let sharpness = between([as_a_loop, as_a_song], song_chance);
        let logit = |key: usize| sharpness * heard[key] + (1.0 - song_chance) * self.habits[key];
        self.key_outliers.chances(array::from_fn(logit))
    }

    #[inline(always)]
    pub fn root_chances(&self, heard: [f32; 12]) -> [f32; 12] {
        self.root_outliers.chances(heard.map(|logit| self.root_sharpness * logit))
    }
}

impl Outliers {
    #[inline(always)]
    fn chances<const N: usize>(&self, logits: [f32; N]) -> [f32; N] {
        let [share, scale] = self.0;
        let (usual, unusual) = (softmax(logits), softmax(logits.map(|logit| scale * logit)));
        array::from_fn(|index| between([usual[index], unusual[index]], share))
    }
}

fn between([from, to]: [f32; 2], way: f32) -> f32 {
    from + way * (to - from)
}
