//! How loud our sounds should be beside the track, before the user's volume.

/// The track's level is that of about this much of its last sound.
const MEMORY_S: f32 = 1.5;
/// Every so many samples are enough for a level. It is prime, so as not to keep step with a tone.
const STRIDE: usize = 97;
/// -80 dBFS. Silence leaves the level as it was.
const QUIETEST: f32 = 1e-4;
/// 4 dB under the track, and at most -14 dBFS.
const SHARE: f32 = 0.63;
const LOUDEST: f32 = 0.2;
/// -50 dBFS.
const SOFTEST_VOICE: f32 = 0.003;
/// A track under -60 dBFS is silent, and so is one that has had no sound for `MEMORY_S`.
const SILENT_TRACK: f32 = 0.001;
/// Alone, a file is from -36 to -24 dBFS. After a quiet track the monitors may be turned up.
const SOFTEST_ALONE: f32 = 0.016;
const ALONE: f32 = 0.063;

#[derive(Default)]
pub struct TrackLevel {
    energy: f32,
    weight: f32,
    silent_s: f32,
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
                self.silent_s = 0.0;
            } else {
                self.silent_s += STRIDE as f32 / rate_hz;
            }
            self.next += STRIDE;
        }
        self.next -= left.len();
    }

    /// Over a file, it is under whichever of that and the track is louder.
    pub fn voice_rms(&self, file_rms: Option<f32>) -> f32 {
        let rms = match file_rms {
            Some(file_rms) => self.file_rms().unwrap_or(0.0).max(SHARE * file_rms),
            None => self.under_last_sound().unwrap_or(ALONE),
        };
        rms.max(SOFTEST_VOICE)
    }

    /// None while the track is silent.
    pub fn file_rms(&self) -> Option<f32> {
        self.under_last_sound()
            .filter(|&rms| rms >= SHARE * SILENT_TRACK && self.silent_s < MEMORY_S)
    }

    pub fn file_rms_alone(&self) -> f32 {
        self.under_last_sound().map_or(ALONE, |rms| rms.clamp(SOFTEST_ALONE, ALONE))
    }

    fn under_last_sound(&self) -> Option<f32> {
        (self.weight > 0.0).then(|| (SHARE * (self.energy / self.weight).sqrt()).min(LOUDEST))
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
            let error_db = 20.0 * (level.voice_rms(None) / (SHARE * 0.1 / 2f32.sqrt())).log10();
            assert!(error_db.abs() < 1.0, "note {pitch} at {rate_hz} Hz: {error_db} dB");
        }
    }
}
