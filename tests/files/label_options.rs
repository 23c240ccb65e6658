//! Labels on the command line, and what `--write-tags` makes of them.

use serde_json::json;
use xtask::audio::Audio;
use xtask::synth;

use super::run::{Folder, RATE_HZ};
use super::tags::has;

fn pack() -> Folder {
    Folder::of(&[("1_Keys_Am_60bpm.wav", "Am"), ("2_Keys_G#m.wav", "Am"), ("3_Keys.wav", "Am")])
}

fn notes(folder: &Folder, options: &[&str]) -> Vec<String> {
    let tags = folder.run(&[&["--json", "--dry-run", "."], options].concat()).field("tags");
    tags.as_array().unwrap().iter().map(|tags| tags["note"].as_str().unwrap().into()).collect()
}

#[test]
fn every_output_has_the_label_beside_what_was_heard() {
    let folder = pack();
    let run = folder.run(&["--json", "."]);
    assert_eq!(run.field("key"), json!(["A minor", "A minor", "A minor"]));
    assert_eq!(run.field("label_key"), json!(["A minor", "G# minor", null]));
    assert_eq!(run.field("label_root"), json!(["A", "G#", null]));
    assert_eq!(run.field("label_bpm"), json!([60.0, null, null]));
    assert_eq!(run.field("label_check"), json!(["agrees", "differs", null]));
    assert_eq!(run.err, "keyglass: 3 files: 1 label differs, 0 errors.\n");
    let table = folder.run(&["."]).out;
    assert!(table.contains("Named G# minor, but sounds a semitone above its name"), "{table}");
    let csv = folder.run(&["--csv", "--dry-run", "."]).out;
    let last = "tags_note,duration_s,alternatives,label_key,label_root,label_bpm,label_check,kind,instrument,root_confidence\r\n";
    assert!(csv.contains(last) && csv.contains(",A minor,A,60,agrees,loop,keys,\r\n"), "{csv}");
}

#[test]
fn the_length_and_the_next_three_keys_are_given() {
    let folder = Folder::of(&[("music", "Am")]);
    folder.add("silence", &Audio::silence(RATE_HZ, 2.5));
    let run = folder.run(&["--json", "."]);
    let (others, confidence) = (run.field("alternatives"), run.field("confidence"));
    assert_eq!((&run.field("duration_s")[1], &others[1]), (&json!(2.5), &json!([])));
    let others = others[0].as_array().unwrap();
    let chances = [&confidence[0]].into_iter().chain(others.iter().map(|key| &key["confidence"]));
    assert!(chances.map(|chance| -chance.as_f64().unwrap()).is_sorted() && others.len() == 3);
    assert!(others.iter().all(|key| key["key"] != "A minor" && key["camelot"].is_string()));
}

#[test]
fn the_answer_in_use_is_written_and_a_label_that_differs_needs_overwrite() {
    let folder = pack();
    let plain = notes(&folder, &[]);
    assert_eq!(plain[0], "would write Am from its name; would write 60 BPM from its name");
    assert!(plain[1].starts_with("left out Am, which sounds a semitone above its name"));
    assert!(plain[2].starts_with("would write Am as heard"), "{plain:?}");
    assert!(notes(&folder, &["--write-unsure"])[1].starts_with("left out Am"));
    assert!(notes(&folder, &["--overwrite"])[1].starts_with("would write Am as heard"));
}

#[test]
fn a_drum_loop_with_its_kit_s_key_is_neither_moved_nor_tagged_with_that() {
    let (folder, name) = (Folder::of(&[]), "Drum Loop F#m 124bpm.wav");
    folder.add(name, &synth::groove(synth::HOUSE, 124.0, 4, RATE_HZ));
    let run = folder.run(&["--json", "--write-tags", "--write-unsure", "--project=Am", "."]);
    assert_eq!(run.field("label_key"), json!(["F# minor"]));
    assert_eq!(run.field("transpose_semitones"), json!([null]));
    assert!(has(&folder.read(name), b"TBPM") && !has(&folder.read(name), b"TKEY"));
}

#[test]
fn a_doubtful_key_is_written_only_on_request() {
    let (folder, mut rng) = (Folder::of(&[("sure", "Am")]), fastrand::Rng::with_seed(4));
    for number in 0..6 {
        let pitches = Vec::from_iter((0..36).map(|_| rng.i32(55..79)));
        folder.add(format!("random{number}"), &synth::tune(&pitches, RATE_HZ, 0.17));
    }
    let run = folder.run(&["--json", "--write-tags", "."]);
    let (paths, confidences) = (run.field("path"), run.field("confidence"));
    let has_key = |file: usize| has(&folder.read(paths[file].as_str().unwrap()), b"TKEY");
    let (unsure, sure): (Vec<_>, Vec<_>) =
        (0..7).partition(|&file| confidences[file].as_f64().is_none_or(|chance| chance < 0.55));
    assert!(sure.iter().all(|&file| has_key(file)) && !unsure.iter().any(|&file| has_key(file)));
    assert!(!run.err.contains(" 0 left") && run.err.contains(" left as doubtful"), "{}", run.err);
    folder.run(&["--write-tags", "--write-unsure", "."]);
    assert!(!sure.is_empty() && unsure.into_iter().any(has_key), "{confidences}");
}

#[test]
fn a_guess_that_was_written_is_still_a_guess_on_the_next_run() {
    let folder =
        Folder::of(&[("1 Keys.wav", "Am"), ("2 Keys 60 A.wav", "Am"), ("3 Keys Am.wav", "Am")]);
    let before = folder.run(&["--json", "."]);
    assert!(
        notes(&folder, &[])[1]
            .starts_with("would write Am with the root from its name and minor as heard")
    );
    folder.run(&["--write-tags", "."]);
    let after = folder.run(&["--json", "."]);
    for field in ["label_key", "label_root", "label_bpm", "label_check", "in_use"] {
        assert_eq!(before.field(field), after.field(field));
    }
    let notes = notes(&folder, &[]);
    assert!(
        notes[0].starts_with("has Am, our earlier guess") && !notes[2].starts_with("has Am,"),
        "{notes:?}"
    );
}

#[test]
fn the_note_says_why_a_one_shot_got_nothing() {
    let folder = Folder::of(&[]);
    ["808 A.wav", "Kick A.wav"]
        .iter()
        .for_each(|name| folder.add(name, &synth::bass_808("A".parse().unwrap(), RATE_HZ)));
    assert_eq!(
        notes(&folder, &[]),
        [
            "left: a root alone is no key, and a one-shot has no tempo",
            "left: drums have no key, and a one-shot has no tempo"
        ]
    );
}
