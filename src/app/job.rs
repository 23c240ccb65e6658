//! Analyses files or folders on threads of its own, since the disk may stall.
//!
//! nice-plug's background tasks would do, but one that is queued as the plugin is destroyed aborts
//! the host.

use std::cell::Cell;
use std::io;
use std::mem::take;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use parking_lot::Mutex;

use super::input::Signals;
use crate::analysis::Method;
use crate::editor::{Progress, Stage, pasted_path};
use crate::files::printable;
use crate::library::{Entry, Item, Kind, Search, Unreadable, count_absent, in_order, walk};
use crate::sound::name_of;

/// More would only fight the host for the disk.
const MOST_THREADS: usize = 4;
const NOT_FOUND: &str = "The folder was not found. Was it moved, or is its drive not connected?";

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// The user waits for these files. Folders among them are only reported.
    Open,
    /// All in these folders, behind every other thread.
    List,
}

/// Its items and folders are those since it was last taken.
#[derive(Clone, Default)]
pub struct Report {
    pub items: Vec<Item>,
    pub folders: Vec<PathBuf>,
    pub stage: Stage,
    pub progress: Option<Progress>,
    /// How many files were passed over, as they are not on this computer.
    pub absent: usize,
}

/// What jobs need of the process that they are in.
#[derive(Clone)]
pub struct Services {
    pub signals: Arc<Signals>,
    pub cache_folder: Option<PathBuf>,
    /// Ours, where fitted files are kept.
    pub home_folder: Option<PathBuf>,
    /// Lets every other thread go before the one that calls it.
    pub lower_priority: fn(),
}

pub struct Job {
    pub purpose: Purpose,
    paths: Arc<[PathBuf]>,
    method: Method,
    services: Services,
    report: Mutex<Report>,
    /// Relaxed: it guards no other memory.
    is_stopped: AtomicBool,
}

impl Job {
    pub fn new(
        purpose: Purpose,
        paths: Arc<[PathBuf]>,
        method: Method,
        services: Services,
    ) -> Self {
        let report = Mutex::new(Report { progress: progress_at(&paths, 0), ..Report::default() });
        Self { purpose, paths, method, services, report, is_stopped: false.into() }
    }

    pub fn take_report(&self) -> Option<Report> {
        let mut own = match self.purpose {
            Purpose::Open => self.report.lock(),
            // A busy machine may keep a thread of low priority from letting go.
            Purpose::List => self.report.try_lock()?,
        };
        Some(Report { items: take(&mut own.items), folders: take(&mut own.folders), ..own.clone() })
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }

    pub fn run(&self) {
        let outcome = match self.purpose {
            Purpose::Open => self.analyse(&self.named_files(), 1),
            Purpose::List => self.list(),
        };
        self.end(outcome);
    }

    pub fn end(&self, outcome: io::Result<()>) {
        let stage = outcome.map_or_else(|error| Stage::Failed(error.to_string()), |()| Stage::Done);
        self.change_report(|report| report.stage = stage);
    }

    fn named_files(&self) -> Vec<Entry> {
        let paths = self.paths.iter().map(|path| pasted_path::as_on_disk(path));
        let paths = paths.map(|path| std::path::absolute(&path).unwrap_or(path));
        let (folders, files): (Vec<_>, _) = paths.partition(|path| path.is_dir());
        self.change_report(|report| report.folders = folders);
        files
            .into_iter()
            .map(|path| Entry { path, must_be_audio: true, kind: Kind::File })
            .collect()
    }

    fn list(&self) -> io::Result<()> {
        self.set_priority();
        if !self.paths.iter().any(|folder| folder.is_dir()) {
            return Err(io::Error::other(NOT_FOUND));
        }
        let entries = self.paths.iter().flat_map(|folder| walk(folder));
        let entries: Vec<_> = entries.take_while(|_| self.go_on().is_ok()).collect();
        self.go_on()?;
        self.change_report(|report| report.absent = count_absent(&entries));
        // One core is left to the host.
        let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        self.analyse(&entries, (cores - 1).clamp(1, MOST_THREADS))
    }

    fn analyse(&self, entries: &[Entry], threads: usize) -> io::Result<()> {
        let paths: Vec<_> = entries.iter().map(|entry| &entry.path).collect();
        self.change_report(|report| report.progress = progress_at(&paths, 0));
        let search = Search::new(entries, self.method, self.services.cache_folder.as_deref());
        let find = |entry| {
            self.set_priority();
            Some((entry, search.find(entry, |share| self.note_share(share))?))
        };
        let mut done = 0;
        in_order(entries, threads, find, |found| {
            self.go_on()?;
            done += 1;
            let item = found.map(|(entry, outcome)| match &outcome {
                Ok(sound) => sound.clone().into(),
                Err(error) => {
                    let (path, cause) = (entry.path.clone(), printable(&error.to_string()));
                    Item::Unreadable(Arc::new(Unreadable { path, cause }))
                }
            });
            self.change_report(|report| {
                report.items.extend(item);
                report.stage = Stage::Analysing { share: done as f32 / entries.len() as f32 };
                report.progress = progress_at(&paths, done);
            });
            Ok(())
        })
    }

    fn note_share(&self, share: f32) -> ControlFlow<()> {
        if self.purpose == Purpose::Open
            && let Some(progress) = &mut self.report.lock().progress
            && (share - progress.share).abs() >= 0.01
        {
            progress.share = share;
            self.services.signals.announce();
        }
        self.go_on().map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }

    fn change_report(&self, change: impl FnOnce(&mut Report)) {
        change(&mut self.report.lock());
        self.services.signals.announce();
    }

    /// Once for each thread, as Windows refuses a second time.
    fn set_priority(&self) {
        thread_local!(static IS_LOWERED: Cell<bool> = const { Cell::new(false) });
        if self.purpose == Purpose::List && !IS_LOWERED.replace(true) {
            (self.services.lower_priority)();
        }
    }

    fn go_on(&self) -> io::Result<()> {
        if self.is_stopped.load(Relaxed) { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
    }
}

fn progress_at(paths: &[impl AsRef<Path>], done: usize) -> Option<Progress> {
    let name = name_of(paths.get(done)?.as_ref());
    Some(Progress { name, share: 0.0, number: done + 1, count: paths.len() })
}
