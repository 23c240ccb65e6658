use std::thread;
use std::time::Duration;

use keyglass::analysis::Method;
use serde_json::json;
use xtask::host::{Plugin, Vst3};

use crate::common::*;

fn per_sample(is_offline: bool) -> Vst3 {
    let mut plugin = Vst3::new().unwrap();
    let state =
        json!({"version": "0.1.0", "params": {"listen": {"string": "per_sample"}}, "fields": {}});
    plugin.load(state.to_string().as_bytes()).unwrap();
    plugin.activate(RATE_HZ, 1, is_offline).unwrap();
    plugin
}

#[test]
fn every_layout_passes_bit_for_bit_and_its_key_is_saved_and_restored() {
    for channels in 1..=8 {
        let (mut plugin, audio) = (Vst3::new().unwrap(), in_last_channel(music("Bm"), channels));
        plugin.activate(RATE_HZ, channels, false).unwrap();
        assert!(plugin.play(&audio).unwrap() == audio);
        plugin.deactivate().unwrap();
        let mut reopened = Vst3::new().unwrap();
        reopened.load(plugin.state().unwrap().to_string().as_bytes()).unwrap();
        assert_eq!(answer(&mut reopened), "B minor", "{channels}");
    }
}

#[test]
fn state_of_version_1_opens() {
    let mut plugin = Vst3::new().unwrap();
    plugin.load(include_bytes!("../fixtures/state-v1.json")).unwrap();
    assert_eq!(answer(&mut plugin), "D minor");
    assert_eq!(plugin.field("editor").unwrap()["files"][0]["name"], "005.ogg");
}

#[test]
fn a_pause_parts_samples_even_after_an_export() {
    let mut plugin = per_sample(true);
    plugin.deactivate().unwrap();
    plugin.activate(RATE_HZ, 1, false).unwrap();
    plugin.play(&music("Am").then(&music("Am"))).unwrap();
    thread::sleep(Duration::from_millis(600));
    plugin.play(&music("F#")).unwrap();
    assert_eq!(answer(&mut plugin), "F# major");
    assert!(plugin.field("analysis").unwrap()["heard_s"].as_f64().unwrap() < 4.1);
}

#[test]
fn neither_an_export_nor_a_rolling_song_depends_on_the_clock() {
    let (first, second) = (music("Am"), music("E"));
    let expected = first.clone().then(&second).analyse(Method::Learned).unwrap().confidence();
    for (is_offline, position) in [(true, None), (false, Some(0))] {
        let mut plugin = per_sample(is_offline);
        plugin.position = position;
        plugin.play(&first).unwrap();
        thread::sleep(Duration::from_millis(600));
        plugin.state().unwrap();
        plugin.play(&second).unwrap();
        plugin.deactivate().unwrap();
        let confidence = plugin.field("analysis").unwrap()["confidence"].as_f64();
        assert_eq!(confidence.map(|chance| chance as f32), expected, "{is_offline}");
    }
}
