//! `--write-tags` and its options.

use std::process::Stdio;

use keyglass::files::unfinished::is_unfinished_copy;
use serde_json::{Value, json};
use xtask::audio::Audio;

use super::build::{PLAIN, chunk, id3, id3_frame, riff};
use super::run::{Folder, RATE_HZ, Run};
use super::*;

fn statuses(run: &Run) -> Value {
    run.field("tags").as_array().unwrap().iter().map(|tags| tags["status"].clone()).collect()
}

fn key_in(bytes: &[u8]) -> &[u8] {
    let frame = &bytes[place(bytes, b"TKEY")..];
    &frame[11..10 + usize::from(frame[7])]
}

fn has_copy(folder: &Folder) -> bool {
    fs::read_dir(&folder.0).unwrap().any(|entry| is_unfinished_copy(&entry.unwrap().path()))
}

#[test]
fn only_listed_whole_files_with_an_answer_are_written_and_only_on_request() {
    let folder = Folder::of(&[("1 fits", "Bb"), ("2 clashes", "F#m")]);
    folder.add("3 silent", &Audio::silence(RATE_HZ, 2.0));
    folder.write("4 cut", &folder.read("1 fits")[..50_000]);
    let all = || ["1 fits", "2 clashes", "3 silent", "4 cut"].map(|name| folder.read(name));
    let before = all();
    assert!(!folder.run(&["--json", "."]).out.contains("tags"));
    let dry = folder.run(&["--json", "--write-tags", "--dry-run", "."]);
    assert_eq!(statuses(&dry), json!(["would_write", "would_write", "left", "left"]));
    assert!(folder.run(&["--dry-run", "."]).out.contains("would write F#m"));
    assert_eq!(folder.run(&["--overwrite", "."]).code, 2);
    assert!(all() == before);

    assert!(folder.run(&["--write-tags", "--fits", "Bb", "."]).out.contains("wrote Bb"));
    assert!(key_in(&all()[0]) == b"Bb" && all()[1..] == before[1..]);
    let run = folder.run(&["--json", "--write-tags", "--notation", "camelot", ".", "2 clashes"]);
    assert!(run.code == 0 && run.out.matches("\"written\"").count() == 1, "{}", run.out);
    assert!(key_in(&all()[0]) == b"Bb" && key_in(&all()[1]) == b"11A" && all()[2..] == before[2..]);
}

#[test]
fn every_output_says_where_a_tag_differs_and_its_text_stays_text() {
    let folder = Folder::of(&[]);
    let tag = chunk(b"id3 ", &id3(3, 0, &id3_frame(b"TKEY", b"\0=C\x1b[2J")));
    folder.write("a.wav", riff(&[PLAIN.format_chunk(false), PLAIN.data_chunk(), tag]));
    let tags = folder.run(&["--json", "--dry-run", "."]).field("tags")[0].take();
    assert_eq!((&tags["key_before"], &tags["differs"]), (&json!("=C\x1b[2J"), &json!(true)));
    for format in [&["--csv"][..], &[]] {
        let run = folder.run(&[format, &["--write-tags", "."]].concat());
        assert!(run.out.contains("kept =C\\u{1b}[2J, which differs from our Am"), "{}", run.out);
    }
    assert!(folder.run(&["--write-tags", "--overwrite", "."]).out.contains("wrote Am over =C"));
    assert_eq!(key_in(&folder.read("a.wav")), b"Am");
}

/// Quick to analyse, and slow to copy.
fn heavy_wav() -> Vec<u8> {
    riff(&[PLAIN.format_chunk(false), PLAIN.data_chunk(), chunk(b"JUNK", &vec![1; 64 << 20])])
}

#[test]
fn a_writer_that_is_killed_midway_leaves_the_original_and_the_next_run_tidies_up() {
    let (folder, original) = (Folder::of(&[]), heavy_wav());
    let is_killed_midway = || {
        folder.write("a.wav", &original);
        let mut writer =
            folder.command(&["--write-tags", "."]).stdout(Stdio::null()).spawn().unwrap();
        while !has_copy(&folder) && writer.try_wait().unwrap().is_none() {}
        let _ = writer.kill();
        writer.wait().unwrap();
        has_copy(&folder)
    };
    // On a busy machine the writer may be done before it is seen.
    assert!((0..10).any(|_| is_killed_midway()));
    assert!(folder.read("a.wav") == original);
    assert_eq!(folder.run(&["--json", "."]).field("key"), json!(["A minor"]));
    assert_eq!(statuses(&folder.run(&["--json", "--write-tags", "a.wav"])), json!(["written"]));
    assert!(!has_copy(&folder));
}

#[test]
fn a_file_that_is_named_many_times_is_written_once() {
    let folder = Folder::of(&[("a", "Am")]);
    let run = folder.run(&["--json", "--write-tags", "--jobs", "4", "a", "./a", ".", "a"]);
    assert!(run.code == 0 && run.out.matches("\"written\"").count() == 1, "{}", run.out);
}

#[cfg(windows)]
#[test]
fn a_file_that_a_daw_keeps_open_is_left_with_the_reason() {
    use std::os::windows::fs::OpenOptionsExt;
    const SHARE_READING: u32 = 1;
    let folder = Folder::of(&[("a.wav", "Am")]);
    let (original, path) = (folder.read("a.wav"), folder.0.path().join("a.wav"));
    let open = fs::File::options().read(true).share_mode(SHARE_READING).open(path).unwrap();
    let run = folder.run(&["--write-tags", "."]);
    assert!(run.code == 1 && run.err.contains("another program has it open"), "{}", run.err);
    assert!(folder.read("a.wav") == original && !has_copy(&folder));
    drop(open);
    assert_eq!(statuses(&folder.run(&["--json", "--write-tags", "."])), json!(["written"]));
}

#[cfg(unix)]
#[test]
fn a_disk_that_fills_up_leaves_the_original_and_no_copy() {
    use std::os::unix::process::CommandExt;
    let folder = Folder::of(&[("a.wav", "Am")]);
    let (original, mut command) = (folder.read("a.wav"), folder.command(&["--write-tags", "."]));
    let limit = libc::rlimit { rlim_cur: 9000, rlim_max: 9000 };
    // SAFETY: setrlimit may be called between fork and exec.
    unsafe {
        command.pre_exec(move || {
            libc::setrlimit(libc::RLIMIT_FSIZE, &limit);
            Ok(())
        })
    };
    let run = Run::of(command.output().unwrap());
    assert!(
        run.code == 1 && run.err.contains("a.wav: not tagged: its copy cannot be written"),
        "{}",
        run.err
    );
    assert!(folder.read("a.wav") == original && !has_copy(&folder));
}
