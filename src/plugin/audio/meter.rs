//! The input meter.

use fearless_simd::{Level, dispatch};

/// -80 dBFS.
pub const QUIETEST: f32 = 1e-4;
const RANGE_DB: f32 = 48.0;
/// The least that any sound shows.
const FLOOR: f32 = 0.02;
const FALL_PER_S: f32 = 0.9;
/// The meter stays lit through a rest of this length, so that "Listening" does not blink.
const LINGER_S: f64 = 0.6;

/// The largest magnitude, up to full scale. Compared as bits, NaN and denormals are harmless.
pub fn peak(simd: Level, channels: &[impl AsRef<[f32]>]) -> f32 {
    let mut bits = 0;
    dispatch!(simd, _ => for channel in channels {
        for sample in channel.as_ref() {
            bits = sample.abs().to_bits().max(bits);
        }
    });
    f32::from_bits(bits.min(1f32.to_bits()))
}

/// Rises at once, and falls slowly enough to be read.
#[derive(Default)]
pub struct Meter {
    level: f32,
    updated_s: f64,
    sound_s: f64,
}

impl Meter {
    /// Returns 0 for silence to 1 for full scale.
    pub fn update(&mut self, peak: f32, now_s: f64) -> f32 {
        let fallen = self.level - FALL_PER_S * (now_s - self.updated_s) as f32;
        self.updated_s = now_s;
        self.level = if peak >= QUIETEST {
            self.sound_s = now_s;
            (1.0 + 20.0 * peak.log10() / RANGE_DB).max(fallen).max(FLOOR)
        } else if self.level > 0.0 && now_s - self.sound_s < LINGER_S {
            fallen.max(FLOOR)
        } else {
            fallen.max(0.0)
        };
        self.level
    }
}

#[test]
fn the_meter_rises_with_any_sound_and_comes_to_rest() {
    let mut meter = Meter::default();
    assert_eq!(meter.update(peak(Level::new(), &[[0.0, 1e-40]]), 0.0), 0.0);
    assert!(meter.update(peak(Level::new(), &[[0.0, -0.001]]), 0.1) > 0.0);
    assert!(meter.update(0.0, 0.5) > 0.0);
    assert_eq!(meter.update(peak(Level::new(), &[[f32::NAN, 0.5]]), 1.0), 1.0);
    assert_eq!(meter.update(0.0, 3.0), 0.0);
}
