//! Cuts a walk into the runs of files that each make one block.

use std::hash::Hasher;
use std::iter::{Peekable, from_fn};
use std::path::Path;

use twox_hash::XxHash3_64;

use crate::files::Stamp;
use crate::library::walk::{Entry, Kind};

/// A run ends at one name in so many, so that a new file in a large folder changes one run alone.
const USUAL_FILES: u64 = 256;
const MOST_FILES: usize = 1024;

pub struct Run {
    /// At least one, and all in one folder.
    pub entries: Vec<Entry>,
    /// None while a file is still being written.
    pub digest: Option<u64>,
}

pub fn runs(entries: impl Iterator<Item = Entry>) -> impl Iterator<Item = Run> {
    let mut entries = entries.peekable();
    from_fn(move || next_run(&mut entries))
}

fn next_run(walk: &mut Peekable<impl Iterator<Item = Entry>>) -> Option<Run> {
    let mut entries = vec![walk.next()?];
    while let [.., last] = &entries[..]
        && entries.len() < MOST_FILES
        && !XxHash3_64::oneshot(name(&last.path)).is_multiple_of(USUAL_FILES)
        && let Some(next) = walk.next_if(|next| next.path.parent() == last.path.parent())
    {
        entries.push(next);
    }
    Some(Run { digest: digest(&entries), entries })
}

fn digest(entries: &[Entry]) -> Option<u64> {
    let mut hasher = XxHash3_64::new();
    hasher.write(entries[0].path.as_os_str().as_encoded_bytes());
    for entry in entries {
        match entry.kind {
            Kind::File => hasher.write_u64(Stamp::of(&entry.path).ok().filter(|own| own.1)?.0.0),
            Kind::Absent => hasher.write(name(&entry.path)),
            _ => return None,
        }
    }
    Some(hasher.finish())
}

fn name(path: &Path) -> &[u8] {
    path.file_name().unwrap_or_default().as_encoded_bytes()
}
