//! One worker at a time for each file, which may be named twice or reached by a link as well.

use std::path::{Path, PathBuf};

use parking_lot::{Condvar, Mutex};

static LOCKED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static UNLOCKED: Condvar = Condvar::new();

/// It ends when it is dropped.
pub struct FileLock(PathBuf);

impl FileLock {
    pub fn wait_for(path: &Path) -> Self {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut locked = LOCKED.lock();
        UNLOCKED.wait_while(&mut locked, |locked| locked.contains(&path));
        locked.push(path.clone());
        Self(path)
    }
}

impl Drop for FileLock {
    fn drop(&mut self) {
        LOCKED.lock().retain(|path| *path != self.0);
        UNLOCKED.notify_all();
    }
}
