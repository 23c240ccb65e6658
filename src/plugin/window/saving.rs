//! Puts a MIDI clip, or a copy to drag, on the disk.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::files::writing::NewFile;

/// Where the user chose. The dialog has asked before replacing that very file, and no other.
pub fn save_as(path: &Path, bytes: &[u8]) -> io::Result<PathBuf> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    if extension == "mid" || extension == "midi" {
        return fs::write(path, bytes).map(|()| path.to_owned());
    }
    save_new(path, "mid", bytes)
}

/// Ours, in the user's home. A DAW may refer to a file there for good.
pub fn home_folder() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join("Keyglass"))
}

/// For a system with no file dialog, and for a drag.
pub fn save_at_home(name: &str, extension: &str, bytes: &[u8]) -> io::Result<PathBuf> {
    let folder = home_folder().ok_or(ErrorKind::NotFound)?;
    fs::create_dir_all(&folder)?;
    save_new(&folder.join(name), extension, bytes)
}

fn save_new(stem: &Path, extension: &str, bytes: &[u8]) -> io::Result<PathBuf> {
    let (folder, name) = stem.parent().zip(stem.file_name()).ok_or(ErrorKind::InvalidFilename)?;
    let mut new = NewFile::begin_in(folder)?;
    new.file().write_all(bytes)?;
    new.keep_as(name, extension)
}

#[test]
fn only_a_midi_file_that_was_chosen_is_ever_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let [audio, midi] = ["a.wav", "a.wav.mid"].map(|name| folder.path().join(name));
    fs::write(&audio, "audio").unwrap();
    assert_eq!(save_as(&audio, b"first").unwrap(), midi);
    assert_eq!(save_as(&audio, b"second").unwrap(), folder.path().join("a.wav 2.mid"));
    assert_eq!(save_as(&audio, b"first").unwrap(), midi);
    assert_eq!([&audio, &midi].map(|path| fs::read(path).unwrap()), [b"audio", b"first"]);
    save_as(&midi, b"third").unwrap();
    assert_eq!(fs::read(midi).unwrap(), b"third");
}
