//! One run through many files.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::Path;

use super::cache::Cache;
use super::walk::{DEEPEST, Entry, Kind};
use crate::analysis::Method;
use crate::files::{Error, analyse_file_with_progress, analyse_stream};
use crate::sound::Sound;

/// Dropping it writes the last of its analyses to the cache.
pub struct Search {
    method: Method,
    cache: Option<Cache>,
}

impl Search {
    pub fn new(entries: &[Entry], method: Method, cache_folder: Option<&Path>) -> Self {
        let files = entries.iter().filter(|entry| entry.kind == Kind::File);
        let paths = files.map(|entry| entry.path.as_path());
        Self { method, cache: cache_folder.map(|folder| Cache::open(folder, method, paths)) }
    }

    /// None for what is not on this computer, or is no audio and does not claim to be.
    /// `progress` is as in [`analyse_file_with_progress`].
    pub fn find(
        &self,
        entry: &Entry,
        progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Option<Result<Sound, Error>> {
        let analyse_file = || analyse_file_with_progress(&entry.path, self.method, progress);
        let analysis = match (entry.kind, &self.cache) {
            (Kind::Absent, _) => return None,
            (Kind::File, Some(cache)) => cache.get_or(&entry.path, analyse_file),
            (Kind::File, None) => analyse_file(),
            (Kind::StandardInput, _) if io::stdin().is_terminal() => Err(Error::Io(
                io::Error::other("standard input is the terminal, so pipe audio into it"),
            )),
            (Kind::StandardInput, _) => analyse_stream(io::stdin().lock(), self.method),
            (Kind::Pipe, _) => File::open(&entry.path)
                .map_err(Error::Io)
                .and_then(|pipe| analyse_stream(pipe, self.method)),
            (Kind::Unlisted(cause), _) => Err(Error::Io(cause.into())),
            (Kind::TooDeep, _) => {
                Err(Error::TooLarge(format!("it lies more than {DEEPEST} folders deep")))
            }
        };
        let is_other = matches!(analysis, Err(Error::NotAudio | Error::Empty | Error::NotAFile));
        let path = (entry.kind == Kind::File).then_some(entry.path.as_path());
        let sound = || Error::catch_panic(|| Ok(Sound::of_file(path, analysis?)));
        (entry.must_be_audio || !is_other).then(sound)
    }
}
