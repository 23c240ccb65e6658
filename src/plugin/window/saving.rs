//! Puts a MIDI clip, or a copy to drag, on the disk.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Where the user chose. The dialog has asked before replacing that very file, and no other.
pub fn save_as(path: &Path, bytes: &[u8]) -> io::Result<PathBuf> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    if extension == "mid" || extension == "midi" {
        return fs::write(path, bytes).map(|()| path.to_owned());
    }
    save_new(path, "mid", bytes)
}

/// For a system with no file dialog, and for a drag: a DAW may refer to that file for good.
pub fn save_at_home(name: &str, extension: &str, bytes: &[u8]) -> io::Result<PathBuf> {
    let folder = std::env::home_dir().ok_or(ErrorKind::NotFound)?.join("Keyglass");
    fs::create_dir_all(&folder)?;
    save_new(&folder.join(name), extension, bytes)
}

/// Adds `extension` to `stem`, and a number if another file has that name.
fn save_new(stem: &Path, extension: &str, bytes: &[u8]) -> io::Result<PathBuf> {
    for number in 1..10_000 {
        let mut name = stem.as_os_str().to_owned();
        name.push(if number == 1 {
            format!(".{extension}")
        } else {
            format!(" {number}.{extension}")
        });
        match File::create_new(&name) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                let is_as_long = fs::metadata(&name)?.len() == bytes.len() as u64;
                if is_as_long && fs::read(&name)? == bytes {
                    return Ok(name.into());
                }
            }
            file => return file?.write_all(bytes).map(|()| name.into()),
        }
    }
    Err(ErrorKind::AlreadyExists.into())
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
