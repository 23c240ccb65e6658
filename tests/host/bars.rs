//! What is kept of the host's bars, for the chords' MIDI.

use serde_json::{Value, json};
use xtask::host::{Plugin, Transport, Vst3};

use crate::common::*;

/// The third bar begins at 4 s, and the fifth at 7 s.
const METERS: &[(i32, [u16; 2])] = &[(0, [4, 4]), (2, [3, 4]), (4, [7, 16])];

fn meters_after(mut plugin: impl Plugin, from_s: f64) -> Value {
    let mut processor = plugin.activate(RATE_HZ, 1).unwrap();
    processor.transport = Some(Transport { meters: METERS, ..Transport::new(120.0, Some(from_s)) });
    processor.play(&music("Am").looped(10.0 - from_s)).unwrap();
    plugin.deactivate(processor);
    plugin.field("analysis").unwrap()["host_meters"].take()
}

#[test]
fn bars_are_counted_through_changes_of_meter() {
    let expected = json!([[0.0, 0, [4, 4]], [8.0, 2, [3, 4]], [14.0, 4, [7, 16]]]);
    assert_eq!(meters_after(BUNDLE.instance().unwrap(), 0.0), expected);
    assert_eq!(meters_after(Vst3::new().unwrap(), 0.0), expected);
}

#[test]
fn after_a_change_that_was_not_played_only_clap_knows_the_bar() {
    let from_the_fourth =
        |bars: [Option<i32>; 2]| json!([[11.0, bars[0], [3, 4]], [14.0, bars[1], [7, 16]]]);
    assert_eq!(meters_after(BUNDLE.instance().unwrap(), 5.6), from_the_fourth([Some(3), Some(4)]));
    assert_eq!(meters_after(Vst3::new().unwrap(), 5.6), from_the_fourth([None; 2]));
}
