//! The input meter.

use std::time::{Duration, Instant};

use fearless_simd::{Level, dispatch};

/// -80 dBFS.
pub const QUIETEST: f32 = 1e-4;
const RANGE_DB: f32 = 48.0;
/// The least that any sound shows.
const FLOOR: f32 = 0.02;
const FALL_PER_S: f32 = 0.9;
/// The meter stays lit through a rest of this length, so that "Listening" does not blink.
const LINGER: Duration = Duration::from_millis(600);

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
pub struct Meter {
    level: f32,
    updated: Instant,
    sounded: Instant,
}

impl Meter {
    pub fn new(now: Instant) -> Self {
        Self { level: 0.0, updated: now, sounded: now }
    }

    /// 0 for silence to 1 for full scale.
    pub fn level(&self) -> f32 {
        self.level
    }

    pub fn update(&mut self, peak: f32, now: Instant) {
        let fallen = self.level - FALL_PER_S * (now - self.updated).as_secs_f32();
        self.updated = now;
        self.level = if peak >= QUIETEST {
            self.sounded = now;
            (1.0 + 20.0 * peak.log10() / RANGE_DB).max(fallen).max(FLOOR)
        } else if self.level > 0.0 && now - self.sounded < LINGER {
            fallen.max(FLOOR)
        } else {
            fallen.max(0.0)
        };
    }
}

#[test]
fn the_meter_rises_with_any_sound_and_comes_to_rest() {
    let start = Instant::now();
    let mut meter = Meter::new(start);
    let mut level = |samples: [f32; 2], at_ms| {
        meter.update(peak(Level::new(), &[samples]), start + Duration::from_millis(at_ms));
        meter.level()
    };
    assert_eq!(level([0.0, 1e-40], 0), 0.0);
    assert!(level([0.0, -0.001], 100) > 0.0 && level([0.0; 2], 500) > 0.0);
    assert_eq!([level([f32::NAN, 0.5], 1000), level([0.0; 2], 3000)], [1.0, 0.0]);
}
