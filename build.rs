//! Names this version of the program for the cache, so that it never gives the answers of another.
//!
//! Analyses are kept under a hash of only the code that can change them, so most updates keep them.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

/// The weights lie among these.
const HEARING: [&str; 4] = ["src/theory", "src/analysis", "src/render/voice.rs", "src/files"];
/// They write or draw.
const NOT_HEARING: [&str; 5] = [
    "src/files/midi/moved.rs",
    "src/files/tags",
    "src/files/unfinished.rs",
    "src/files/waveform.rs",
    "src/files/writing",
];
/// How the names of the crates begin that decode, transform or store.
const HEARING_CRATES: [&str; 11] = [
    "chardetng",
    "encoding_rs",
    "fearless_simd",
    "nanomp3",
    "opuscule",
    "oxideav",
    "postcard",
    "realfft",
    "rustfft",
    "rusty_",
    "symphonia",
];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=src");
    let (mut hearing, mut all) = (DefaultHasher::new(), DefaultHasher::new());
    // A crate that is built as another's dependency may have none.
    if let Ok(lock) = fs::read_to_string("Cargo.lock") {
        println!("cargo::rerun-if-changed=Cargo.lock");
        for package in lock.split("\nname = \"") {
            package.hash(&mut all);
            if HEARING_CRATES.iter().any(|name| package.starts_with(name)) {
                package.lines().take(2).for_each(|line| line.hash(&mut hearing));
            }
        }
    }
    HEARING.iter().try_for_each(|path| add(Path::new(path), &NOT_HEARING, &mut hearing))?;
    add(Path::new("src"), &[], &mut all)?;
    println!("cargo::rustc-env=KEYGLASS_HEARING={:016x}", hearing.finish());
    println!("cargo::rustc-env=KEYGLASS_SOURCES={:016x}", all.finish());
    Ok(())
}

fn add(path: &Path, left_out: &[&str], hasher: &mut DefaultHasher) -> io::Result<()> {
    if left_out.iter().any(|other| path == Path::new(other)) {
        return Ok(());
    }
    if path.extension().is_some_and(|extension| extension == "rs") {
        let text = fs::read_to_string(path)?;
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        code.flat_map(str::split_whitespace).for_each(|word| word.hash(hasher));
        return Ok(());
    }
    if !path.is_dir() {
        return fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    let mut inside =
        fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    inside.sort();
    inside.iter().try_for_each(|path| add(path, left_out, hasher))
}
