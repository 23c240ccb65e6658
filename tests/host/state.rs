use std::thread;

use keyglass::analysis::Listen;
use serde_json::{Value, json};
use xtask::audio::Audio;
use xtask::host::{Plugin, Setting, state_bytes};
use xtask::synth;

use crate::common::*;

/// Never edit them: every later version must open them.
const FIXTURES: [&[u8]; 11] = [
    include_bytes!("../fixtures/state-v1.json"),
    include_bytes!("../fixtures/state-v1-with-tempo.json"),
    include_bytes!("../fixtures/state-v1-held-chord.json"),
    include_bytes!("../fixtures/state-v1-with-labels.json"),
    include_bytes!("../fixtures/state-v1-with-chords.json"),
    include_bytes!("../fixtures/state-v1-with-folder.json"),
    include_bytes!("../fixtures/state-v1-with-meters.json"),
    include_bytes!("../fixtures/state-v1-with-kinds.json"),
    include_bytes!("../fixtures/state-v1-with-kept-tempo.json"),
    include_bytes!("../fixtures/state-v1-with-places.json"),
    include_bytes!("../fixtures/state-v1-with-root.json"),
];

fn saved_after(audio: &Audio, setting: Setting) -> Vec<u8> {
    let (mut instance, mut processor) = running();
    processor.play(audio).unwrap();
    processor.set(setting);
    processor.flush();
    instance.save().unwrap()
}

/// Whether all of `old` is in `new`, which may have gained fields.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(fields), _) => fields.iter().all(|(name, value)| is_kept(value, &new[name])),
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_kept(old, new))
        }
        _ => old == new,
    }
}

/// Each whole path gives way to its name or its length. `tests/app` finds the files again.
fn without_paths(mut field: Value) -> Value {
    let Value::Object(fields) = &mut field else { return field };
    if let Some(path) = fields.remove("path") {
        fields.insert("duration_s".into(), path[1].clone());
    }
    if let Some(Value::Array(paths)) = fields.remove("folders") {
        let named =
            paths.iter().map(|path| json!({"name": path.as_str().unwrap().rsplit('/').next()}));
        fields.insert("dropped".into(), named.collect());
    }
    for value in fields.values_mut() {
        match value {
            Value::Array(all) => all.iter_mut().for_each(|one| *one = without_paths(one.take())),
            _ => *value = without_paths(value.take()),
        }
    }
    field
}

#[test]
fn state_of_version_1_opens_whole() {
    for fixture in FIXTURES {
        let (mut instance, old) =
            (BUNDLE.instance().unwrap(), serde_json::from_slice::<Value>(fixture).unwrap());
        instance.load(&state_bytes(fixture)).unwrap();
        assert!(is_kept(&old["params"], &instance.state().unwrap()["params"]));
        for name in ["analysis", "editor"] {
            let old =
                without_paths(serde_json::from_str(old["fields"][name].as_str().unwrap()).unwrap());
            let new = instance.field(name).unwrap();
            assert!(is_kept(&old, &new) && !new.to_string().contains("/Samples"), "{old}\n{new}");
        }
    }
}

#[test]
fn every_sort_of_answer_is_saved_and_restored() {
    let note = synth::bass_808("G".parse().unwrap(), RATE_HZ);
    for (audio, expected) in
        [(music("Db"), "Db major"), (note, "note"), (synth::noise(RATE_HZ, 2.0), "no_key")]
    {
        let (mut instance, state) =
            (BUNDLE.instance().unwrap(), saved_after(&audio, Setting::Listen(Listen::PerSample)));
        instance.load(&state).unwrap();
        assert_eq!(answer(&mut instance), expected);
        assert_eq!(instance.save().unwrap(), state);
        assert_eq!(instance.state().unwrap()["params"]["listen"], json!({"string": "per_sample"}));
    }
}

#[test]
fn the_timeline_and_its_chords_are_kept_and_the_state_stays_small() {
    let (mut instance, mut processor) = running();
    processor.play(&music("Am")).unwrap();
    processor.reset();
    let mut reopened = BUNDLE.instance().unwrap();
    reopened.load(&instance.save().unwrap()).unwrap();
    let saved = reopened.field("analysis").unwrap();
    let chords = saved["chords"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(chords.iter().map(|span| &span["chord"])),
        ["A:min", "D:min", "E:maj", "A:min"]
    );
    assert!((chords[2]["start_s"].as_f64().unwrap() - 2.0).abs() < 0.2);
    assert!(saved["timeline"][0]["key"] == "A minor" && saved["chosen_key"].is_null());

    let mut processor = reopened.activate(8000.0, 1).unwrap();
    processor.play(&synth::music("Am".parse().unwrap(), 8000.0, 200)).unwrap();
    assert!(reopened.field("analysis").unwrap()["chords"].as_array().unwrap().len() > 500);
    assert!(reopened.save().unwrap().len() < 32_000);
}

#[test]
fn a_scale_is_restored_and_one_that_is_missing_or_unknown_is_plain() {
    for (saved, restored) in [
        (json!("phrygian"), "phrygian"),
        (json!(null), "minor"),
        (json!("locrian"), "minor"),
        (json!("lydian"), "minor"),
    ] {
        let analysis = json!({"version": 1, "status": "key", "key": "E minor", "scale": saved});
        let fields = json!({"analysis": analysis.to_string()});
        let state = json!({"version": "0.1.0", "params": {}, "fields": fields});
        let mut instance = BUNDLE.instance().unwrap();
        instance.load(&state_bytes(state.to_string().as_bytes())).unwrap();
        assert_eq!(instance.field("analysis").unwrap()["scale"], restored);
    }
}

#[test]
fn a_note_that_was_saved_without_its_chances_is_as_sure_as_it_was() {
    let mut chroma = [0.0; 12];
    (chroma[5], chroma[0]) = (0.8, 0.6);
    let analysis = json!({"version": 1, "status": "note", "root": "F", "chroma": chroma});
    let fields = json!({"analysis": analysis.to_string()});
    let state = json!({"version": "0.1.0", "params": {}, "fields": fields});
    let mut instance = BUNDLE.instance().unwrap();
    instance.load(&state_bytes(state.to_string().as_bytes())).unwrap();
    let chances = instance.field("analysis").unwrap()["root_chances"].take();
    let chances: [f32; 12] = serde_json::from_value(chances).unwrap();
    assert!((chances[5] - 0.8).abs() < 1e-4 && (chances.iter().sum::<f32>() - 1.0).abs() < 1e-4);
}

#[test]
fn a_restored_answer_stays_until_audio_gives_another_and_for_good_under_hold() {
    for (setting, after) in [
        (Setting::Reset(true), "E major"),
        (Setting::Hold(false), "E major"),
        (Setting::Hold(true), "C minor"),
    ] {
        let (mut source, mut processor) = running();
        processor.set(if let Setting::Reset(_) = setting { setting } else { Setting::Hold(false) });
        processor.play(&music("Cm")).unwrap();
        processor.set(setting);
        processor.flush();
        let (mut instance, mut processor) = running();
        instance.load(&source.save().unwrap()).unwrap();
        processor.reset();
        processor.play(&Audio::silence(RATE_HZ, 3.0)).unwrap();
        assert_eq!(answer(&mut instance), "C minor");
        processor.play(&music("E")).unwrap();
        assert_eq!(answer(&mut instance), after);
    }
}

#[test]
fn undoing_by_an_own_state_restores_its_settings_and_keeps_what_was_heard() {
    let (mut instance, mut processor) = running();
    let mut states = vec![instance.save().unwrap()];
    processor.play(&music("Am")).unwrap();
    states.push(instance.save().unwrap());
    processor.play(&music("Am").then(&music("Am"))).unwrap();
    for state in states {
        processor.set(Setting::Bypass(true));
        processor.flush();
        let before = instance.field("analysis").unwrap();
        instance.load(&state).unwrap();
        assert_eq!(instance.field("analysis").unwrap(), before);
        processor.play(&synth::chord(&[48.0, 60.0, 64.0, 67.0], RATE_HZ, 1.0)).unwrap();
        let after = instance.field("analysis").unwrap();
        assert!(after["heard_s"].as_f64() > before["heard_s"].as_f64(), "{after}");
        assert_eq!(after["key"], "A minor");
    }
}

#[test]
fn an_own_state_brings_back_its_answer_after_a_reset_or_if_that_was_held() {
    for is_held in [false, true] {
        let (mut instance, mut processor) = running();
        processor.play(&music("Cm")).unwrap();
        processor.set(Setting::Hold(is_held));
        processor.flush();
        let state = instance.save().unwrap();
        processor.set(if is_held { Setting::Hold(false) } else { Setting::Reset(true) });
        (0..4).for_each(|_| drop(processor.play(&music("E")).unwrap()));
        assert_eq!(answer(&mut instance), "E major");
        instance.load(&state).unwrap();
        assert_eq!(answer(&mut instance), "C minor");
    }
}

#[test]
fn damaged_and_newer_state_is_ignored() {
    let (mut instance, mut processor) = running();
    processor.play(&music("G")).unwrap();
    let (before, mut rng) = (instance.save().unwrap(), fastrand::Rng::with_seed(7));
    let random: Vec<u8> = (0..5000).map(|_| rng.u8(..)).collect();
    let with = |params: Value, analysis: Value| {
        let fields = json!({"analysis": analysis.to_string(), "editor": "[1, 2"});
        state_bytes(
            json!({"version": "9.0.0", "params": params, "fields": fields}).to_string().as_bytes(),
        )
    };
    let states = [
        vec![],
        before[..5].to_vec(),
        before[..before.len() / 2].to_vec(),
        state_bytes(&random),
        random,
        vec![0xff; 64],
        state_bytes(&vec![b'['; 30 << 20]),
        with(
            json!({"hold": {"bool": true}}),
            json!({"version": 2, "status": "key", "key": "A minor"}),
        ),
        with(json!({"method": {"i32": 99}, "listen": {"string": "other"}}), json!(null)),
        with(json!({}), json!({"version": 1, "status": "key", "key": "H minor"})),
        with(
            json!({}),
            json!({"version": 1, "status": "key", "key": "A minor", "tuning_cents": 1e30}),
        ),
    ];
    for (index, state) in states.iter().enumerate() {
        // Refusing it is as good as ignoring it.
        let _ = instance.load(state);
        assert!(instance.save().unwrap() == before, "{index}");
    }
    processor.play(&music("G")).unwrap();
    assert_eq!(answer(&mut instance), "G major");
}

#[test]
fn state_is_saved_and_loaded_while_audio_runs() {
    let ((mut instance, mut processor), audio) = (running(), music("A").with_channels(2));
    let state = saved_after(&music("Ebm"), Setting::Hold(false));
    thread::scope(|scope| {
        let player =
            scope.spawn(|| (0..30).for_each(|_| assert!(processor.play(&audio).unwrap() == audio)));
        while !player.is_finished() {
            instance.load(&state).unwrap();
            instance.idle();
            assert_ne!(answer(&mut instance), "too_short");
        }
    });
    processor.play(&audio.clone().then(&audio)).unwrap();
    assert_eq!(answer(&mut instance), "A major");
}
