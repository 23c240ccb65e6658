//! The two stretches of audio that every method keeps sums for.

/// Forgetting at this rate leaves a twenty-fifth of the weight to audio older than 15 s.
const RECENT_TIME_CONSTANT_S: f64 = 4.6;

/// The audio that an estimate averages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Span {
    Whole,
    Recent,
}

/// What remains of the recent sums after one more hop.
pub fn recent_retention(hop_s: f64) -> f64 {
    (-hop_s / RECENT_TIME_CONSTANT_S).exp()
}

/// `sum * retention`, cut to zero long before it could become denormal.
pub fn fade(sum: f64, retention: f64) -> f64 {
    if sum.abs() < 1e-20 { 0.0 } else { sum * retention }
}
