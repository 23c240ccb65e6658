//! How loud the voice should be beside the track.

/// The track's level is that of about this much of its last sound.
const MEMORY_S: f32 = 1.5;
/// Every so many samples are enough for a level. It is prime, so as not to keep step with a tone.
const STRIDE: usize = 97;
/// -80 dBFS. Silence leaves the level as it was.
const QUIETEST: f32 = 1e-4;
/// 4 dB under the track, from -50 to -14 dBFS, and -24 dBFS before any sound.
const SHARE: f32 = 0.63;
const LIMITS: [f32; 2] = [0.003, 0.2];
const ALONE: f32 = 0.063;

#[derive(Default)]
pub struct TrackLevel {
    energy: f32,
    weight: f32,
    next: usize,
}

impl TrackLevel {
    pub fn hear(&mut self, channels: &[impl AsRef<[f32]>], rate_hz: f32) {
        let Some(left) = channels.first().map(AsRef::as_ref) else { return };
        while let Some(&sample) = left.get(self.next) {
            let right = channels.get(1).and_then(|right| right.as_ref().get(self.next));
            let energy = 0.5 * (energy_of(sample) + energy_of(*right.unwrap_or(&sample)));
            if energy > 0.0 {
                let kept = (1.0 - STRIDE as f32 / (rate_hz * MEMORY_S)).max(0.0);
                (self.energy, self.weight) =
                    (self.energy * kept + energy, self.weight * kept + 1.0);
            }
            self.next += STRIDE;
        }
        self.next -= left.len();
    }

    pub fn voice_rms(&self) -> f32 {
        let beside = SHARE * (self.energy / self.weight).sqrt();
        if self.weight > 0.0 { beside.clamp(LIMITS[0], LIMITS[1]) } else { ALONE }
    }
}

/// This leaves out NaN and denormals too.
fn energy_of(sample: f32) -> f32 {
    if sample.abs() >= QUIETEST { sample.abs().min(1.0).powi(2) } else { 0.0 }
}

#[test]
fn every_note_gives_its_level_in_blocks_of_any_size() {
    for (rate_hz, block) in [(44_100.0, 64), (48_000.0, 1000)] {
        for pitch in 24..108 {
            let turn =
                std::f64::consts::TAU * 440.0 * (f64::from(pitch - 69) / 12.0).exp2() / rate_hz;
            let tone: Vec<f32> =
                (0..150_000).map(|at| 0.1 * (turn * f64::from(at)).sin() as f32).collect();
            let mut level = TrackLevel::default();
            tone.chunks(block).for_each(|block| level.hear(&[block], rate_hz as f32));
            let error_db = 20.0 * (level.voice_rms() / (SHARE * 0.1 / 2f32.sqrt())).log10();
            assert!(error_db.abs() < 1.0, "note {pitch} at {rate_hz} Hz: {error_db} dB");
        }
    }
}
