//! Lets one program at a time write. The system frees the lock of one that is killed.

use std::fs::{File, TryLockError};
use std::path::Path;
use std::time::{Duration, Instant};
use std::{io, thread};

/// It is on a file of its own, since Windows lets nobody else read a file that is locked.
pub struct Lock(#[expect(dead_code, reason = "closing it frees the lock")] File);

impl Lock {
    pub fn take(path: &Path, longest_wait: Duration) -> io::Result<Self> {
        refuse_a_pipe(path)?;
        let file = File::options().write(true).create(true).truncate(false).open(path)?;
        let start = Instant::now();
        // Any other error is from a drive that has no locks, which must not stop all writing.
        while let Err(TryLockError::WouldBlock) = file.try_lock() {
            if start.elapsed() >= longest_wait {
                return Err(io::Error::other("another program is writing there"));
            }
            thread::sleep(Duration::from_millis(2));
        }
        Ok(Self(file))
    }
}

/// Opening one would wait for ever.
pub fn refuse_a_pipe(path: &Path) -> io::Result<()> {
    match path.metadata() {
        Ok(metadata) if !metadata.is_file() => Err(io::Error::other("it is not a file")),
        _ => Ok(()),
    }
}
