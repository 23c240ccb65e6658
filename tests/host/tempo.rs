use serde_json::Value;
use xtask::host::{Plugin, Transport};
use xtask::synth::{self, HOUSE};

use crate::common::*;

/// Thirty times the first 1.7 s of a loop, in a project at another tempo.
fn after_cycling(is_rolling: bool) -> Value {
    let (mut instance, mut processor) = running();
    let part = synth::groove(HOUSE, 124.0, 1, RATE_HZ).looped(1.7);
    for _ in 0..30 {
        processor.transport = Some(Transport::new(141.0, is_rolling.then_some(0.0)));
        processor.play(&part).unwrap();
    }
    instance.field("analysis").unwrap()["bpm"].take()
}

#[test]
fn neither_jumps_of_the_playhead_nor_the_hosts_tempo_reach_the_answer() {
    assert_eq!(after_cycling(true), 124.0);
    assert_ne!(after_cycling(false), 124.0, "unannounced, these jumps must blur it");
}

#[test]
fn the_tempo_survives_stops_and_is_saved_and_restored() {
    let (mut instance, mut processor) = running();
    for length_s in [3.1, 4.4, 2.9, 3.3] {
        processor.play(&synth::groove(HOUSE, 127.5, 4, RATE_HZ).looped(length_s)).unwrap();
        processor.reset();
    }
    let mut other = BUNDLE.instance().unwrap();
    other.load(&instance.save().unwrap()).unwrap();
    let analysis = other.field("analysis").unwrap();
    assert_eq!(analysis["bpm"], 127.5);
    assert!(analysis["bpm_confidence"].as_f64() > Some(0.8), "{analysis}");
}

#[test]
fn a_change_of_the_hosts_tempo_is_placed_among_the_chords_in_small_blocks_too() {
    let (mut instance, mut processor) = running();
    for (bpm, position_s) in [(120.0, 0.0), (90.0, 2.1)] {
        processor.transport = Some(Transport::new(bpm, Some(position_s)));
        processor.play_in_blocks(&music("Am").looped(2.1), || 16).unwrap();
    }
    let bars = instance.field("analysis").unwrap()["host_bars"].take();
    let [first, second]: [[f64; 3]; 2] = serde_json::from_value(bars).unwrap();
    assert!(first[0].abs() < 0.001 && first[2] == 120.0, "{first:?}");
    assert!((second[0] - 2.1).abs() < 0.03 && second[2] == 90.0, "{second:?}");
}
