//! The answer in the host's own list of parameters, with the editor closed.

use serde_json::{Value, json};
use xtask::audio::Audio;
use xtask::host::{Plugin, Processor, Setting, Vst3};
use xtask::synth::{self, HOUSE};

use crate::common::*;

const NOTHING: [&str; 4] = ["No answer", "Not known", "No tempo", "Not known"];

/// What a host shows that never asks for a value, and keeps those that come with the blocks.
fn told(plugin: &mut impl Plugin, processor: &Processor) -> [String; 4] {
    let value = |id| processor.told.values.iter().find(|told| told.0 == id).unwrap().1;
    [1, 2, 3, 4].map(|id| plugin.text(id, value(id)).unwrap())
}

fn follows_the_track(plugin: &mut impl Plugin) {
    for parameter in (5..9).map(|index| plugin.parameter(index).unwrap()) {
        assert!(parameter.is_read_only && !parameter.can_be_automated && !parameter.is_hidden);
    }
    assert_eq!(readouts(plugin), NOTHING);
    let mut processor = plugin.activate(RATE_HZ, 2).unwrap();
    for (audio, place, expected) in [
        (music("F#m"), 0, "F sharp harmonic minor, 11A"),
        (music("Eb"), 0, "E flat major, 5B"),
        (synth::bass_808("G".parse().unwrap(), RATE_HZ), 0, "Root G"),
        (synth::noise(RATE_HZ, 2.0), 0, "No key"),
        (synth::groove(HOUSE, 127.5, 4, RATE_HZ), 2, "127.5 BPM"),
    ] {
        processor.play(&audio.then_silence(0.6)).unwrap();
        let last_told = told(plugin, &processor);
        let (shown, saved) = (readouts(plugin), plugin.field("analysis").unwrap());
        assert!(shown[place] == expected && shown == last_told, "{shown:?} {last_told:?}");
        let chance = &saved[if place == 0 { "confidence" } else { "bpm_confidence" }];
        if let Some(chance) = chance.as_f64().filter(|_| expected.contains(['.', ','])) {
            let percent = format!(" {}%", (100.0 * chance).round().min(99.0));
            assert!(shown[place + 1].ends_with(&percent), "{shown:?} for {chance}");
        }
        let changes = processor.told.changes;
        processor.play(&Audio::silence(RATE_HZ, 1.0)).unwrap();
        assert_eq!(processor.told.changes, changes, "it repeats itself");
        processor.set(Setting::Reset(true));
        processor.set(Setting::Reset(false));
        processor.flush();
        assert_eq!(readouts(plugin), NOTHING);
    }
    assert_eq!(processor.told.edits, 0);
    assert_eq!(plugin.state().unwrap()["params"].as_object().unwrap().len(), 5);
    plugin.deactivate(processor);
}

#[test]
fn they_spell_out_the_answer_and_are_never_an_edit() {
    follows_the_track(&mut BUNDLE.instance().unwrap());
    let mut vst3 = Vst3::new().unwrap();
    follows_the_track(&mut vst3);
    assert_eq!((vst3.edits().len(), vst3.restarts()), (0, 0));
}

fn state(analysis: &Value, editor: &Value) -> Vec<u8> {
    let fields = json!({"analysis": analysis.to_string(), "editor": editor.to_string()});
    json!({"version": "0.1.0", "params": {}, "fields": fields}).to_string().into_bytes()
}

fn follows_a_project(mut plugin: impl Plugin) {
    let mut scores = [0.01; 24];
    scores[16] = 0.62;
    let mut analysis = json!({
        "version": 1, "status": "key", "key": "E minor", "scale": "phrygian", "scores": scores,
        "confidence": 0.62, "bpm": 70, "bpm_confidence": 0.9,
    });
    plugin.load_state(&state(&analysis, &json!({}))).unwrap();
    assert_eq!(readouts(&mut plugin)[..3], ["E Phrygian, 9A", "Likely 62%", "70 BPM"]);

    let mut processor = plugin.activate(RATE_HZ, 2).unwrap();
    analysis["chosen_key"] = "Bb major".into();
    plugin.load_state(&state(&analysis, &json!({"counted_bpm": 140}))).unwrap();
    processor.play(&Audio::silence(RATE_HZ, 0.1)).unwrap();
    assert_eq!(told(&mut plugin, &processor)[..3], ["B flat major, 6B", "Your choice", "140 BPM"]);
    processor.play(&music("Em")).unwrap();
    assert_eq!(told(&mut plugin, &processor)[..2], ["B flat major, 6B", "Your choice"]);
    plugin.deactivate(processor);
}

#[test]
fn they_give_a_restored_answer_and_the_users_choice() {
    follows_a_project(BUNDLE.instance().unwrap());
    follows_a_project(Vst3::new().unwrap());
}

#[test]
fn any_value_that_a_host_tries_has_a_text_that_a_screen_reader_can_take() {
    fn check(plugin: &mut impl Plugin, most: f64) {
        let values = (0..=2000).map(|step| f64::from(step) / 2000.0 * most);
        for value in values.chain([-1.0, 1e30, f64::NAN]) {
            for text in [1, 2, 3, 4].map(|id| plugin.text(id, value).unwrap()) {
                // OSARA reads 50 bytes.
                assert!(text.is_ascii() && (1..50).contains(&text.len()), "{text}");
            }
        }
    }
    check(&mut BUNDLE.instance().unwrap(), 125.0);
    check(&mut Vst3::new().unwrap(), 1.0);
}
