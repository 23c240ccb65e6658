//! `--project`, `--sort`, and a table in a terminal.

use serde_json::json;
use xtask::synth;

use crate::run::{Folder, RATE_HZ, music};

fn pack() -> Folder {
    let folder = Folder::of(&[]);
    let beat = |bpm| synth::groove(synth::HOUSE, bpm, 4, RATE_HZ);
    let bass = |note: &str| synth::bass_808(note.parse().unwrap(), RATE_HZ);
    for (name, key) in [("far", "Ebm"), ("near", "Bbm"), ("home", "Am"), ("relative", "C")] {
        folder.add(format!("{name}.wav"), &music(key, 2).over(&beat(120.0)));
    }
    folder.add("beat.wav", &beat(120.0));
    folder.add("kit beat in F#m.wav", &beat(116.0));
    folder.add("low.wav", &bass("A"));
    folder.add("lower.wav", &bass("G"));
    folder.add("hiss.wav", &synth::noise(RATE_HZ, 1.0));
    folder.write("broken.wav", "nothing");
    folder
}

/// Without folders and extensions.
fn names(folder: &Folder, options: &[&str]) -> Vec<String> {
    let paths = folder.run(&[options, &["--json", "."]].concat()).field("path");
    let name = |path: &serde_json::Value| path.as_str().unwrap()[2..].replace(".wav", "");
    paths.as_array().unwrap().iter().map(name).collect()
}

#[test]
fn a_project_ranks_what_fits_first_and_says_how_to_move_the_rest() {
    let (folder, options) = (pack(), ["--project", "Am,120"]);
    let mut ranked = names(&folder, &options);
    ranked[..2].sort();
    assert_eq!(
        ranked.join(", "),
        "home, relative, low, near, lower, far, beat, kit beat in F#m, hiss, broken"
    );
    let run = folder.run(&["--project", "Am,120", "--json", "."]);
    let [steps, moves] =
        ["transpose_semitones", "move"].map(|name| json!(run.field(name).as_array().unwrap()[3..]));
    assert_eq!(steps, json!([-1, 2, -6, null, null, null, null]));
    assert_eq!(
        moves,
        json!([
            "−1 semitone",
            "+2 semitones",
            "−6 semitones",
            "fits as it is",
            "3% faster",
            "fits any key",
            null
        ])
    );
    assert!(
        folder.run(&["--project", "Am,125", "near.wav"]).out.contains("−1 semitone, 4% faster")
    );
    let csv = folder.run(&["--project", "Am", "--csv", "lower.wav"]).out;
    assert!(
        csv.contains("label_check,transpose_semitones,speed,move,kind,instrument,root_confidence")
            && csv.contains(",2,,'+2 semitones,one_shot,,0.9"),
        "{csv}"
    );
}

#[test]
fn the_ranking_goes_by_the_answer_in_use_and_doubt_counts_against() {
    let folder = Folder::of(&[("a wrong label Am.wav", "Bbm"), ("c Bbm.wav", "Bbm")]);
    folder.add("b bare fifths.wav", &synth::tune(&[58, 65, 63, 58, 60, 65], RATE_HZ, 0.4));
    folder.add("d drone Dm.wav", &synth::bass_808("A".parse().unwrap(), RATE_HZ));
    let run = folder.run(&["--project", "Am", "--json", "."]);
    assert_eq!(run.field("transpose_semitones")[2], -1);
    assert_eq!(
        names(&folder, &["--project", "Am"])[..3],
        ["c Bbm", "d drone Dm", "a wrong label Am"]
    );
    folder.add("Gritty bass Bm.wav", &synth::drums(RATE_HZ, 4.0));
    assert!(folder.run(&["--project", "Am", "Gritty bass Bm.wav"]).out.contains("as B minor: −2"));
    let drone = folder.run(&["--project", "Am", "d drone Dm.wav"]).out;
    assert!(drone.contains("note A") && drone.contains("as D minor: −5 semitones"), "{drone}");
}

#[test]
fn any_listing_is_sorted_with_what_has_no_value_last() {
    let folder = pack();
    assert_eq!(
        names(&folder, &["--sort", "key"])[..6],
        ["far", "near", "home", "relative", "lower", "low"]
    );
    assert_eq!(names(&folder, &["--sort", "bpm"])[..2], ["kit beat in F#m", "beat"]);
    assert_eq!(
        names(&folder, &["--sort", "key", "--fits", "C", "--project", "Eb"]),
        ["home", "relative"]
    );
    let chances = folder.run(&["--sort", "confidence", "--json", "."]).field("confidence");
    let chances = Vec::from_iter(chances.as_array().unwrap().iter().map(|chance| chance.as_f64()));
    assert!(chances.iter().rev().is_sorted() && chances[3].is_some());
    let folder = Folder::of(&[("a/Loop 10.wav", "C"), ("b/loop 2.wav", "C")]);
    assert!(names(&folder, &["--sort", "name"])[0].ends_with("loop 2"));
}

#[test]
fn warnings_about_files_that_are_left_out_are_only_counted() {
    let folder = Folder::of(&[("a.wav", "Am"), ("b.wav", "F#"), ("c.wav", "F#")]);
    for name in ["a.wav", "b.wav", "c.wav"] {
        folder.write(name, &folder.read(name)[..60_000]);
    }
    let err = folder.run(&["--fits", "Am", "."]).err;
    assert_eq!(err.matches("cut short").count(), 1);
    assert!(err.contains("2 files that are not listed have warnings"), "{err}");
    assert!(folder.run(&["--fits", "Cm", "."]).err.contains("3 files that are not listed"));
}

#[cfg(target_os = "linux")]
#[test]
fn in_a_terminal_the_table_fits_the_width_and_keeps_each_name_and_move() {
    use std::io::Read;
    use std::os::fd::FromRawFd;
    use std::ptr::{null, null_mut};
    let folder =
        Folder::of(&[(&format!("{}/Keys_Bbm_90bpm.wav", "A long folder ".repeat(12)), "Bbm")]);
    for columns in [60, 80, 140] {
        let (mut ends, mut text) = ([0; 2], Vec::new());
        let size = libc::winsize { ws_row: 24, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the call fills in two new descriptors, which are then owned here.
        let [mut screen, terminal] = unsafe {
            assert_eq!(libc::openpty(&mut ends[0], &mut ends[1], null_mut(), null(), &size), 0);
            ends.map(|end| std::fs::File::from_raw_fd(end))
        };
        assert!(
            folder.command(&["--project", "Am", "."]).stdout(terminal).status().unwrap().success()
        );
        while text.iter().filter(|&&byte| byte == b'\n').count() < 2 {
            let mut byte = [0];
            screen.read_exact(&mut byte).unwrap();
            text.extend(byte);
        }
        let text = String::from_utf8(text).unwrap();
        assert!(text.lines().all(|line| line.chars().count() <= columns.into()), "{text}");
        assert!(text.contains("Bbm_90bpm.wav  Bb minor") && text.contains("−1 semitone"), "{text}");
    }
}
