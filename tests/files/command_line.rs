use std::process::Stdio;

use serde_json::{Value, json};
use xtask::audio::Audio;
use xtask::synth;

use super::run::{Folder, RATE_HZ, music};
use super::*;

#[test]
fn json_keeps_its_contract_for_every_status() {
    let folder = Folder::of(&[("key", "F#m")]);
    folder.add("note", &synth::bass_808("F".parse().unwrap(), RATE_HZ));
    folder.add("drums", &synth::drums(RATE_HZ, 4.0));
    folder.add("quiet", &Audio::silence(RATE_HZ, 2.0));
    folder.add("short", &synth::noise(RATE_HZ, 0.01));
    let paths = ["key", "missing", "note", "drums", "quiet", "short"];
    let run = folder.run(&[&["--json"], &paths[..]].concat());
    assert_eq!(run.field("path"), json!(paths));
    assert_eq!(
        run.field("status"),
        json!(["key", "error", "note", "no_key", "silence", "too_short"])
    );
    assert_eq!(run.field("key"), json!(["F# minor", null, null, null, null, null]));
    assert_eq!(run.field("camelot"), json!(["11A", null, null, null, null, null]));
    assert_eq!(run.field("root"), json!(["F#", null, "F", null, null, null]));
    let present =
        |name| (0..6).filter(|&index| !run.field(name)[index].is_null()).collect::<Vec<_>>();
    let fields = ["confidence", "root_confidence", "tuning_cents", "chroma", "error"];
    assert_eq!(fields.map(present), [&[0][..], &[2], &[0, 2], &[0, 2, 3], &[1]]);
    let chroma: [f64; 12] = serde_json::from_value(run.field("chroma")[0].take()).unwrap();
    assert!((chroma.iter().map(|x| x * x).sum::<f64>() - 1.0).abs() < 1e-5);
    assert!(run.code == 1 && run.err.contains("missing: No such file"));
}

#[test]
fn a_wrong_call_exits_with_2_and_help_has_examples() {
    let folder = Folder::of(&[]);
    for arguments in
        [&[][..], &["--json", "--csv", "."], &["--fits", "H", "."], &["--method", "best", "."]]
    {
        assert_eq!(folder.run(arguments).code, 2, "{arguments:?}");
    }
    assert!(folder.run(&["--help"]).out.contains("keyglass --fits Am"));
}

#[test]
fn the_table_is_aligned_and_in_the_chosen_notation() {
    let folder = Folder::of(&[("日本語.wav", "Am"), ("Café au lait.wav", "Eb")]);
    let run = folder.run(&["日本語.wav", "Café au lait.wav"]);
    let starts = [
        "file              key       Camelot  confidence  tuning",
        "日本語.wav        A minor   8A  ",
        "Café au lait.wav  Eb major  5B  ",
    ];
    assert!(
        run.out.lines().count() == 3
            && run.out.lines().zip(starts).all(|(line, start)| line.starts_with(start)),
        "{}",
        run.out
    );
    assert!(folder.run(&["--notation", "open-key", "."]).out.contains(" 10d "));
    assert!(!folder.run(&["--method", "classic", "."]).out.contains('%'));
}

#[test]
fn a_folder_is_walked_in_order_and_only_other_files_are_skipped() {
    let folder = Folder::of(&[("b/2.WAV", "C"), ("b/1", "D"), ("a.wav", "E"), ("c.wav", "F")]);
    for name in ["a.wav.asd", "._a.wav", "notes.txt", "cover.jpg", "broken.mp3"] {
        folder.write(name, "not audio");
    }
    folder.write("film", fixture("dolby.ac3"));
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.0.path().join("b/loop")).unwrap();
    let run = folder.run(&["--json", "."]);
    assert_eq!(run.field("root"), json!(["E", "D", "C", null, "F", null]));
    assert!(run.code == 1 && run.err.lines().count() == 3 && run.err.contains("Dolby"));
    assert!(run.err.ends_with("keyglass: 6 files: 0 labels differ, 2 errors.\n"), "{}", run.err);
    assert_eq!(folder.run(&["--json", "--jobs", "1", "."]).out, run.out);
}

#[test]
fn fits_lists_only_what_mixes() {
    let folder =
        Folder::of(&[("1", "Am"), ("2", "Bm"), ("3", "C"), ("4", "Dm"), ("5", "Em"), ("6", "A")]);
    for key in ["Am", "a minor", "8A", "1m"] {
        assert_eq!(
            folder.run(&["--json", "--fits", key, "."]).field("camelot"),
            json!(["8A", "8B", "7A", "9A"])
        );
    }
}

#[test]
fn a_doubtful_match_is_marked_and_min_confidence_leaves_it_out() {
    let folder = Folder::of(&[("clear", "Am")]);
    // Major chords a minor third apart are in no key, so whichever one they get is a guess.
    let run = [60.0, 63.0, 66.0, 69.0]
        .map(|root| synth::chord(&[root, root + 4.0, root + 7.0], RATE_HZ, 0.4));
    folder.add("guess", &run.iter().fold(Audio::silence(RATE_HZ, 0.0), Audio::then).looped(6.4));
    let guess = folder.run(&["--json", "guess"]).field("key")[0].take();
    let fits = |key: &str, more: &[&str]| folder.run(&[&["--fits", key], more].concat());
    let guess = guess.as_str().unwrap();
    assert_eq!(fits(guess, &["--json", "guess"]).field("doubtful"), json!([true]));
    assert_eq!(fits("Em", &["--json", "clear"]).field("doubtful"), json!([false]));
    assert!(fits(guess, &["guess"]).out.trim_end().ends_with("doubtful"));
    assert!(!fits("Am", &["clear"]).out.contains("match"));
    assert_eq!(fits(guess, &["--json", "--min-confidence", "50%", "guess"]).out, "");
    let sure = folder.run(&["--json", "--min-confidence", "0.5", "clear", "guess"]);
    assert_eq!((sure.field("path"), sure.field("doubtful")), (json!(["clear"]), json!([null])));
    let classic = folder.run(&["--method", "classic", "--min-confidence", "50", "."]);
    assert!(classic.code == 2 && classic.err.contains("needs the learned method"));
}

#[test]
fn the_scale_and_the_confidence_in_the_notes_are_in_every_output() {
    let folder = Folder::of(&[("cadence", "Am")]);
    let json = folder.run(&["--json", "cadence"]);
    assert_eq!(json.field("scale"), json!(["harmonic minor"]));
    assert!(json.field("notes_confidence")[0].as_f64() > json.field("confidence")[0].as_f64());
    let classic = folder.run(&["--json", "--method", "classic", "cadence"]);
    assert_eq!(
        [classic.field("scale"), classic.field("notes_confidence")],
        [json!([null]), json!([null])]
    );
    assert!(folder.run(&["cadence"]).out.contains("  harmonic minor"));
    let csv = folder.run(&["--csv", "--timeline", "cadence"]).out;
    assert!(csv.contains(",error,warning,timeline,scale,notes_confidence,doubtful"), "{csv}");
    assert!(csv.contains(",0:00 A minor,harmonic minor,0."), "{csv}");
}

#[test]
fn the_tempo_is_in_every_output_and_filters_with_half_and_double_time() {
    let folder = Folder::of(&[]);
    let drums = |bpm| synth::groove(synth::HOUSE, bpm, 4, RATE_HZ);
    // Its name must not be believed.
    folder.add("drums 99bpm.wav", &drums(128.0));
    folder.add("music.wav", &drums(120.0).over(&music("Am", 2)));
    folder.add("note.wav", &synth::bass_808("F".parse().unwrap(), RATE_HZ));
    let json = folder.run(&["--json", "."]);
    assert_eq!(json.field("bpm"), json!([128.0, 120.0, null]));
    assert!(json.field("bpm_confidence")[0].as_f64() > Some(0.9));
    assert!(folder.run(&["."]).out.lines().nth(1).unwrap().contains(" 128"));
    let csv = folder.run(&["--csv", "."]).out;
    assert!(csv.contains(",doubtful,bpm,bpm_confidence") && csv.contains(",,128,"), "{csv}");
    for (filter, expected) in [
        (&["--bpm", "128"][..], json!([128.0])),
        (&["--bpm", "60"], json!([120.0])),
        (&["--bpm", "235-260"], json!([128.0, 120.0])),
        (&["--bpm", "120-130", "--fits", "C"], json!([120.0])),
        (&["--bpm", "99"], json!([])),
    ] {
        assert_eq!(folder.run(&[filter, &["--json", "."]].concat()).field("bpm"), expected);
    }
    let classic = folder.run(&["--method", "classic", "--bpm", "128", "."]);
    assert!(classic.code == 2 && classic.err.contains("classic has no tempo"));
}

#[test]
fn the_chord_is_always_given_and_the_sequence_on_request() {
    let folder = Folder::of(&[("cadence", "Bb")]);
    folder.add("stab", &synth::chord(&[41.0, 53.0, 56.0, 60.0, 63.0], RATE_HZ, 1.0));
    let plain = folder.run(&["--json", "cadence", "stab"]);
    assert!(plain.field("chord") == json!([null, "F:min7"]) && !plain.out.contains("chords"));
    let chords = folder.run(&["--json", "--chords", "cadence"]).field("chords")[0].take();
    assert_eq!(chords.as_array().unwrap().len(), 4);
    for (index, label) in ["Bb:maj", "Eb:maj", "F:maj", "Bb:maj"].into_iter().enumerate() {
        assert_eq!(chords[index]["chord"], label);
        assert!(
            (chords[index]["start_s"].as_f64().unwrap() - index as f64).abs() < 0.2,
            "{chords}"
        );
    }
    let csv = folder.run(&["--csv", "--chords", "--timeline", "stab"]).out;
    assert!(
        csv.contains(",chord,chords,duration_s,") && csv.contains(",F:min7,0:00.0 F:min7,1,"),
        "{csv}"
    );
    let table = folder.run(&["--chords", "stab"]).out;
    assert!(table.contains("chord") && table.ends_with("0:00.0  Fm7\n"), "{table}");
    assert_eq!(folder.run(&["--method", "classic", "--chords", "."]).code, 2);
}

#[test]
fn the_timeline_finds_a_last_key_of_ten_seconds_but_not_a_last_chord() {
    let folder = Folder::of(&[]);
    let changes = |ending: Audio| {
        folder.add("mix", &music("C", 8).then(&ending));
        folder.run(&["--json", "--timeline", "mix"]).field("timeline")[0].take()
    };
    for key in ["D major", "G major", "F major", "F# major", "A minor", "C minor", "Eb minor"] {
        let changes = changes(music(key, 3).looped(10.0));
        assert_eq!(json!([changes[1]["key"], changes[2]]), json!([key, null]), "{changes}");
        assert!((changes[1]["start_s"].as_f64().unwrap() - 32.0).abs() <= 4.0, "{changes}");
    }
    assert_eq!(changes(synth::chord(&[50.0, 62.0, 66.0, 69.0], RATE_HZ, 3.0))[1], Value::Null);
}

#[test]
fn the_timeline_says_where_the_key_changes() {
    let folder = Folder::of(&[]);
    folder.add("mix", &music("Am", 15).then_silence(30.0).then(&music("F#", 15)));
    let changes = folder.run(&["--json", "--timeline", "mix"]).field("timeline")[0].take();
    assert_eq!(
        json!([changes[0]["key"], changes[1]["key"], changes[2]]),
        json!(["A minor", "F# major", null])
    );
    assert!((changes[1]["start_s"].as_f64().unwrap() - 90.0).abs() < 5.0, "{changes}");
    assert!(folder.run(&["--timeline", "mix"]).out.contains("0:00  A minor"));
}

#[test]
fn csv_keeps_accents_and_formulas_as_text() {
    let names = ["=1+1.wav", "+a.wav", "-b.wav", "@c.wav", "é, f.wav"];
    let run =
        Folder::of(&names.map(|name| (name, "Am"))).run(&[&["--csv", "--"], &names[..]].concat());
    let mut reader = csv::Reader::from_reader(run.out.strip_prefix('\u{feff}').unwrap().as_bytes());
    let cells: Vec<_> = reader.records().map(|record| record.unwrap()[0].to_owned()).collect();
    assert_eq!(cells, ["'=1+1.wav", "'+a.wav", "'-b.wav", "'@c.wav", "é, f.wav"]);
}

#[cfg(target_os = "linux")]
#[test]
fn control_characters_and_stray_bytes_in_names_never_come_out_raw() {
    use std::os::unix::ffi::OsStrExt;
    let folder = Folder::of(&[("\x1b[2J\u{9b}\x07.wav", "Am")]);
    folder.add(std::ffi::OsStr::from_bytes(b"caf\xe9.wav"), &music("Am", 1));
    folder.write("\x1b]0;title\x07.mp3", "");
    for arguments in [&["."][..], &["--json", "."], &["--csv", "."]] {
        let run = folder.run(arguments);
        assert_eq!(run.out.lines().filter(|line| line.contains("A minor")).count(), 2);
        assert!(!(run.out + &run.err).contains(['\x1b', '\u{9b}', '\x07']));
    }
}

#[cfg(windows)]
#[test]
fn wildcards_and_every_form_of_windows_path_work() {
    let folder =
        Folder::of(&[(r"Été 2\a [1].wav", "Am"), (r"Été 2\b.WAV", "Eb"), (r"Été 2\音.wave", "F")]);
    let roots = |pattern: &str| folder.run(&["--json", pattern]).field("root");
    assert_eq!(roots(r"Été 2\*.wav"), json!(["A", "Eb"]));
    assert_eq!(roots("Été 2/?.wav*"), json!(["Eb", "F"]));
    assert_eq!(roots(r"É*\a*[1].wav"), json!(["A"]));
    assert_eq!(roots(r"Été 2\"), json!(["A", "Eb", "F"]));
    let full = folder.0.path().join(r"Été 2\a [1].wav");
    assert_eq!(folder.run(&["--json", full.to_str().unwrap()]).field("path"), json!([full]));
    assert_eq!(roots(full.canonicalize().unwrap().to_str().unwrap()), json!(["A"]));
    assert_eq!(roots(&format!(r"{}\Été 2\B*", folder.0.path().display())), json!(["Eb"]));
    let run = folder.run(&["*.mp3"]);
    assert!(run.code == 1 && run.err.contains("*.mp3: No such file"), "{}", run.err);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::of(&[("a.wav", "Am")]);
    for arguments in [&["."][..], &["--json", "."], &["--csv", "."]] {
        let (_, closed) = std::io::pipe().unwrap();
        let output =
            folder.command(arguments).stdout(closed).stderr(Stdio::piped()).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}
