//! Keeps the chords' clock in step with the host's bars.

use super::song_place::SongPlace;
use crate::analysis::HostBars;

/// About a tenth of a chord's frame, so that most small blocks need no look.
const LOOK_EVERY_S: f64 = 0.02;

#[derive(Default)]
pub struct BarKeeper {
    pub bars: HostBars,
    /// As of the last look.
    clock_s: f64,
    waited_s: f64,
}

impl BarKeeper {
    /// Returns whether a look is due after this block.
    pub fn wait(&mut self, length_s: f64) -> bool {
        self.waited_s += length_s;
        self.waited_s >= LOOK_EVERY_S
    }

    /// A block of `length_s` began at `place`, and has brought the chords' clock to `clock_s`.
    pub fn look(&mut self, place: &SongPlace, length_s: f64, clock_s: f64) {
        if clock_s < self.clock_s {
            self.bars = HostBars::default();
        }
        (self.clock_s, self.waited_s) = (clock_s, 0.0);
        self.bars.meter = place.meter();
        self.bars.note(place.anchor((clock_s - length_s) as f32));
    }
}
