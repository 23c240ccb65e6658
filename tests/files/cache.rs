//! The cache changes nothing but the time.

use std::fs::{self, File};
use std::process::Stdio;

use serde_json::json;

use crate::run::{Folder, Run, music};

const EVERYTHING: [&str; 6] = ["--json", "--timeline", "--chords", "--project", "Gm,100", "."];

/// A file that has only just been written is not kept. Once a newer one is, all before it will be.
fn wait_until_settled() {
    let newer = Folder::of(&[]);
    newer.write("a.wav", "no audio");
    let mut runs = (0..10_000).map(|_| newer.run(&["."]));
    assert!(runs.any(|_| newer.cache().exists()));
}

fn pack() -> Folder {
    let folder = Folder::of(&[("a Am 120bpm.wav", "Am"), ("b.wav", "Eb"), ("cut.wav", "D")]);
    folder.write("cut.wav", &folder.read("cut.wav")[..50_000]);
    folder.write("broken.flac", b"fLaC and no more");
    folder.write("notes.txt", "words");
    wait_until_settled();
    folder
}

fn said(run: Run) -> (i32, String, String) {
    (run.code, run.out, run.err)
}

#[test]
fn a_second_search_says_the_same_and_has_nothing_to_add() {
    let folder = pack();
    let fresh = said(folder.run(&[&["--no-cache"], &EVERYTHING[..]].concat()));
    assert!(!folder.cache().exists());
    assert_eq!(said(folder.run(&EVERYTHING)), fresh);
    let kept = fs::read(folder.cache()).unwrap();
    assert_eq!(said(folder.run(&EVERYTHING)), fresh);
    assert!(fs::read(folder.cache()).unwrap() == kept, "something was analysed again");
    let classic = ["--json", "--method", "classic", "."];
    assert_eq!(
        said(folder.run(&classic)),
        said(folder.run(&[&["--no-cache"], &classic[..]].concat()))
    );
    assert!(fs::read(folder.cache()).unwrap() != kept);
}

#[test]
fn nothing_is_analysed_again_after_a_rename_and_the_new_name_s_label_counts() {
    let folder = Folder::of(&[("Kit/a.wav", "Am"), ("Kit/b.wav", "Eb")]);
    wait_until_settled();
    let keys = folder.run(&["--json", "."]).field("key");
    let (kept, path) = (fs::read(folder.cache()).unwrap(), |name| folder.0.path().join(name));
    fs::rename(path("Kit"), path("Loops 120 BPM")).unwrap();
    let run = folder.run(&["--json", "."]);
    assert_eq!((run.field("key"), run.field("label_bpm")), (keys, json!([120.0, 120.0])));
    assert!(fs::read(folder.cache()).unwrap() == kept, "something was analysed again");
}

#[test]
fn a_file_is_analysed_again_though_it_keeps_its_size_and_date_or_only_its_name_changes() {
    let folder = Folder::of(&[("a.wav", "Am"), ("b.wav", "Eb")]);
    wait_until_settled();
    let path = |name: &str| folder.0.path().join(name);
    let (date, keys) = (path("a.wav").metadata().unwrap().modified().unwrap(), || {
        folder.run(&["--json", "."]).field("key")
    });
    assert_eq!(keys(), json!(["A minor", "Eb major"]));
    folder.add("a.wav", &music("F#", 1));
    File::options().write(true).open(path("a.wav")).unwrap().set_modified(date).unwrap();
    wait_until_settled();
    assert_eq!(keys(), json!(["F# major", "Eb major"]));
    fs::rename(path("b.wav"), path("a.wav")).unwrap();
    assert_eq!(keys(), json!(["Eb major"]));
    fs::rename(path("a.wav"), path("a Cm.wav")).unwrap();
    assert_eq!(folder.run(&["--json", "."]).field("label_key"), json!(["C minor"]));
}

#[test]
fn one_that_is_damaged_in_the_way_or_shared_by_many_changes_no_output() {
    let folder = pack();
    let expected = said(folder.run(&EVERYTHING));
    let whole = fs::read(folder.cache()).unwrap();
    for bytes in [&b""[..], b"no database", &whole[..whole.len() / 2]] {
        fs::write(folder.cache(), bytes).unwrap();
        let start =
            |_| folder.command(&EVERYTHING).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        for child in [(); 4].map(start) {
            assert_eq!(said(Run::of(child.unwrap().wait_with_output().unwrap())), expected);
        }
    }
    let own_folder = folder.cache().parent().unwrap().to_owned();
    fs::remove_dir_all(&own_folder).unwrap();
    fs::write(own_folder, "so that nothing can be written").unwrap();
    assert_eq!(said(folder.run(&EVERYTHING)), expected);
}
