//! From the network's logits to chances that say how often such an answer is right.
//!
//! training/calibration.py is its twin, and fits these figures on audio that was kept apart.

use std::array;

use crate::analysis::neural::dense::softmax;
use crate::analysis::neural::take;
use crate::theory::Key;

pub struct Calibration {
    /// For a loop and for a song, each when it is long and when it is brief.
    key_sharpness: [[f32; 2]; 2],
    /// How often a loop is not in the key that it seems to be in.
    slipping_loops: f32,
    /// A song's first moment slips half of the time, and after so many frames a quarter.
    slipping_frames: f32,
    /// The key that a sound is then in, after C major and after C minor.
    slips: [[f32; Key::COUNT]; 2],
    /// Logits of how often hit records are on each tonic, within each mode. They decide where a loop or
    /// a sample shows too few notes.
    habits: [f32; Key::COUNT],
    root_sharpness: f32,
    slipping_roots: f32,
}

impl Calibration {
    pub fn read(values: &mut impl Iterator<Item = f32>) -> Self {
        let key_sharpness = [take(values), take(values)];
        let [slipping_loops, slipping_frames] = take(values);
        let (slips, habits) = ([take(values), take(values)], take(values));
        let [root_sharpness, slipping_roots] = take(values);
        Self {
            key_sharpness,
            slipping_loops,
            slipping_frames,
            slips,
            habits,
            root_sharpness,
            slipping_roots,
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
        let chances: [f32; Key::COUNT] = softmax(array::from_fn(logit));
        let slipping_songs = 0.5 / (1.0 + (brevity.powi(-2) - 1.0) / self.slipping_frames);
        let slipping = between([self.slipping_loops, slipping_songs], song_chance);
        array::from_fn(|key| between([chances[key], self.slipped_to(key, &chances)], slipping))
    }

    #[inline(always)]
    fn slipped_to(&self, key: usize, chances: &[f32; Key::COUNT]) -> f32 {
        let slip = |from: usize| self.slips[from / 12][key / 12 * 12 + (24 + key - from) % 12];
        chances.iter().enumerate().map(|(from, chance)| chance * slip(from)).sum()
    }

    #[inline(always)]
    pub fn root_chances(&self, heard: [f32; 12]) -> [f32; 12] {
        let chances = softmax(heard.map(|logit| self.root_sharpness * logit));
        chances.map(|chance| between([chance, 1.0 / 12.0], self.slipping_roots))
    }
}

fn between([from, to]: [f32; 2], way: f32) -> f32 {
    from + way * (to - from)
}
