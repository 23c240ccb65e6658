//! From the paths that were given to a list of files, in a stable order.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::ffi::OsStr;
use std::io;
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, glob_with};
use walkdir::{DirEntry, WalkDir};

use super::cloud::is_absent;
use crate::files::has_audio_extension;
use crate::files::unfinished::is_unfinished_copy;

/// Each folder's path takes longer to follow than the last. No library comes near this.
pub const DEEPEST: usize = 100;

pub struct Entry {
    pub path: PathBuf,
    /// Whether it is an error for this not to be audio: it was asked for, or is named as audio.
    pub must_be_audio: bool,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    File,
    StandardInput,
    /// One that was asked for. In a folder, it would be waited on for ever.
    Pipe,
    /// A folder or pattern that could not be listed, and why.
    Unlisted(io::ErrorKind),
    /// A folder past [`DEEPEST`].
    TooDeep,
    /// A file in a folder that is not on this computer.
    Absent,
    /// Only [`walk_with_folders`] gives these.
    Folder,
}

impl Entry {
    pub fn file(path: PathBuf) -> Self {
        Self { path, must_be_audio: true, kind: Kind::File }
    }
}

pub fn count_absent(entries: &[Entry]) -> usize {
    entries.iter().filter(|entry| entry.kind == Kind::Absent).count()
}

pub fn entries(paths: &[PathBuf]) -> Vec<Entry> {
    let mut entries = Vec::new();
    for path in paths {
        let asked_for = |kind| Entry { path: path.clone(), must_be_audio: true, kind };
        if path.as_os_str() == "-" {
            entries.push(asked_for(Kind::StandardInput));
        } else if is_pipe(path) {
            entries.push(asked_for(Kind::Pipe));
        } else if path.is_dir() {
            entries.extend(walk(path));
        } else if cfg!(windows) && has_wildcard(path) {
            expand(path, &mut entries);
        } else {
            entries.push(asked_for(Kind::File));
        }
    }
    entries
}

/// A folder that lies in another is listed with that.
pub fn outermost(folders: &[PathBuf]) -> Vec<PathBuf> {
    let is_covered = |index: usize, folder: &PathBuf| {
        folders[..index].contains(folder)
            || folders.iter().any(|other| other != folder && folder.starts_with(other))
    };
    let own = folders.iter().enumerate().filter(|(index, folder)| !is_covered(*index, folder));
    own.map(|(_, folder)| folder.clone()).collect()
}

#[cfg(unix)]
fn is_pipe(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    path.metadata().is_ok_and(|metadata| metadata.file_type().is_fifo())
}

#[cfg(windows)]
fn is_pipe(path: &Path) -> bool {
    path.to_string_lossy().to_lowercase().starts_with(r"\\.\pipe\")
}

pub(super) fn folded(name: &OsStr) -> String {
    name.to_string_lossy().to_lowercase()
}

/// As a file manager has them: in any case, and "Loop 2" before "Loop 10".
fn natural_order(a: &OsStr, b: &OsStr) -> Ordering {
    alphanumeric_sort::compare_str(folded(a), folded(b)).then_with(|| a.cmp(b))
}

/// Of two paths in one walk.
#[cfg(feature = "plugin")]
pub fn walk_order(a: &Path, b: &Path) -> Ordering {
    let first_apart = a.iter().zip(b).find(|(a, b)| a != b);
    first_apart
        .map_or_else(|| a.iter().count().cmp(&b.iter().count()), |(a, b)| natural_order(a, b))
}

/// The shells of Windows leave these for the program to expand. No name there may hold one.
fn has_wildcard(path: &Path) -> bool {
    let is_wild = |name: &OsStr| name.as_encoded_bytes().iter().any(|byte| b"*?".contains(byte));
    path.components().any(|part| matches!(part, Component::Normal(name) if is_wild(name)))
}

fn expand(pattern: &Path, entries: &mut Vec<Entry>) {
    // Brackets are common in the names of samples, and mean nothing to Windows.
    let escape = |c: char| if "[]".contains(c) { format!("[{c}]") } else { c.into() };
    let escaped: String = pattern.to_string_lossy().chars().map(escape).collect();
    let any_case = MatchOptions { case_sensitive: false, ..MatchOptions::new() };
    let mut matches: Vec<_> =
        glob_with(&escaped, any_case).into_iter().flatten().flatten().collect();
    matches.sort_by(|a, b| natural_order(a.as_os_str(), b.as_os_str()));
    if matches.is_empty() {
        let kind = Kind::Unlisted(io::ErrorKind::NotFound);
        entries.push(Entry { path: pattern.to_owned(), must_be_audio: true, kind });
    }
    // A file is walked as a folder of one, so that what is not audio is skipped in the same way.
    entries.extend(matches.iter().flat_map(|path| walk(path)));
}

/// All that may be audio in a folder, and in those inside it.
pub fn walk(root: &Path) -> impl Iterator<Item = Entry> + use<> {
    walk_with_folders(root.to_owned()).filter(|entry| entry.kind != Kind::Folder)
}

pub fn walk_with_folders(root: PathBuf) -> impl Iterator<Item = Entry> {
    let real_root = root.canonicalize().unwrap_or_else(|_| root.clone());
    let (mut visited, mut parents) = (HashSet::new(), Vec::<PathBuf>::new());
    // Each folder is entered once, and those inside the root under their own names.
    let is_new = move |entry: &DirEntry| match entry.file_type().is_dir() {
        true => {
            parents.truncate(entry.depth());
            let real = match parents.last().filter(|_| !entry.path_is_symlink()) {
                Some(parent) => parent.join(entry.file_name()),
                None => entry.path().canonicalize().unwrap_or_else(|_| entry.path().to_owned()),
            };
            let is_alias =
                entry.depth() > 0 && entry.path_is_symlink() && real.starts_with(&real_root);
            parents.push(real.clone());
            !is_alias && visited.insert(real)
        }
        // macOS keeps a file's metadata beside it under this prefix.
        false => {
            !entry.file_name().as_encoded_bytes().starts_with(b"._")
                && !is_unfinished_copy(entry.path())
        }
    };
    let walk = WalkDir::new(&root).follow_links(true).max_depth(DEEPEST + 1);
    let walk = walk.sort_by(|a, b| natural_order(a.file_name(), b.file_name()));
    walk.into_iter().filter_entry(is_new).filter_map(move |found| {
        let (path, kind) = match found {
            Ok(entry) if entry.file_type().is_dir() => {
                let kind = if entry.depth() > DEEPEST { Kind::TooDeep } else { Kind::Folder };
                (entry.into_path(), kind)
            }
            Ok(entry) if is_absent(&entry) => (entry.into_path(), Kind::Absent),
            Ok(entry) => (entry.into_path(), Kind::File),
            Err(error) => match (error.path().unwrap_or(&root), error.io_error()) {
                (path, Some(cause)) if path.is_dir() => {
                    (path.to_owned(), Kind::Unlisted(cause.kind()))
                }
                // A link that leads nowhere matters only if it is named as audio.
                (path, Some(_)) if has_audio_extension(path) => (path.to_owned(), Kind::File),
                _ => return None,
            },
        };
        Some(Entry { must_be_audio: has_audio_extension(&path), path, kind })
    })
}
