//! The names of files that are being written.

use std::fs::{self, File};
use std::path::Path;

use tempfile::Builder;

const PREFIX: &str = ".keyglass-";
const SUFFIX: &str = ".part";
const RANDOM_LETTERS: usize = 8;

pub fn unfinished_file() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(PREFIX).suffix(SUFFIX).rand_bytes(RANDOM_LETTERS);
    builder
}

/// Whether this is the name of a copy that is being written, or whose writer was killed.
pub fn is_unfinished_copy(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str());
    let letters = name.and_then(|name| name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX));
    letters.is_some_and(|letters| letters.len() == RANDOM_LETTERS)
}

/// Removes the copies that a writer which was killed has left in `folder`, as far as it can.
pub fn remove_unfinished_copies(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        // A writer that is still at work holds a lock.
        if is_unfinished_copy(&path)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && File::open(&path).is_ok_and(|file| file.try_lock().is_ok())
        {
            let _ = fs::remove_file(path);
        }
    }
}
