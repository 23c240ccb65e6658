//! From a MIDI file's ticks to seconds.

use std::collections::BTreeMap;

use super::smf::Timing;
use super::track::Message;

/// What the standard plays a file at that gives no tempo.
pub const DEFAULT_BPM: f32 = 120.0;
const DEFAULT_BEAT_US: u32 = (60e6 / DEFAULT_BPM) as u32;

#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// The tempo that holds longest.
    Written { bpm: f32 },
    /// It is in beats, and takes the tempo of whatever plays it.
    Open,
    /// It is in seconds, as a recording is.
    Timed,
}

pub struct TempoMap {
    timing: Timing,
    /// From each tick on: the time there, and a beat's length. The first is the default.
    changes: Vec<(u64, f64, u32)>,
}

impl TempoMap {
    pub fn new(messages: &[(u64, Message)], timing: Timing, end_tick: u64) -> Self {
        let mut map = Self { timing, changes: vec![(0, 0.0, DEFAULT_BEAT_US)] };
        for &(tick, message) in messages.iter().take_while(|timed| timed.0 < end_tick) {
            if let Message::Tempo { beat_us, .. } = message {
                map.changes.push((tick, map.time_s(tick), beat_us));
            }
        }
        map
    }

    pub fn time_s(&self, tick: u64) -> f64 {
        let change = self.changes.partition_point(|change| change.0 <= tick) - 1;
        let (since, since_s, beat_us) = self.changes[change];
        let tick_s = match self.timing {
            Timing::TicksPerBeat(ticks) => f64::from(beat_us) / 1e6 / f64::from(ticks),
            Timing::TicksPerSecond(ticks) => ticks.recip(),
        };
        since_s + (tick - since) as f64 * tick_s
    }

    pub fn pace(&self, end_tick: u64) -> Pace {
        let ends_s = self.changes[1..].iter().map(|next| next.1).chain([self.time_s(end_tick)]);
        let mut held_s = BTreeMap::new();
        for (&(_, since_s, beat_us), end_s) in self.changes.iter().zip(ends_s) {
            *held_s.entry(beat_us).or_insert(0.0) += end_s - since_s;
        }
        let longest = held_s.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
        match (longest.filter(|_| self.changes.len() > 1), self.timing) {
            // A file holds whole microseconds, which puts 140 at 140.0001.
            (Some((beat_us, _)), _) => {
                Pace::Written { bpm: ((6e9 / f64::from(beat_us)).round() / 100.0) as f32 }
            }
            (None, Timing::TicksPerBeat(_)) => Pace::Open,
            (None, Timing::TicksPerSecond(_)) => Pace::Timed,
        }
    }
}
