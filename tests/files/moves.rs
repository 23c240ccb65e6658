//! The move into a project, for files as packs name them and lay them out.

use keyglass::sound::{Fit, Project};
use keyglass::theory::Key;
use serde_json::{Value, json};
use xtask::audio::Audio;
use xtask::synth;

use super::build::{acid, chunk, id3, id3_frame, patched};
use super::run::{Folder, RATE_HZ};
use super::*;

/// Four bars.
fn music_loop(key: &str, cents: f64, bpm: f64) -> Audio {
    let drums = synth::groove(synth::HOUSE, bpm, 4, RATE_HZ);
    synth::cadence(key.parse().unwrap(), cents, RATE_HZ).looped(drums.length_s()).over(&drums)
}

fn note(name: &str) -> Audio {
    synth::bass_808(name.parse().unwrap(), RATE_HZ)
}

/// Adds each in a folder of its own, and gives its line of JSON for A minor at 120 BPM.
fn moved(path: &str, audio: &Audio, chunk: &[u8]) -> Value {
    let folder = Folder::of(&[]);
    folder.add(path, audio);
    let bytes = [&folder.read(path), chunk].concat();
    let length = bytes.len() as u32 - 8;
    folder.write(path, patched(bytes, 4, &length.to_le_bytes()));
    serde_json::from_str(&folder.run(&["--json", "--project=Am,120", "."]).out).unwrap()
}

/// As in `bass one_shot: +4 semitones`.
fn summary(line: &Value) -> String {
    let [instrument, kind, words] =
        ["instrument", "kind", "move"].map(|name| line[name].as_str().unwrap_or("-"));
    format!("{instrument} {kind}: {words}")
}

#[test]
fn a_weak_label_loses_to_a_sure_sound_and_a_tag_to_the_name() {
    let line = moved("Keys D.wav", &music_loop("Gm", 0.0, 120.0), &[]);
    assert_eq!([&line["move"], &line["in_use"]["key_source"]], ["+2 semitones", "heard"]);
    let tag = chunk(b"id3 ", &id3(3, 0, &[id3_frame(b"TKEY", b"\0F"), vec![0; 2]].concat()));
    let line = moved("Keys Fm.wav", &note("F"), &tag);
    assert_eq!([&line["in_use"]["key"], &line["in_use"]["key_source"]], ["F minor", "label"]);
}

#[test]
fn a_loop_between_two_names_lands_in_tune_by_its_label_or_by_a_choice() {
    let (folder, key) = (Folder::of(&[]), "Am".parse::<Key>().unwrap());
    for cents in [-65.0, -55.0, -45.0, 45.0, 55.0, 65.0] {
        folder.add("a.wav", &synth::cadence(key, cents, RATE_HZ).looped(8.0));
        let mut chosen = sound_named("Keys.wav", &folder.read("a.wav"));
        chosen.choices.key = Some(Verdict::Key(key));
        for sound in [sound_named("Keys Am.wav", &folder.read("a.wav")), chosen] {
            let step = Fit::of(&sound, Project { pitch: key.into(), bpm: None })
                .unwrap()
                .transposition
                .unwrap();
            assert!(
                (f64::from(100 * step.semitones + step.cents) + cents).abs() <= 3.0,
                "{cents}: {step:?}"
            );
        }
    }
}

#[test]
fn drums_are_never_transposed_and_what_has_a_pitch_is_never_drums() {
    let (noise, beat) =
        (synth::noise(RATE_HZ, 0.7), synth::groove(synth::HOUSE, 125.0, 4, RATE_HZ));
    for (path, audio, expected) in [
        ("Kick 1.wav", &note("F"), "drums one_shot: fits any key"),
        ("808 Kick F.wav", &note("F"), "drums one_shot: fits any key"),
        ("Bassdrums/Long/Dome.wav", &note("F"), "drums one_shot: fits any key"),
        ("Drum Loop Gm.wav", &music_loop("Gm", 0.0, 125.0), "drums loop: 4% slower"),
        ("Drum and Bass/Loops/01.wav", &beat, "drums loop: 4% slower"),
        ("Drums/808 3.wav", &note("F"), "bass one_shot: +4 semitones"),
        ("Drums/808s/Boom.wav", &note("F"), "bass one_shot: +4 semitones"),
        ("Drums/808 3.wav", &noise, "bass one_shot: key unknown"),
        ("Snares/808 3.wav", &noise, "drums one_shot: fits any key"),
        ("Synths/Growl 3.wav", &noise, "synth one_shot: key unknown"),
        ("Synths/Scream F.wav", &noise, "synth one_shot: +4 semitones"),
        ("Plucks_F/001.wav", &noise, "synth one_shot: +4 semitones"),
        ("Wobble Loop.wav", &beat, "bass loop: key unknown, 4% slower"),
        ("FX/Impact.wav", &noise, "fx one_shot: fits any key"),
        ("Trap Drum Kit/Loops/Dark Gm.wav", &music_loop("Gm", 0.0, 120.0), "- loop: +2 semitones"),
        ("Kick It.wav", &music_loop("Gm", 0.0, 120.0).looped(81.0), "- song: +2 semitones"),
        ("Techno Gm.wav", &beat.looped(81.0), "- song: +2 semitones, 4% slower"),
        (
            "Bang.wav",
            &note("G").then(&music_loop("Gm", 0.0, 120.0).looped(81.0).amplified(0.03)),
            "- song: +2 semitones",
        ),
        ("Rest.wav", &Audio::silence(RATE_HZ, 1.0), "- -: -"),
    ] {
        assert_eq!(summary(&moved(path, audio, &[])), expected, "{path}");
    }
    let kick = moved("Kick F.wav", &note("F"), &[]);
    assert_eq!(
        [&kick["in_use"]["root"], &kick["transpose_semitones"]],
        [&json!("F"), &Value::Null]
    );
}

#[test]
fn a_one_shot_has_no_tempo_whatever_its_chunk_or_its_kit_says() {
    let bar = note("A").then_silence(60.0 * 4.0 / 100.0 - 1.5);
    for (path, audio, chunk) in [
        ("hat_07.wav", &synth::noise(RATE_HZ, 0.15), acid(0, 0, 120.0)),
        ("a.wav", &bar, acid(0, 0, 100.0)),
        ("Kit 100bpm/a.wav", &bar, Vec::new()),
    ] {
        let line = moved(path, audio, &chunk);
        assert_eq!(line["kind"], "one_shot", "{path}");
        assert!(
            [&line["speed"], &line["label_bpm"], &line["in_use"]["bpm"]]
                .iter()
                .all(|it| it.is_null())
        );
    }
}

#[test]
fn a_folder_labels_its_files_and_the_length_bears_a_bare_number_out() {
    for (path, bpm, key, label_bpm) in [
        ("Kit 01 Am 120bpm/Keys.wav", 120.0, json!("A minor"), json!(120.0)),
        ("Kit 01 Am 120bpm/WAV Stems/Keys.wav", 120.0, json!("A minor"), json!(120.0)),
        ("Kit 01 Gm 90bpm/Keys Am 120.wav", 120.0, json!("A minor"), json!(120.0)),
        ("My song Gm 97bpm/Imported/Keys.wav", 120.0, Value::Null, Value::Null),
        ("night_dance_132.wav", 132.0, Value::Null, json!(132.0)),
        ("night_dance_132.wav", 101.0, Value::Null, Value::Null),
        ("Synthloop 127 69 Am.wav", 127.0, json!("A minor"), json!(127.0)),
    ] {
        let line = moved(path, &music_loop("Am", 0.0, bpm), &[]);
        assert_eq!([&line["label_key"], &line["label_bpm"]], [&key, &label_bpm], "{path}");
    }
}

#[test]
fn a_file_has_the_same_label_from_wherever_it_is_asked_for() {
    let folder = Folder::of(&[("Kit Am/Keys.wav", "Am"), ("Kit Am/Other/x.wav", "Am")]);
    let mut inside = folder.command(&["--json", "Keys.wav", "Other/../Keys.wav"]);
    let run = run::Run::of(inside.current_dir(folder.0.path().join("Kit Am")).output().unwrap());
    assert_eq!(run.field("label_key"), json!(["A minor", "A minor"]));
}

#[test]
fn what_is_surely_in_key_and_near_in_tempo_comes_first() {
    let (folder, mut rng) = (Folder::of(&[]), fastrand::Rng::with_seed(4));
    let random = Vec::from_iter((0..32).map(|_| rng.i32(55..79)));
    let files = [
        ("Guitar.wav", music_loop("Am", 0.0, 124.0)),
        ("Piano.wav", music_loop("Cm", 0.0, 120.0)),
        ("Organ G#m.wav", music_loop("Am", 0.0, 120.0)),
        ("Flute.wav", synth::tune(&random, RATE_HZ, 0.25)),
        ("Drums.wav", synth::groove(synth::HOUSE, 120.0, 4, RATE_HZ)),
        ("Slow.wav", music_loop("Am", 0.0, 86.0)),
        ("Kick.wav", note("A")),
    ];
    files.iter().for_each(|(name, audio)| folder.add(name, audio));
    let run = folder.run(&["--json", "--project=Am,120", "."]);
    let (paths, moves) = (run.field("path"), run.field("move"));
    let names = paths.as_array().unwrap().iter().map(|path| &path.as_str().unwrap()[2..]);
    assert_eq!(Vec::from_iter(names), files.map(|file| file.0));
    assert!(
        moves[3].as_str().is_some_and(|words| words.ends_with('?') || words == "may fit"),
        "{moves}"
    );
    assert!(moves[5].as_str().unwrap().starts_with("too far: "), "{moves}");
}
