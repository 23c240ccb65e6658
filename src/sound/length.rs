//! Whether a file is cut to the beats of some tempo.

use std::ops::RangeInclusive;

/// How much longer than its beats a loop may be: it may lose a few samples, or gain an encoder's padding.
const EXCESS_S: RangeInclusive<f64> = -0.012..=0.06;

#[derive(Clone, Copy, PartialEq)]
pub enum Length {
    Bars,
    Beats,
    Other,
}

impl Length {
    pub fn at(bpm: f32, duration_s: f64) -> Self {
        let beat_s = 60.0 / f64::from(bpm);
        let beats = (duration_s / beat_s).round();
        match beats as u64 {
            _ if !EXCESS_S.contains(&(duration_s - beats * beat_s)) => Self::Other,
            0..=1 => Self::Other,
            count if count % 4 == 0 || count % 6 == 0 => Self::Bars,
            _ => Self::Beats,
        }
    }
}
