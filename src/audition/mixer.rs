//! Adds our sound to the track, and never takes a sample past full scale or past the track's own.
//!
//! The track may not be delayed, so there is no looking ahead. Instead both are turned down together
//! by as much as their peaks would need if they met, which is steady and does not distort. If the
//! track then jumps beyond its recent peak, our sound alone gives way at once.

/// The longest that making room takes, and giving it back.
const MAKE_ROOM_S: f32 = 0.02;
const GIVE_BACK_S: f32 = 0.25;
const RECOVER_S: f32 = 0.03;
/// A peak counts for between one and two of these, so that it lasts from bar to bar.
const HOLD_S: f32 = 2.0;

pub struct Mixer {
    sample_s: f32,
    /// Of the track, in the last span of `HOLD_S` and in the present one.
    peaks: [f32; 2],
    held_s: f32,
    track_gain: f32,
    own_gain: f32,
}

impl Mixer {
    pub fn new(rate_hz: f32) -> Self {
        let sample_s = rate_hz.recip();
        Self { sample_s, peaks: [0.0; 2], held_s: 0.0, track_gain: 1.0, own_gain: 1.0 }
    }

    /// For every block. `peak` is at most 1.
    pub fn note_track(&mut self, peak: f32, frames: usize) {
        self.held_s += frames as f32 * self.sample_s;
        if self.held_s > HOLD_S {
            (self.peaks, self.held_s) = ([self.peaks[1], 0.0], 0.0);
        }
        self.peaks[1] = self.peaks[1].max(peak);
    }

    pub fn leaves_track_alone(&self) -> bool {
        self.track_gain == 1.0
    }

    pub fn has_room_for(&self, own_peak: f32) -> bool {
        self.track_gain <= self.gain_for(own_peak)
    }

    pub fn give_back_at_once(&mut self) {
        (self.track_gain, self.own_gain) = (1.0, 1.0);
    }

    fn gain_for(&self, own_peak: f32) -> f32 {
        (self.peaks[0].max(self.peaks[1]) + own_peak).max(1.0).recip()
    }

    /// Adds `own` to the first two channels from `start` on. `own_peak` is what it may come to.
    pub fn mix(
        &mut self,
        channels: &mut [&mut [f32]],
        start: usize,
        own: &[[f32; 2]],
        own_peak: f32,
    ) {
        let wanted = self.gain_for(own_peak);
        let [fall, rise, recovery] =
            [MAKE_ROOM_S, GIVE_BACK_S, RECOVER_S].map(|s| self.sample_s / s);
        for (index, &[left, right]) in (start..).zip(own) {
            self.track_gain = wanted.max(self.track_gain - fall).min(self.track_gain + rise);
            self.own_gain = (self.own_gain + recovery).min(self.track_gain);
            let sides = if channels.len() == 1 { [0.5 * (left + right); 2] } else { [left, right] };
            for (channel, side) in channels.iter().zip(sides) {
                let track = channel.get(index).map_or(0.0, |sample| sample.abs().min(1.0));
                let room = 1.0 - self.track_gain * track;
                if self.own_gain * side.abs() > room {
                    self.own_gain = room / side.abs();
                }
            }
            for (channel, side) in
                channels.iter_mut().zip(sides.into_iter().chain([0.0].into_iter().cycle()))
            {
                if let Some(sample) =
                    channel.get_mut(index).filter(|_| side != 0.0 || self.track_gain < 1.0)
                {
                    // Only rounding is left to be caught here.
                    let most = sample.abs().max(1.0);
                    *sample = (self.track_gain * *sample + self.own_gain * side).clamp(-most, most);
                }
            }
        }
    }
}
