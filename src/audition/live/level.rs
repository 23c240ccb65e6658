//! How loud the voice should be beside the track.

/// The track's level is that of about this much of its last sound.
const MEMORY_S: f32 = 1.5;
/// Every so many samples are enough for a level. It is prime, so as not to keep step with a tone.
const STRIDE: usize = 13;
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
        let (mut energy, mut count, mut length) = (0.0, 0.0, 0);
        for channel in channels.iter().take(2).map(AsRef::as_ref) {
            for sample in channel.iter().skip(self.next).step_by(STRIDE).map(|x| x.abs()) {
                // This leaves out NaN and denormals too.
                energy += if sample >= QUIETEST { sample.min(1.0).powi(2) } else { 0.0 };
                count += 1.0;
            }
            length = channel.len();
        }
        self.next = (self.next + STRIDE - length % STRIDE) % STRIDE;
        if energy > 0.0 {
            let kept = (1.0 - length as f32 / rate_hz / MEMORY_S).max(0.0);
            (self.energy, self.weight) = (self.energy * kept + energy, self.weight * kept + count);
        }
    }

    pub fn voice_rms(&self) -> f32 {
        let beside = SHARE * (self.energy / self.weight).sqrt();
        if self.weight > 0.0 { beside.clamp(LIMITS[0], LIMITS[1]) } else { ALONE }
    }
}
