//! Decoding, and the command line.

mod build;
mod chords;
#[cfg(feature = "cli")]
mod command_line;
mod damage;
mod formats;

use std::fs;
use std::path::Path;

use keyglass::analysis::{Method, Verdict};
use keyglass::files::{Error, FileAnalysis, analyse_file};

const COMPRESSED: [&str; 13] = [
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

/// With no extension to go by.
fn analyse(bytes: &[u8]) -> Result<FileAnalysis, Error> {
    analyse_named("sound", bytes)
}

fn a_minor() -> Verdict {
    Verdict::Key("Am".parse().unwrap())
}
