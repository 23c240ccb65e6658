//! Reads any bytes as an audio file, and tags them. docs/building.md says how to run it.

#![cfg_attr(feature = "link", no_main)]

use std::{fs, panic, process};

use keyglass::files::AudioFile;
use keyglass::files::tags::{Action, Request, write_tags};

/// A few bytes may stand for hours of silence.
const MOST_SAMPLES: usize = 200_000;

#[cfg(feature = "link")]
libfuzzer_sys::fuzz_target!(init: abort_on_our_own_panics(), |bytes: &[u8]| read_and_tag(bytes));

#[cfg(not(feature = "link"))]
fn main() -> std::io::Result<()> {
    abort_on_our_own_panics();
    std::env::args_os()
        .skip(1)
        .try_for_each(|path| fs::read(path).map(|bytes| read_and_tag(&bytes)))
}

fn read_and_tag(bytes: &[u8]) {
    if panic::catch_unwind(|| is_short_audio(bytes)).unwrap_or(false) {
        tag(bytes);
    }
}

/// A decoder's panic is caught in use, and costs only its file.
fn abort_on_our_own_panics() {
    panic::set_hook(Box::new(|panic| {
        if panic.location().is_none_or(|place| !place.file().contains("registry")) {
            eprintln!("{panic}");
            process::abort();
        }
    }));
}

fn is_short_audio(bytes: &[u8]) -> bool {
    let Ok(mut file) = AudioFile::from_stream(bytes) else { return false };
    let mut samples = 0;
    while let Ok(Some(block)) = file.next_block() {
        assert!(block.channels.iter().all(|channel| channel.len() == block.channels[0].len()));
        samples += block.channels.len() * block.channels[0].len();
        if samples > MOST_SAMPLES {
            return false;
        }
    }
    true
}

fn tag(bytes: &[u8]) {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    let mut request = Request::default();
    (request.key, request.bpm, request.overwrite) = ("F#m".parse().ok(), Some(87.5), true);
    match write_tags(file.path(), &request) {
        Ok(_) => {
            let again = write_tags(file.path(), &request).unwrap();
            assert!(again.iter().all(|change| change.action == Action::Agree));
        }
        Err(_) => assert!(fs::read(&file).unwrap() == bytes),
    }
}
