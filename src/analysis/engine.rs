//! What a method provides to the Analyzer.

use std::f64::consts::TAU;

use super::Reading;
use super::input::Stereo;

/// Forgetting at this rate leaves a twenty-fifth of the weight to audio older than 15 s.
const RECENT_TIME_CONSTANT_S: f64 = 4.6;

/// The audio that an estimate averages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Span {
    Whole,
    Recent,
}

/// Only `set_sample_rate` may allocate.
pub trait Engine {
    /// Keeps the running sums, and drops the half-filled frame.
    fn set_sample_rate(&mut self, rate_hz: f64);

    /// Audio from outside the gaps of silence.
    fn push(&mut self, audio: Stereo<'_>);

    /// Audio from inside a gap. It must not change the sums.
    fn push_gap(&mut self, audio: Stereo<'_>);

    /// The audio has ended: takes in whatever is still buffered.
    fn flush(&mut self);

    fn drop_frame(&mut self);

    fn clear_sums(&mut self);

    /// The best answer now, unsteadied, and without `heard_s`.
    fn estimate(&mut self, span: Span) -> Reading;

    /// The lead in score at which one key clearly beats another.
    fn decisive_lead(&self) -> f32;
}

/// What remains of the recent sums after one more hop.
pub fn recent_retention(hop_s: f64) -> f64 {
    (-hop_s / RECENT_TIME_CONSTANT_S).exp()
}

/// `sum * retention`, cut to zero long before it could become denormal.
pub fn fade(sum: f64, retention: f64) -> f64 {
    if sum.abs() < 1e-20 { 0.0 } else { sum * retention }
}

pub fn periodic_hann(length: usize) -> Vec<f32> {
    (0..length).map(|n| (0.5 - 0.5 * (TAU * n as f64 / length as f64).cos()) as f32).collect()
}

pub fn midi_pitch(frequency_hz: f64) -> f64 {
    69.0 + 12.0 * (frequency_hz / 440.0).log2()
}
