//! One run through many files.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::Path;

use super::cache::Cache;
use super::user_data::Records;
use super::walk::{DEEPEST, Entry, Kind};
use crate::analysis::Method;
use crate::files::{Error, FileAnalysis, Stamp, analyse_file_with_progress, analyse_stream};
use crate::sound::{Folders, Sound};

/// Dropping it writes the last of its analyses to the cache.
pub struct Search {
    method: Method,
    cache: Option<Cache>,
    folders: Folders,
}

impl Search {
    pub fn new(method: Method, cache_folder: Option<&Path>) -> Self {
        let cache = cache_folder.map(|folder| Cache::open(folder, method));
        Self { method, cache, folders: Folders::default() }
    }

    /// The sound, with the user's choices. None for what is not on this computer, or is no audio and
    /// does not claim to be. `progress` is as in [`analyse_file_with_progress`].
    pub fn find(
        &self,
        entry: &Entry,
        records: &Records,
        progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Option<Result<Sound, Error>> {
        let path = (entry.kind == Kind::File).then_some(entry.path.as_path());
        // Taken first, so that a change during the analysis shows the next time.
        let (stamp, is_settled) = path.and_then(|path| Stamp::of(path).ok()).unwrap_or_default();
        let analyse = || self.analyse(entry, progress);
        let outcome = match &self.cache {
            _ if entry.kind == Kind::Absent => return None,
            Some(cache) if is_settled => cache.get_or(stamp, analyse),
            _ => analyse(),
        };
        let is_other = matches!(outcome, Err(Error::NotAudio | Error::Empty | Error::NotAFile));
        let sound = || {
            let sound = Sound::of_file(path, outcome?, &self.folders);
            Ok(Sound { stamp, choices: records.choices(&sound).unwrap_or_default(), ..sound })
        };
        (entry.must_be_audio || !is_other).then(|| Error::catch_panic(sound))
    }

    fn analyse(
        &self,
        entry: &Entry,
        progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<FileAnalysis, Error> {
        match entry.kind {
            Kind::File | Kind::Absent | Kind::Folder => {
                analyse_file_with_progress(&entry.path, self.method, progress)
            }
            Kind::StandardInput if io::stdin().is_terminal() => Err(Error::Io(io::Error::other(
                "standard input is the terminal, so pipe audio into it",
            ))),
            Kind::StandardInput => analyse_stream(io::stdin().lock(), self.method),
            Kind::Pipe => analyse_stream(File::open(&entry.path)?, self.method),
            Kind::Unlisted(cause) => Err(Error::Io(cause.into())),
            Kind::TooDeep => {
                Err(Error::TooLarge(format!("it lies more than {DEEPEST} folders deep")))
            }
        }
    }
}
