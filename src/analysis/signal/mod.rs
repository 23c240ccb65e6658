//! What every method starts from: safe samples, the gaps between sounds, and the tools of a spectrum.

pub mod fourier;
pub mod gate;
pub mod input;
pub mod rate;
pub mod resampler;
pub mod vectors;

use std::f64::consts::TAU;

pub fn periodic_hann(length: usize) -> Vec<f32> {
    (0..length).map(|n| (0.5 - 0.5 * (TAU * n as f64 / length as f64).cos()) as f32).collect()
}

pub fn midi_pitch(frequency_hz: f64) -> f64 {
    69.0 + 12.0 * (frequency_hz / 440.0).log2()
}
