//! One run through many files.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::Path;

use super::cache::Cache;
use super::walk::{DEEPEST, Entry, Kind};
use crate::analysis::Method;
use crate::files::{Error, FileAnalysis, analyse_file_with_progress, analyse_stream};
use crate::sound::{Folders, Sound};

/// Dropping it writes the last of its analyses to the cache.
pub struct Search {
    method: Method,
    cache: Option<Cache>,
    folders: Folders,
}

impl Search {
    pub fn new(entries: &[Entry], method: Method, cache_folder: Option<&Path>) -> Self {
        let files = entries.iter().filter(|entry| entry.kind == Kind::File);
        let paths = files.map(|entry| entry.path.as_path());
        let cache = cache_folder.map(|folder| Cache::open(folder, method, paths));
        Self { method, cache, folders: Folders::default() }
    }

    /// None for what is not on this computer, or is no audio and does not claim to be.
    /// `progress` is as in [`analyse_file_with_progress`].
    pub fn find(
        &self,
        entry: &Entry,
        progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Option<Result<Sound, Error>> {
        let path = (entry.kind == Kind::File).then_some(entry.path.as_path());
        let analyse = || self.analyse(entry, progress);
        let outcome = match self.cache.as_ref().zip(path) {
            _ if entry.kind == Kind::Absent => return None,
            Some((cache, path)) => cache.get_or(path, analyse),
            None => analyse(),
        };
        let is_other = matches!(outcome, Err(Error::NotAudio | Error::Empty | Error::NotAFile));
        let sound = || Error::catch_panic(|| Ok(Sound::of_file(path, outcome?, &self.folders)));
        (entry.must_be_audio || !is_other).then(sound)
    }

    fn analyse(
        &self,
        entry: &Entry,
        progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<FileAnalysis, Error> {
        match entry.kind {
            Kind::File | Kind::Absent => {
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
