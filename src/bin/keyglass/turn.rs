//! One worker at a time for each file, which may be named twice or reached by a link as well.

use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, PoisonError};

static TAKEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static GIVEN_BACK: Condvar = Condvar::new();

/// It ends when it is dropped.
pub struct Turn(PathBuf);

impl Turn {
    pub fn wait_for(path: &Path) -> Self {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let taken = TAKEN.lock().unwrap_or_else(PoisonError::into_inner);
        let free = GIVEN_BACK.wait_while(taken, |taken| taken.contains(&path));
        free.unwrap_or_else(PoisonError::into_inner).push(path.clone());
        Self(path)
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        TAKEN.lock().unwrap_or_else(PoisonError::into_inner).retain(|path| *path != self.0);
        GIVEN_BACK.notify_all();
    }
}
