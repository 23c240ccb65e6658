//! Follows the host's bars, and keeps the chords' clock in step with them.

use super::song_place::SongPlace;
use crate::analysis::{Anchor, HostBars, SLACK_BEATS, Section};
use crate::audition::{Beat, HostTime};

/// About a tenth of a chord's frame, so that most small blocks need no look.
const LOOK_EVERY_S: f64 = 0.02;
/// No change of tempo moves the song this far between two looks.
const JUMP_BEATS: f32 = 0.5;
/// Far beyond the end of any song.
const MOST_BEATS: f64 = 1e7;

#[derive(Default)]
pub struct BarTracker {
    pub bars: HostBars,
    /// The chords', as of the last anchor.
    clock_s: f64,
    /// These two are as of the last look, which was this long before the next block.
    last: Anchor,
    time_signature: [Option<i32>; 2],
    waited_s: f64,
    /// Of the last block. Some hosts' position never moves.
    last_beat: Option<f64>,
}

impl BarTracker {
    /// For every block. Returns whether it had a look at this one.
    pub fn follow(&mut self, place: &SongPlace, length_s: f64, has_jumped: bool) -> bool {
        let waited_s = self.waited_s;
        self.waited_s += length_s;
        if self.waited_s < LOOK_EVERY_S
            && !has_jumped
            && place.time_signature == self.time_signature
        {
            return false;
        }
        let (anchor, last) = (place.anchor(0.0), self.last);
        (self.last, self.time_signature, self.waited_s) = (anchor, place.time_signature, length_s);
        if anchor.is_rolling() {
            let has_run_on = last.is_rolling()
                && (last.beat_at(waited_s as f32) - anchor.beat).abs() < JUMP_BEATS;
            self.follow_meter(place, anchor.beat, has_run_on.then_some(last.beat));
        }
        true
    }

    /// A block of `length_s` began at `place`, and has brought the chords' clock to `clock_s`.
    pub fn add_anchor(&mut self, place: &SongPlace, length_s: f64, clock_s: f64) {
        if clock_s < std::mem::replace(&mut self.clock_s, clock_s) {
            // A new sound, but the same song.
            self.bars = HostBars::of([], self.bars.meters);
        }
        self.bars.note(place.anchor((clock_s - length_s) as f32));
    }

    /// For every block, after [`follow`](Self::follow).
    pub fn host_time(&mut self, place: &SongPlace) -> HostTime {
        let is_stuck = std::mem::replace(&mut self.last_beat, place.beat) == place.beat;
        let beat = place.beat.filter(|beat| beat.abs() < MOST_BEATS && !is_stuck).map(|beat| {
            let section = self.bars.meters.at(beat as f32);
            let bars_before =
                || ((section.beat + SLACK_BEATS) / section.bar_beats()).floor() as i32;
            let bar_beats = f64::from(section.bar_beats());
            let top = f64::from(section.beat)
                - f64::from(section.bar.unwrap_or_else(bars_before)) * bar_beats;
            Beat {
                count: beat - top,
                bar_beats,
                cycle: place.cycle.map(|ends| ends.map(|end| end - top)),
            }
        });
        HostTime { bpm: place.bpm.map(f64::from), beat }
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
            return meters.note(told.filter(|_| !place.counts_bars_in_fours()).unwrap_or(guess));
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
