//! Decoding, tags, and the command line.

mod build;
#[cfg(feature = "cli")]
mod cache;
mod chords;
#[cfg(feature = "cli")]
mod command_line;
mod damage;
#[cfg(feature = "cli")]
mod export;
mod false_alarms;
#[cfg(feature = "cli")]
mod folders;
mod formats;
mod harmless_tags;
mod joined;
#[cfg(feature = "cli")]
mod label_options;
mod labels;
#[cfg(feature = "cli")]
mod library;
mod limits;
mod midi;
#[cfg(feature = "cli")]
mod moves;
mod panics;
#[cfg(feature = "cli")]
mod project;
mod rendering;
#[cfg(feature = "cli")]
mod run;
#[cfg(feature = "cli")]
mod shell;
mod speakers;
#[cfg(feature = "cli")]
mod tag_options;
mod tags;

use std::fs;
use std::path::Path;

use keyglass::analysis::{Method, Verdict};
use keyglass::files::{AudioFile, Error, FileAnalysis, Warning, analyse_file};
use keyglass::sound::{Folders, Sound};

const COMPRESSED: [&str; 33] = [
    "constant.mp3",
    "variable.mp3",
    "vorbis.ogg",
    "lossless.flac",
    "aac.m4a",
    "surround.m4a",
    "fast.m4a",
    "alac.m4a",
    "alac.caf",
    "adpcm_ms.wav",
    "adpcm_ima.wav",
    "ima4.aifc",
    "mulaw.wav",
    "opus.opus",
    "voice.opus",
    "surround.opus",
    "opus.mp4",
    "piped.webm",
    "flac.oga",
    "wavpack.wv",
    "surround.wv",
    "raw.aac",
    "late.aac",
    "surround.aac",
    "alac.mov",
    "ima4.mov",
    "pcm.mov",
    "fragments.m4a",
    "dash.m4a",
    "tracks.mp4",
    "tracks.mkv",
    "chapters.mka",
    "laced.mka",
];

fn fixture(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/audio").join(name)).unwrap()
}

fn analyse_named(name: &str, bytes: &[u8]) -> Result<FileAnalysis, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    let outcome = analyse_file(&path, Method::Learned);
    assert!(fs::read(path).unwrap() == bytes, "the file was modified");
    outcome
}

fn sound_named(name: &str, bytes: &[u8]) -> Sound {
    Sound::of_file(
        Some(Path::new(name)),
        analyse_named(name, bytes).unwrap(),
        &Folders::by_name_alone(),
    )
}

/// With no extension to go by.
fn analyse(bytes: &[u8]) -> Result<FileAnalysis, Error> {
    analyse_named("sound", bytes)
}

fn a_minor() -> Verdict {
    Verdict::Key("Am".parse().unwrap())
}

/// How long `bytes` play, and their warning.
fn played(bytes: &[u8]) -> (f64, Option<Warning>) {
    let (mut file, mut length_s) = (AudioFile::from_stream(bytes).unwrap(), 0.0);
    while let Some(block) = file.next_block().unwrap() {
        length_s += block.length_s();
    }
    (length_s, file.warning())
}

#[track_caller]
fn assert_whole(bytes: &[u8], length_s: f64, what: impl std::fmt::Debug) {
    let analysis = analyse(bytes).unwrap_or_else(|error| panic!("{what:?}: {error}"));
    assert_eq!((analysis.reading.verdict, analysis.warning), (a_minor(), None), "{what:?}");
    // Where the container cannot say what the encoder added, that is played too.
    let played_s = played(bytes).0;
    assert!((length_s - 1e-3..1.08 * length_s).contains(&played_s), "{what:?}: {played_s}");
}

/// Where `text` first stands in `bytes`.
fn place(bytes: &[u8], text: &[u8]) -> usize {
    bytes.windows(text.len()).position(|window| window == text).unwrap()
}
