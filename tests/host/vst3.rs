use keyglass::analysis::{Listen, Method};
use serde_json::json;
use xtask::host::{Plugin, Processor, Setting, Transport, Vst3};

use crate::common::*;

fn per_sample(is_offline: bool) -> (Vst3, Processor) {
    let mut plugin = Vst3::new().unwrap();
    let state =
        json!({"version": "0.1.0", "params": {"listen": {"string": "per_sample"}}, "fields": {}});
    plugin.load_state(state.to_string().as_bytes()).unwrap();
    plugin.is_offline = is_offline;
    let processor = plugin.activate(RATE_HZ, 1).unwrap();
    (plugin, processor)
}

#[test]
fn every_layout_passes_bit_for_bit_and_its_key_is_saved_and_restored() {
    for channels in 1..=8 {
        let (mut plugin, audio) = (Vst3::new().unwrap(), in_last_channel(music("Bm"), channels));
        let mut processor = plugin.activate(RATE_HZ, channels).unwrap();
        assert!(processor.play(&audio).unwrap() == audio);
        plugin.deactivate(processor);
        let mut reopened = Vst3::new().unwrap();
        reopened.load_state(plugin.state().unwrap().to_string().as_bytes()).unwrap();
        assert_eq!(answer(&mut reopened), "B minor", "{channels}");
    }
}

#[test]
fn state_of_version_1_opens() {
    let mut plugin = Vst3::new().unwrap();
    plugin.load_state(include_bytes!("../fixtures/state-v1.json")).unwrap();
    assert_eq!(answer(&mut plugin), "D minor");
    assert_eq!(plugin.field("editor").unwrap()["files"][0]["name"], "005.ogg");
}

#[test]
fn a_pause_parts_samples_even_after_an_export() {
    let (mut plugin, processor) = per_sample(true);
    plugin.deactivate(processor);
    plugin.is_offline = false;
    let mut processor = plugin.activate(RATE_HZ, 1).unwrap();
    processor.play(&music("Am").then(&music("Am"))).unwrap();
    wait_for_a_pause();
    processor.play(&music("F#")).unwrap();
    assert_eq!(answer(&mut plugin), "F# major");
    assert!(plugin.field("analysis").unwrap()["heard_s"].as_f64().unwrap() < 4.1);
}

#[test]
fn neither_an_export_nor_a_rolling_song_depends_on_the_clock() {
    let (first, second) = (music("Am"), music("E"));
    let expected = first.clone().then(&second).analyse(Method::Learned).unwrap().confidence();
    for (is_offline, position_s) in [(true, None), (false, Some(0.0))] {
        let (mut plugin, mut processor) = per_sample(is_offline);
        processor.transport = Some(Transport::new(120.0, position_s));
        processor.play(&first).unwrap();
        wait_for_a_pause();
        plugin.state().unwrap();
        processor.play(&second).unwrap();
        plugin.deactivate(processor);
        let confidence = plugin.field("analysis").unwrap()["confidence"].as_f64();
        assert_eq!(confidence.map(|chance| chance as f32), expected, "{is_offline}");
    }
}

#[test]
fn a_reset_within_one_block_clears_and_every_parameter_is_automated_and_restored() {
    let (mut plugin, mut processor) = per_sample(false);
    processor.play(&music("Am")).unwrap();
    let settings = [Setting::Reset(true), Setting::Hold(true), Setting::Reset(false)];
    let others =
        [Setting::Method(Method::Classic), Setting::Listen(Listen::Follow), Setting::Bypass(true)];
    settings.into_iter().chain(others).for_each(|setting| processor.set(setting));
    processor.flush();
    assert_eq!(answer(&mut plugin), "too_short");
    let mut reopened = Vst3::new().unwrap();
    reopened.load_state(plugin.state().unwrap().to_string().as_bytes()).unwrap();
    let expected = json!({
        "method": {"string": "classic"},
        "listen": {"string": "follow"},
        "hold": {"bool": true},
        "reset": {"bool": false},
        "bypass": {"bool": true},
    });
    assert_eq!(reopened.state().unwrap()["params"], expected);
}
