//! One run through many files.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::cache::Cache;
use super::finding::Finding;
use super::walk::{DEEPEST, Entry, Kind};
use crate::analysis::Method;
use crate::files::{Error, analyse_file_with_progress, analyse_stream};

/// Dropping it writes the last of its findings to the cache.
pub struct Search<'a> {
    method: Method,
    cache: Option<Cache>,
    /// Relaxed: it guards no other memory.
    is_stopped: &'a AtomicBool,
}

impl<'a> Search<'a> {
    /// Once `is_stopped` is set, each analysis ends at once with an error.
    pub fn new(
        entries: &[Entry],
        method: Method,
        uses_cache: bool,
        is_stopped: &'a AtomicBool,
    ) -> Self {
        let files = entries.iter().filter(|entry| entry.kind == Kind::File);
        let open = || Cache::open(method, files.map(|entry| entry.path.as_path()));
        Self { method, cache: uses_cache.then(open).flatten(), is_stopped }
    }

    /// None for what is not on this computer, or is no audio and does not claim to be.
    pub fn find(&self, entry: &Entry) -> Option<Result<Finding, Error>> {
        if entry.kind == Kind::Absent {
            return None;
        }
        let analyse = || self.analyse(entry);
        let outcome = match self.cache.as_ref().filter(|_| entry.kind == Kind::File) {
            Some(cache) => cache.get_or(&entry.path, analyse),
            None => analyse(),
        };
        let is_other = matches!(outcome, Err(Error::NotAudio | Error::Empty | Error::NotAFile));
        (entry.must_be_audio || !is_other).then_some(outcome)
    }

    fn analyse(&self, entry: &Entry) -> Result<Finding, Error> {
        let go_on = |_| match self.is_stopped.load(Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let analysis = match entry.kind {
            Kind::File | Kind::Absent => {
                analyse_file_with_progress(&entry.path, self.method, go_on)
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
        };
        analysis.map(Finding::from)
    }
}
