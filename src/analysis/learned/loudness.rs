//! How loud a frame is beside the sound before it. training/front_end.py has the twin of this.

/// The reference falls by about 1 dB a second, so that a quiet passage soon counts in full.
const RETENTION: f32 = 0.98;
/// It stops 20 dB under the loudest frame, or in time the hum after a sound would count too.
const LOWEST_SHARE: f32 = 0.1;
/// A frame 26 dB under the reference counts half.
const HALF_WEIGHT_SHARE: f32 = 0.05;
/// Partials 40 dB under the reference look faint to the network, even when there are no others.
const FAINT_SHARE: f32 = 0.01;

#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
pub struct Loudness {
    /// The frame's largest sample.
    pub peak: f32,
    reference: f32,
    loudest: f32,
    loudest_before: f32,
}

impl Loudness {
    /// `peak` is above zero.
    pub fn add(&mut self, peak: f32) {
        (self.peak, self.loudest_before) = (peak, self.loudest);
        // Capped at full scale, so that a burst of overload cannot mute the music after it.
        self.loudest = self.loudest.max(peak.min(1.0));
        let held = (RETENTION * self.reference).max(LOWEST_SHARE * self.loudest);
        self.reference = held.max(peak.min(1.0));
    }

    /// 0 to 1: how much the frame counts.
    pub fn weight(self) -> f32 {
        1.0 / (1.0 + (HALF_WEIGHT_SHARE * self.reference / self.peak).powi(2))
    }

    /// Whether there was sound before, and all of it would count less than half beside this frame.
    pub fn is_far_louder_than_before(self) -> bool {
        self.loudest_before > 0.0 && self.loudest_before < HALF_WEIGHT_SHARE * self.loudest
    }

    /// How far the frame is under the reference, in units of 40 dB.
    pub fn depth(self) -> f32 {
        ((self.reference / self.peak).log10() / 2.0).clamp(0.0, 1.5)
    }

    /// The amplitude below which a frame's strongest band is no longer scaled up.
    pub fn faint(self) -> f32 {
        FAINT_SHARE * self.reference
    }
}
