//! What people expect of any command.

use std::io::Write;
use std::process::Stdio;

use serde_json::json;

use super::build::PLAIN;
use super::run::{Folder, Run};
use super::*;

fn piped(arguments: &[&str], input: &[u8]) -> Run {
    let folder = Folder::of(&[]);
    let mut command = folder.command(arguments);
    let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    Run::of(child.wait_with_output().unwrap())
}

#[test]
fn a_dash_reads_standard_input_even_with_the_index_at_its_end() {
    for bytes in [PLAIN.wav(), fixture("alac.m4a"), fixture("piped.webm")] {
        let run = piped(&["--json", "-"], &bytes);
        assert_eq!((run.field("path"), run.field("key")), (json!(["-"]), json!(["A minor"])));
        assert_eq!((run.code, run.err.as_str()), (0, ""));
    }
    assert!(piped(&["-"], b"").err.contains("empty"));
    assert!(piped(&["--write-tags", "-"], &PLAIN.wav()).err.contains("a pipe"));
}

#[test]
fn a_long_stream_is_read_whole_and_an_endless_one_of_junk_is_given_up() {
    let long = [fixture("alac.m4a"), vec![0; 33 << 20]].concat();
    assert_eq!(played(&long), (played(&fixture("alac.m4a")).0, None));
    assert!(matches!(AudioFile::from_stream(std::io::repeat(b'y')), Err(Error::NotAudio)));
}

#[cfg(unix)]
#[test]
fn a_pipe_works_as_a_path_but_is_not_waited_for_in_a_folder() {
    assert_eq!(piped(&["--json", "/dev/stdin"], &PLAIN.wav()).field("key"), json!(["A minor"]));
    let folder = Folder::of(&[("a.wav", "C")]);
    let made = std::process::Command::new("mkfifo").arg(folder.0.path().join("pipe")).status();
    assert!(made.unwrap().success());
    assert_eq!(folder.run(&["--json", "."]).field("key"), json!(["C major"]));
}

#[test]
fn fits_takes_a_minus_for_minor_and_says_when_nothing_fits() {
    let folder = Folder::of(&[("minor", "Am"), ("major", "A")]);
    assert_eq!(folder.run(&["--json", "--fits", "A-", "."]).field("key"), json!(["A minor"]));
    let run = folder.run(&["--json", "--fits", "Ebm", "."]);
    assert_eq!((run.code, run.out.as_str()), (0, ""));
    assert_eq!(run.err.trim(), "keyglass: Nothing fits Eb minor (2A), in 2 files.");
}

#[test]
fn numbers_in_names_are_in_their_own_order() {
    let folder = Folder::of(&[("Loop 10", "E"), ("loop 2", "D"), ("Loop 1", "C"), ("Pad 01", "F")]);
    assert_eq!(folder.run(&["--json", "."]).field("root"), json!(["C", "D", "E", "F"]));
}
