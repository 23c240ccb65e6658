//! What sounds in one frame, round the octave, and finely enough to tell a change of tuning.

use std::array;

/// Each is 20 cents wide, and the first is at C.
pub const PITCH_BINS: usize = 60;

#[derive(Clone, Copy)]
pub struct Pitches(pub [f32; PITCH_BINS]);

impl Pitches {
    pub const NONE: Self = Self([0.0; PITCH_BINS]);

    /// `pitch` is a MIDI number with a fraction.
    #[inline(always)]
    pub fn add(&mut self, pitch: f32, amplitude: f32) {
        let place = pitch * (PITCH_BINS / 12) as f32;
        let (bin, share) = (place as u32 as usize, place - (place as u32) as f32);
        self.0[bin % PITCH_BINS] += (1.0 - share) * amplitude;
        self.0[(bin + 1) % PITCH_BINS] += share * amplitude;
    }

    #[cfg_attr(not(feature = "plugin"), expect(dead_code))]
    pub fn moved(&self, cents: f32) -> Self {
        let bins = (-cents * PITCH_BINS as f32 / 1200.0).rem_euclid(PITCH_BINS as f32);
        let own = |bin: usize| self.0[(bin + bins as usize) % PITCH_BINS];
        Self(array::from_fn(|bin| own(bin) + bins.fract() * (own(bin + 1) - own(bin))))
    }
}
