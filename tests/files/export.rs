//! `--export`.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use xtask::audio::Audio;
use xtask::measures::{cents_off, hits, power};
use xtask::synth;

use crate::run::{Folder, RATE_HZ, Run, music};
use crate::{fixture, place};

fn export(folder: &Folder, project: &str, paths: &[&str]) -> Run {
    folder.run(&[&["--json", "--project", project, "--export", "Out"], paths].concat())
}

/// With the path of the first fitted file, in the folder's own terms.
fn fitted(folder: &Folder, project: &str, path: &str) -> (Audio, String) {
    let run = export(folder, project, &[path]);
    let path =
        run.field("export")[0].as_str().unwrap_or_else(|| panic!("{}", run.err)).replace('\\', "/");
    (Audio::read(&folder.0.path().join(&path)).unwrap(), path)
}

/// Every file below `folder`, in order.
fn files_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let below = |path: PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy().into_owned();
        if path.is_dir() {
            files_in(&path).iter().map(|own| format!("{name}/{own}")).collect()
        } else {
            vec![name]
        }
    };
    let mut files = Vec::from_iter(entries.flat_map(below));
    files.sort();
    files
}

/// Its flags, root, beats and tempo.
fn acid(bytes: &[u8]) -> (u8, u8, u8, f32) {
    let body = &bytes[place(bytes, b"acid") + 8..];
    (body[0], body[4], body[12], f32::from_le_bytes(body[20..24].try_into().unwrap()))
}

fn beat(bpm: f64, bars: usize) -> Audio {
    synth::groove(synth::BACKBEAT, bpm, bars, RATE_HZ)
}

#[test]
fn a_loop_is_whole_beats_in_the_project_s_key_and_says_so_everywhere() {
    let folder = Folder::of(&[]);
    let sharp = synth::cadence("Gm".parse().unwrap(), 20.0, RATE_HZ);
    folder.add("Kit Gm 120/Keys_01_Gm_120bpm.wav", &sharp.clone().then(&sharp).with_channels(2));
    let (audio, path) = fitted(&folder, "Am,143", ".");
    assert_eq!(path, "Out/Kit Gm 120/Keys_01 Am 143 BPM.wav");
    assert_eq!((audio.rate_hz, audio.channels.len(), audio.frames()), (RATE_HZ, 2, 53_706));
    let bytes = folder.read(&path);
    assert_eq!(
        (acid(&bytes), hound::WavReader::new(&bytes[..]).unwrap().spec().bits_per_sample),
        ((6, 57, 16, 143.0), 32)
    );
    folder.write("nameless", &bytes);
    for path in [&path, "nameless"] {
        let again = folder.run(&["--json", "--project", "Am,143", path]);
        assert_eq!(
            ["key", "label_key", "label_bpm", "move"].map(|name| again.field(name)[0].clone()),
            [json!("A minor"), json!("A minor"), json!(143.0), json!("fits as it is")]
        );
        assert!(again.field("tuning_cents")[0].as_f64().unwrap().abs() < 3.0);
    }
}

#[test]
fn in_half_time_it_has_the_project_s_tempo_and_twice_the_beats() {
    let folder = Folder::of(&[]);
    folder.add("Drums 72 bpm.wav", &beat(72.0, 2));
    let (audio, path) = fitted(&folder, "Am,140", ".");
    assert_eq!(
        (&*path, audio.frames(), acid(&folder.read(&path))),
        ("Out/Drums 140 BPM.wav", 54_857, (4, 48, 16, 140.0))
    );
}

#[test]
fn what_needs_no_change_keeps_every_sample_and_a_one_shot_is_played_faster() {
    let folder = Folder::of(&[]);
    folder.add("Keys Am 120 bpm.wav", &music("Am", 2));
    folder.add("Kick.wav", &beat(120.0, 1).looped(0.2));
    folder.add("808 F.wav", &synth::bass_808("F".parse().unwrap(), RATE_HZ));
    for name in ["Keys Am 120 bpm.wav", "Kick.wav"] {
        assert!(
            fitted(&folder, "C,120", name).0 == Audio::read(&folder.0.path().join(name)).unwrap(),
            "{name}"
        );
    }
    let (audio, path) = fitted(&folder, "Am,120", "808 F.wav");
    assert_eq!((&*path, acid(&folder.read(&path))), ("Out/808 root A.wav", (3, 57, 0, 0.0)));
    let cents = cents_off(&audio, 55.0);
    assert!(
        cents.abs() < 3.0 && (audio.length_s() * (4.0f64 / 12.0).exp2() - 1.5).abs() < 0.005,
        "{cents}"
    );
}

#[test]
fn a_loop_with_a_tail_or_padding_or_a_trimmed_end_goes_round_on_its_bars() {
    let (folder, bars) = (Folder::of(&[]), beat(120.0, 4));
    let ring = |length_s| {
        let mut chord = synth::chord(&[57.0], RATE_HZ, length_s);
        chord.channels[0].iter_mut().zip(0..).for_each(|(x, at)| *x *= (-0.0003 * at as f32).exp());
        // It begins within the last bar.
        Audio::silence(RATE_HZ, 7.9).then(&chord)
    };
    let padded = Audio::silence(RATE_HZ, 0.025).then(&bars).then_silence(0.02);
    for (name, audio, has_tail) in [
        ("padded", padded, false),
        ("short tail", ring(0.25).over(&bars), true),
        ("tail", ring(1.3).over(&bars), true),
        ("bar of tail", ring(2.1).over(&bars), true),
        ("trimmed", bars.looped(7.1), false),
        ("cut late", bars.looped(8.15), false),
    ] {
        let name = format!("Drum loop {name} 120 bpm.wav");
        folder.add(&name, &audio);
        let audio = fitted(&folder, "Am,128", &name).0;
        assert_eq!(audio.frames(), 60_000, "{name}");
        let hits = hits(&bars.looped(7.0), &audio, 128.0 / 120.0);
        assert!(hits.len() > 5 && hits.iter().all(|hit| hit.late_ms.abs() < 1.0), "{name}");
        let rings = xtask::measures::strength(&audio.channels[0][..1000], RATE_HZ, 220.0) > 0.02;
        assert_eq!(rings, has_tail, "{name}");
    }
    for (beats, name) in [(6, "Waltz"), (7, "Seven"), (20, "Five")] {
        let name = format!("{name} drum loop 120 bpm.wav");
        folder.add(&name, &bars.looped(f64::from(beats) / 2.0));
        assert_eq!(fitted(&folder, "Am,128", &name).0.frames(), 3750 * beats as usize);
    }
}

#[test]
fn a_song_is_as_long_as_its_speed_makes_it_and_never_clipped() {
    let folder = Folder::of(&[]);
    let song = music("Bm", 19).over(&synth::drums(RATE_HZ, 76.0)).looped(75.3);
    let squared = song.channels[0].iter().map(|x| (8.0 * x).clamp(-0.999, 0.999));
    folder.add("Song Bm 120 bpm.wav", &Audio::mono(RATE_HZ, squared.collect()));
    let (audio, path) = fitted(&folder, "Am,128", ".");
    assert_eq!(
        (audio.frames(), acid(&folder.read(&path)).0),
        ((song.frames() as f64 * 120.0 / 128.0).round() as usize, 14)
    );
    let count_over = |least: f32| audio.channels[0].iter().filter(|x| x.abs() > least).count();
    assert!(count_over(1.0) == 0 && count_over(0.999) < audio.frames() / 100);
    assert!(audio.channels[0].chunks(8000).all(|second| power(second) > 0.1));
}

#[test]
fn surround_keeps_its_speakers() {
    let folder = Folder::of(&[]);
    folder.write("a.opus", fixture("surround.opus"));
    let heard = |path: &str| {
        let (mut file, mut sides) =
            (keyglass::files::AudioFile::open(&folder.0.path().join(path)).unwrap(), Vec::new());
        while let Some(block) = file.next_block().unwrap() {
            sides.extend(block.stereo().flatten());
        }
        sides
    };
    let (audio, path) = fitted(&folder, "Am", "a.opus");
    assert!(audio.channels.len() > 2);
    assert!(
        heard("a.opus").iter().zip(heard(&path)).take(20_000).all(|(a, b)| (a - b).abs() < 1e-5)
    );
}

#[test]
fn what_was_only_heard_is_no_label_afterwards_and_a_guess_is_named_as_one() {
    let folder = Folder::of(&[("Pack/Sure.wav", "Bm")]);
    folder
        .add("Pack/Fifths.wav", &synth::tune(&[58, 65, 63, 58, 60, 65], RATE_HZ, 0.4).looped(4.8));
    folder.add("Pack/Bass loop.wav", &synth::noise(RATE_HZ, 3.0));
    folder.add("Pack/Silence.wav", &Audio::silence(RATE_HZ, 1.0));
    let run = export(&folder, "Am", &["Pack"]);
    for words in [
        "Fifths.wav: exported, but it went by a guess",
        "loop.wav: left out: its key is unknown",
        "Silence.wav: left out",
        "2 exported, 1 of them by a guess, 2 left out",
    ] {
        assert!(run.err.contains(words) && run.code == 0, "{}", run.err);
    }
    let names = files_in(&folder.0.path().join("Out"));
    assert!(
        names[0].contains(" (guess)")
            && names[1].starts_with("Sure Am")
            && !names[1].contains("Am (guess)"),
        "{names:?}"
    );
    // As a DAW that copies the audio alone leaves it.
    folder.add(
        format!("Out/Copy of {}", names[0]),
        &Audio::read(&folder.0.path().join("Out").join(&names[0])).unwrap(),
    );
    assert_eq!(folder.run(&["--json", "Out"]).field("label_root"), json!([null, null, null]));
}

#[test]
fn it_keeps_the_folders_takes_the_filters_and_never_reads_or_replaces_its_own_files() {
    let folder = Folder::of(&[
        ("A/Keys/x Bm.wav", "Bm"),
        ("B/x Bm.wav", "Bm"),
        ("B/y Eb.wav", "Eb"),
        ("z Bm.wav", "Bm"),
    ]);
    let (sources, before) = (files_in(folder.0.path()), folder.read("z Bm.wav"));
    let names = || {
        Vec::from_iter(
            files_in(&folder.0.path().join("Out"))
                .iter()
                .map(|name| name.split(" Am").next().unwrap().to_owned()),
        )
    };
    assert!(
        export(&folder, "Am", &["--fits", "Bm", "A", "B", "z Bm.wav"]).err.contains("3 exported")
    );
    assert_eq!(names(), ["A/Keys/x", "B/x", "z"]);
    for _ in 0..2 {
        assert_eq!(
            export(&folder, "Am", &["--fits", "Bm", "."]).field("path").as_array().unwrap().len(),
            3
        );
        assert_eq!(names(), ["A/Keys/x", "B/x", "z"]);
    }
    let (first, path) = fitted(&folder, "Am", "z Bm.wav");
    assert!(export(&folder, "Dm", &[&path]).err.contains("an earlier export"));
    assert!(
        folder.read("z Bm.wav") == before && files_in(folder.0.path()).len() == sources.len() + 3
    );
    folder.add("z Bm.wav", &music("Bm", 1).amplified(0.5));
    assert_eq!(fitted(&folder, "Am", "z Bm.wav").1, path.replace(".wav", " 2.wav"));
    assert!(Audio::read(&folder.0.path().join(path)).unwrap() == first);
    let csv = folder.run(&["--csv", "--project", "Am", "--export", "Out", "z Bm.wav"]).out;
    assert!(csv.contains("instrument,export,root_confidence\r\n"), "{csv}");
    assert!(csv.ends_with(" 2.wav,\r\n"), "{csv}");
}

#[test]
fn a_folder_that_would_mix_it_with_its_sources_is_refused() {
    let folder = Folder::of(&[("A/x.wav", "Bm"), ("B/x.wav", "Bm")]);
    for (call, words) in [
        (&["--project", "Am", "--export", "A/../A", "A"][..], "among those of A"),
        (&["--project", "Am", "--export", ".", "A", "B"], "among those of A"),
        (&["--project", "Am", "--export", "A/x.wav", "B"], "is a file"),
        (&["--project", "Am", "--export", "Out", "--write-tags", "A"], "cannot be used"),
        (&["--export", "Out", "A"], "--project"),
    ] {
        let run = folder.run(call);
        assert!(run.code == 2 && run.err.contains(words), "{}", run.err);
    }
    assert_eq!(files_in(folder.0.path()), ["A/x.wav", "B/x.wav"]);
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_no_half_file_and_what_a_kill_left_is_removed() {
    use std::os::unix::process::CommandExt;
    let folder = Folder::of(&[("x Bm.wav", "Bm")]);
    let mut command = folder.command(&["--no-cache", "--project", "Am", "--export", "Out", "."]);
    let limit = libc::rlimit { rlim_cur: 50_000, rlim_max: 50_000 };
    // SAFETY: the call takes a number and a value of its own, and allocates nothing.
    unsafe { command.pre_exec(move || Ok(_ = libc::setrlimit(libc::RLIMIT_FSIZE, &limit))) };
    let run = Run::of(command.output().unwrap());
    assert!(
        run.code == 1 && run.err.contains("not exported") && run.err.contains("too large"),
        "{}",
        run.err
    );
    assert_eq!(files_in(folder.0.path()), ["x Bm.wav"]);
    folder.write("Out/.keyglass-abcdefgh.part", "RIFF");
    assert_eq!((export(&folder, "Am", &["."]).code, files_in(folder.0.path()).len()), (0, 2));
}

#[test]
fn midi_has_its_notes_key_and_tempo_moved_and_its_drums_and_all_else_kept() {
    let track = |shift: u8, sharps: u8, beat_us: u32| {
        let mut events = [
            &b"\0\xff\x03\x02Hi\0\xff\x51\x03"[..],
            &beat_us.to_be_bytes()[1..],
            &[0, 0xff, 0x59, 2, sharps, 1],
        ]
        .concat();
        for chord in [[43, 58, 62], [48, 60, 63], [50, 54, 57], [43, 58, 62]].repeat(2) {
            events.extend([0, 0x99, 36, 90, 0, 0xb0, 7, 43, 0, 0xa0, chord[0] + shift, 5]);
            chord.iter().for_each(|&note| events.extend([0, 0x90, note + shift, 90]));
            chord
                .iter()
                .zip([96, 0, 0])
                .for_each(|(&note, delta)| events.extend([delta, note + shift, 0]));
        }
        events.extend(b"\0\xff\x2f\0");
        [&b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk"[..], &(events.len() as u32).to_be_bytes(), &events]
            .concat()
    };
    let folder = Folder::of(&[]);
    folder.write("Chords Gm 100 bpm.mid", track(0, -2i8 as u8, 600_000));
    let path: Value = export(&folder, "Am,150", &["."]).field("export");
    let path = path[0].as_str().unwrap();
    assert!(
        path.ends_with("Chords Am 150 BPM.mid") && folder.read(path) == track(2, 0, 400_000),
        "{path}"
    );
}
