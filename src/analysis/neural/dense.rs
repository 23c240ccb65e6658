//! A layer that reads one row. These are too small to need the vector kernel.

use std::f32::consts::{LN_2, LOG2_E};

use super::take;

pub struct Dense<const IN: usize, const OUT: usize> {
    weights: Vec<[f32; OUT]>,
    bias: [f32; OUT],
}

impl<const IN: usize, const OUT: usize> Dense<IN, OUT> {
    /// Takes a matrix of inputs by outputs from `values`, and then the bias.
    pub fn read(values: &mut impl Iterator<Item = f32>) -> Self {
        Self { weights: (0..IN).map(|_| take(values)).collect(), bias: take(values) }
    }

    /// `parts`, end to end, are the inputs.
    #[inline(always)]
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

    #[inline(always)]
    pub fn apply_with_relu(&self, parts: &[&[f32]]) -> [f32; OUT] {
        self.apply(parts).map(|sum| sum.max(0.0))
    }
}

#[inline(always)]
pub fn sigmoid(logit: f32) -> f32 {
    1.0 / (1.0 + exp(-logit.clamp(-30.0, 30.0)))
}

/// Turns logits into chances.
#[inline(always)]
pub fn softmax<const N: usize>(mut logits: [f32; N]) -> [f32; N] {
    let largest =
        logits.iter().fold(f32::MIN, |most, &logit| if logit > most { logit } else { most });
    for logit in &mut logits {
        // The floor keeps the smallest chances from being denormal.
        *logit = exp((*logit - largest).max(-40.0));
    }
    let scale = logits.iter().sum::<f32>().recip();
    logits.iter_mut().for_each(|odds| *odds *= scale);
    logits
}

/// Within 5 millionths, from -40 to 40. Unlike `f32::exp`, it vectorises.
#[inline(always)]
fn exp(x: f32) -> f32 {
    // Adding this leaves the nearest whole number in the lowest bits.
    const ROUNDER: f32 = (3 << 22) as f32;
    let doublings = x * LOG2_E + ROUNDER;
    let rest = x - (doublings - ROUNDER) * LN_2;
    let series =
        [720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0].iter().fold(0.0, |sum, n| sum * rest + 1.0 / n);
    f32::from_bits(f32::to_bits(series).wrapping_add(doublings.to_bits() << 23))
}

#[test]
fn the_fast_exponential_matches_the_exact_one() {
    for x in (-4000..4000).map(|step| step as f32 / 100.0) {
        assert!((exp(x) / x.exp() - 1.0).abs() < 5e-6, "{x}");
    }
}
