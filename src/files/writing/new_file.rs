//! A file that gets its name only once it is whole, and never another file's.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::files::unfinished::unfinished_file;

const MOST_NUMBERS: u32 = 10_000;

/// It is removed if it is dropped.
pub struct NewFile {
    file: NamedTempFile,
    folder: PathBuf,
}

impl NewFile {
    pub fn begin_in(folder: &Path) -> io::Result<Self> {
        // Not `tempfile_in`, whose files only their owner may read.
        let file = unfinished_file().make_in(folder, |path| File::create_new(path))?;
        // So that nobody takes it for one that a killed run has left.
        let _ = file.as_file().try_lock();
        Ok(Self { file, folder: folder.to_owned() })
    }

    pub fn file(&mut self) -> &mut File {
        self.file.as_file_mut()
    }

    /// Adds a number to `stem` if a different file has that name. One that is the same stands for it.
    pub fn keep_as(self, stem: impl AsRef<OsStr>, extension: &str) -> io::Result<PathBuf> {
        self.file.as_file().sync_all()?;
        // Windows lets nobody else read a file that is locked.
        let mut own = self.file.into_temp_path();
        for number in 1..MOST_NUMBERS {
            let mut name = OsString::from(stem.as_ref());
            name.push(if number == 1 {
                format!(".{extension}")
            } else {
                format!(" {number}.{extension}")
            });
            let path = self.folder.join(name);
            if is_same(&own, &path).unwrap_or(false) {
                return Ok(path);
            }
            let Err(failure) = own.persist_noclobber(&path) else { return Ok(path) };
            own = failure.path;
            match failure.error.kind() {
                ErrorKind::AlreadyExists => {}
                _ if path.symlink_metadata().is_ok() => {}
                // Some file systems, such as exFAT on macOS, know only the plain way to rename.
                _ => return fs::rename(&own, &path).map(|()| path),
            }
        }
        Err(ErrorKind::AlreadyExists.into())
    }
}

fn is_same(own: &Path, other: &Path) -> io::Result<bool> {
    let theirs = other.metadata()?;
    if !theirs.is_file() || theirs.len() != own.metadata()?.len() {
        return Ok(false);
    }
    let (mut own, mut other, mut theirs) =
        (BufReader::new(File::open(own)?), File::open(other)?, Vec::new());
    while let part @ [_, ..] = own.fill_buf()? {
        theirs.resize(part.len(), 0);
        other.read_exact(&mut theirs)?;
        if part != theirs {
            return Ok(false);
        }
        own.consume(theirs.len());
    }
    Ok(true)
}
