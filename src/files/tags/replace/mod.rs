//! Puts a finished copy in a file's place in one step, so that the file is whole at every moment.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use tempfile::TempPath;

use super::refusal::Refusal;
use crate::files::error::Error;
use crate::files::unfinished::unfinished_file;

/// A virus scanner opens each new file for a moment, and Windows does not move it meanwhile.
const TRIES: usize = 20;
const PAUSE: Duration = Duration::from_millis(100);

pub struct Original {
    /// With all links followed, so that they stay links.
    path: PathBuf,
    file: File,
    metadata: Metadata,
}

/// It is removed when it is dropped.
pub struct TemporaryCopy {
    pub file: File,
    path: TempPath,
}

impl Original {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let path = path.canonicalize()?;
        if !path.is_file() {
            return Err(Error::NotAFile);
        }
        let file = File::open(&path)?;
        Ok(Self { metadata: file.metadata()?, path, file })
    }

    pub fn reader(&self) -> io::Result<File> {
        self.file.try_clone()
    }

    /// Renaming asks only the folder, so the file's own leave must be asked here.
    pub fn check_replaceable(&self) -> Result<(), Refusal> {
        let is_denied = |error: io::Error| {
            matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem)
        };
        if self.metadata.permissions().readonly()
            || File::options().write(true).open(&self.path).is_err_and(is_denied)
        {
            return Err(Refusal::ReadOnly);
        }
        (system::names(&self.file)? <= 1).then_some(()).ok_or(Refusal::HardLinked)
    }

    /// An empty file beside this one.
    pub fn begin_copy(&self) -> io::Result<TemporaryCopy> {
        let folder = self.path.parent().ok_or(ErrorKind::NotFound)?;
        let path = unfinished_file().tempfile_in(folder)?.into_temp_path();
        // There, the system's own copy is what brings attributes, labels and other streams along.
        if cfg!(any(windows, target_os = "macos")) {
            fs::copy(&self.path, &path)?;
        }
        let file = File::options().read(true).write(true).truncate(true).open(&path)?;
        // Where there are no locks, the worst is that another run removes the copy, and this fails.
        let _ = file.try_lock();
        Ok(TemporaryCopy { file, path })
    }

    /// For a dry run: an empty file elsewhere, if one could be made beside this one.
    pub fn begin_trial(&self) -> io::Result<TemporaryCopy> {
        system::check_may_add_to(self.path.parent().ok_or(ErrorKind::NotFound)?)?;
        let (file, path) = tempfile::NamedTempFile::new()?.into_parts();
        Ok(TemporaryCopy { file, path })
    }

    /// Refuses where [`replace_with`](Self::replace_with) would, as far as that can be known.
    pub fn end_trial(self, copy: TemporaryCopy) -> Result<(), Refusal> {
        system::pass_on_owner((&self.path, &self.file), (&copy.path, &copy.file))?;
        if system::is_held_open(&self.path) { Err(Refusal::InUse) } else { Ok(()) }
    }

    pub fn replace_with(self, copy: TemporaryCopy) -> Result<(), Refusal> {
        system::pass_on_owner((&self.path, &self.file), (&copy.path, &copy.file))?;
        system::pass_on_rights((&self.path, &self.file), (&copy.path, &copy.file))?;
        copy.file.sync_all()?;
        drop((self.file, copy.file));
        let state = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        for _ in 0..TRIES {
            if state(&fs::metadata(&self.path)?) != state(&self.metadata) {
                return Err(Refusal::Risk("another program changed it meanwhile"));
            }
            match fs::rename(&copy.path, &self.path) {
                Err(error) if system::may_be_in_use(&error) => thread::sleep(PAUSE),
                outcome => return Ok(outcome?),
            }
        }
        Err(Refusal::InUse)
    }
}
