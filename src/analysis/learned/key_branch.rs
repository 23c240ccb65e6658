//! The layers that serve the key alone: some for each frame, and a head of their own.

use std::array;

use fearless_simd::Level;

use super::classes::{Classes, joined, remember, transpose};
use super::spectrum::LOWEST_PITCH;
use super::weights::{KeyBranchWeights, LONG_RETENTION, SUMMARY, WEIGHTS, WIDTH};

#[derive(Clone)]
pub struct KeyBranch {
    weights: &'static KeyBranchWeights,
    folded: Classes<8>,
    before: Classes<8>,
}

impl KeyBranch {
    pub fn new() -> Self {
        Self { weights: &WEIGHTS.key, folded: Classes::default(), before: Classes::default() }
    }

    /// Folds a frame's octaves of notes.
    pub fn begin(&mut self, simd: Level, notes: &[f32], renamed_semitones: i32) {
        transpose(&mut self.before, renamed_semitones);
        self.weights.fold.apply(simd, notes, &mut self.folded);
        transpose(&mut self.folded, LOWEST_PITCH as i32);
    }

    /// What the frame says of the key.
    #[inline(always)]
    pub fn finish(&mut self, simd: Level, harmony: &Classes<WIDTH>) -> Classes<WIDTH> {
        let context = array::from_fn(|i| joined([&self.folded[i], &self.before[i], &harmony[i]]));
        remember(self.before.as_flattened_mut(), self.folded.as_flattened(), LONG_RETENTION);
        self.weights.frame.apply(simd, &context)
    }
}

/// Of major and minor on each tonic.
///
/// `means` are of [`KeyBranch::finish`], and take the place of the harmony's in the summary.
#[inline(always)]
pub fn logits(simd: Level, means: &Classes<WIDTH>, summary: &Classes<SUMMARY>) -> Classes<2> {
    let (weights, mut refined) = (&WEIGHTS.key, Classes::default());
    let summary = array::from_fn(|class| joined([&means[class], &summary[class][WIDTH..]]));
    weights.refine.apply(simd, weights.hidden.apply(simd, &summary).as_flattened(), &mut refined);
    refined.map(|row| weights.keys.apply(&[&row]))
}
