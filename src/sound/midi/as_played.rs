//! Every chord at its own time, for music whose bars are not known.

use super::clip::{Clip, TICKS_PER_BEAT};
use crate::analysis::ChordSpan;
use crate::files::DEFAULT_BPM;

/// A change is placed only to about this, so one as near to a beat is taken to be on it.
const ON_THE_BEAT_S: f32 = 0.2;
/// A longer silence is a stop, and not a rest.
pub const LONGEST_REST_S: f32 = 4.0;

pub fn arrange(spans: &[ChordSpan], bpm: Option<f32>) -> Clip {
    let mut clip = Clip {
        chords: Vec::new(),
        end: 0,
        bpm: bpm.unwrap_or(DEFAULT_BPM),
        meters: vec![(0, [4, 4])],
        ..Clip::default()
    };
    let beat_s = 60.0 / clip.bpm;
    let tick = |time_s: f32| {
        let beats = time_s / beat_s;
        let is_on_beat = bpm.is_some() && (beats - beats.round()).abs() * beat_s < ON_THE_BEAT_S;
        (if is_on_beat { beats.round() } else { beats } * f32::from(TICKS_PER_BEAT)).round() as u32
    };
    let mut skipped_s = spans.first().map_or(0.0, |first| first.start_s);
    for (index, span) in spans.iter().enumerate() {
        if span.is_gap && (index == 0 || span.length_s() > LONGEST_REST_S) {
            // Play goes on at the next bar.
            clip.end = clip.end.next_multiple_of(4 * u32::from(TICKS_PER_BEAT));
            skipped_s = span.end_s - clip.end as f32 / f32::from(TICKS_PER_BEAT) * beat_s;
            continue;
        }
        let ticks = clip.end..tick(span.end_s - skipped_s).max(clip.end);
        clip.end = ticks.end;
        clip.chords.extend(span.chord.filter(|_| !ticks.is_empty()).map(|chord| (chord, ticks)));
    }
    clip
}
