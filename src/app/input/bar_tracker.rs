//! Keeps the chords' clock in step with the host's bars.

use super::song_place::SongPlace;
use crate::analysis::{Anchor, HostBars, Section};

/// About a tenth of a chord's frame, so that most small blocks need no look.
const LOOK_EVERY_S: f64 = 0.02;
/// No change of tempo moves the song this far between two looks.
const JUMP_BEATS: f32 = 0.5;

#[derive(Default)]
pub struct BarTracker {
    pub bars: HostBars,
    /// These two are as of the last look.
    clock_s: f64,
    last: Anchor,
    waited_s: f64,
}

impl BarTracker {
    /// Returns whether a look is due after this block.
    pub fn wait(&mut self, length_s: f64) -> bool {
        self.waited_s += length_s;
        self.waited_s >= LOOK_EVERY_S
    }

    /// A block of `length_s` began at `place`, and has brought the chords' clock to `clock_s`.
    pub fn look(&mut self, place: &SongPlace, length_s: f64, clock_s: f64) {
        if clock_s < self.clock_s {
            // A new sound, but the same song.
            self.bars = HostBars::of([], self.bars.meters);
        }
        (self.clock_s, self.waited_s) = (clock_s, 0.0);
        let anchor = place.anchor((clock_s - length_s) as f32);
        self.bars.note(anchor);
        let last = std::mem::replace(&mut self.last, anchor);
        if anchor.is_rolling() {
            let has_run_on =
                last.is_rolling() && (last.beat_at(anchor.at_s) - anchor.beat).abs() < JUMP_BEATS;
            self.follow_meter(place, anchor.beat, has_run_on.then_some(last.beat));
        }
    }

    fn follow_meter(&mut self, place: &SongPlace, beat: f32, came_from: Option<f32>) {
        let (meters, meter, told) = (&mut self.bars.meters, place.meter(), place.bar());
        let Some(old) = came_from.map(|beat| meters.at(beat)) else {
            let known = meters.at(beat);
            let guess = if known.meter == meter {
                known
            } else {
                Section { meter, ..Section::COMMON_TIME }
            };
            return meters.note(told.unwrap_or(guess));
        };
        // Ardour's start of a bar is right in 4/4 alone, so the bars are counted while they run on.
        if old.meter != meter || meters.at(beat).meter != meter {
            let nearest =
                Section { beat: old.bar_line(old.bars_to(beat).round()), bar: None, meter };
            let new = told.unwrap_or(nearest);
            meters.note(old);
            meters.note(Section { bar: new.bar.or(old.bar_at(new.beat)), ..new });
        }
    }
}
