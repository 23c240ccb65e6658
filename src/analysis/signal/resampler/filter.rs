//! A sinc under a Kaiser window.

use std::f64::consts::PI;

const KAISER_BETA: f64 = 5.2;

/// A filter of unit gain that cuts at `1 / stretch` of the input's Nyquist frequency.
pub fn low_pass(taps: usize, stretch: f64, delay_samples: f64) -> Vec<f32> {
    let half = taps as f64 / 2.0;
    let weights: Vec<f64> = (0..taps)
        .map(|tap| {
            let time = tap as f64 - (half - 1.0) - delay_samples;
            let angle = PI * time / stretch;
            let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
            sinc * bessel_i0(KAISER_BETA * (1.0 - (time / half).powi(2)).max(0.0).sqrt())
        })
        .collect();
    let gain: f64 = weights.iter().sum();
    weights.iter().map(|weight| (weight / gain) as f32).collect()
}

fn bessel_i0(x: f64) -> f64 {
    (1..=14).rev().fold(1.0, |sum, k| 1.0 + sum * x * x / f64::from(4 * k * k))
}
