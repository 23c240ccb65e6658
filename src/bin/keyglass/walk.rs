//! From the paths on the command line to a list of files, in a stable order.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use keyglass::files::has_audio_extension;
use walkdir::{DirEntry, WalkDir};

pub struct Entry {
    pub path: PathBuf,
    /// Whether it is an error for this not to be audio: it was asked for, or is named as audio.
    pub must_be_audio: bool,
    /// Why this folder could not be listed.
    pub unlisted: Option<io::ErrorKind>,
}

pub fn entries(paths: &[PathBuf]) -> Vec<Entry> {
    let mut entries = Vec::new();
    for path in paths {
        if path.is_dir() {
            walk(path, &mut entries);
        } else {
            entries.push(Entry { path: path.clone(), must_be_audio: true, unlisted: None });
        }
    }
    entries
}

fn walk(root: &Path, entries: &mut Vec<Entry>) {
    let real_root = root.canonicalize().unwrap_or_else(|_| root.to_owned());
    let mut visited = HashSet::new();
    // Each folder is entered once, and those inside the root under their own names.
    let is_new = move |entry: &DirEntry| match entry.file_type().is_dir() {
        true => entry.path().canonicalize().map_or(true, |real| {
            let is_alias =
                entry.depth() > 0 && entry.path_is_symlink() && real.starts_with(&real_root);
            !is_alias && visited.insert(real)
        }),
        // macOS keeps a file's metadata beside it under this prefix.
        false => !entry.file_name().as_encoded_bytes().starts_with(b"._"),
    };
    for found in
        WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_new)
    {
        let (path, unlisted) = match found {
            Ok(entry) if entry.file_type().is_dir() => continue,
            Ok(entry) => (entry.into_path(), None),
            Err(error) => match (error.path().unwrap_or(root), error.io_error()) {
                (path, Some(cause)) if path.is_dir() => (path.to_owned(), Some(cause.kind())),
                // A link that leads nowhere matters only if it is named as audio.
                (path, Some(_)) if has_audio_extension(path) => (path.to_owned(), None),
                _ => continue,
            },
        };
        entries.push(Entry { must_be_audio: has_audio_extension(&path), path, unlisted });
    }
}
