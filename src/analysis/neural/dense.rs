//! A layer that reads one row. These are too small to need the vector kernel.

use std::array;

pub struct Dense<const IN: usize, const OUT: usize> {
    weights: Vec<[f32; OUT]>,
    bias: [f32; OUT],
}

impl<const IN: usize, const OUT: usize> Dense<IN, OUT> {
    /// Takes a matrix of inputs by outputs from `values`, and then the bias.
    pub fn read(values: &mut impl Iterator<Item = f32>) -> Self {
        let mut row = || array::from_fn(|_| values.next().unwrap_or(0.0));
        Self { weights: (0..IN).map(|_| row()).collect(), bias: row() }
    }

    /// `parts`, end to end, are the inputs.
    pub fn apply(&self, parts: &[&[f32]]) -> [f32; OUT] {
        debug_assert_eq!(parts.iter().map(|part| part.len()).sum::<usize>(), IN);
        let (mut sums, mut weights) = (self.bias, self.weights.iter());
        for part in parts {
            for (input, weights) in part.iter().zip(&mut weights) {
                sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += input * weight);
            }
        }
        sums
    }

    pub fn apply_with_relu(&self, parts: &[&[f32]]) -> [f32; OUT] {
        self.apply(parts).map(|sum| sum.max(0.0))
    }
}

pub fn sigmoid(logit: f32) -> f32 {
    1.0 / (1.0 + (-logit.max(-30.0)).exp())
}

/// Turns logits into chances.
pub fn softmax<const N: usize>(logits: [f32; N]) -> [f32; N] {
    let largest = logits.into_iter().fold(f32::MIN, f32::max);
    // The floor keeps the smallest chances from being denormal.
    let odds = logits.map(|logit| (logit - largest).max(-40.0).exp());
    let total: f32 = odds.iter().sum();
    odds.map(|odds| odds / total)
}
