//! Analyses folders on threads that give way to all others, and that share no lock with the audio.

use std::cell::Cell;
use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use super::systems::Native;
use super::systems::system::System;
use super::threads::wait_briefly;
use crate::analysis::Method;
use crate::editor::{ListedFile, Stage};
use crate::files::printable;
use crate::library::{Finding, Search, count_absent, in_order, walk};
use crate::plugin::lock::lock;

/// More would only fight the host for the disk.
const MOST_JOBS: usize = 4;

/// Dropping it ends the work.
pub struct FolderSearch {
    progress: Arc<Progress>,
    thread: Option<JoinHandle<()>>,
}

#[derive(Default)]
struct Progress {
    /// The files since the news was last taken.
    news: Mutex<(Vec<Arc<ListedFile>>, Stage)>,
    /// Relaxed, as these guard no other memory.
    is_stopped: AtomicBool,
    absent: AtomicUsize,
}

impl FolderSearch {
    pub fn start(folders: Arc<[PathBuf]>, method: Method) -> Self {
        let progress = Arc::<Progress>::default();
        let own = progress.clone();
        let thread = thread::Builder::new().name("keyglass folder".to_owned());
        let thread = thread.spawn(move || own.end(own.search(&folders, method)));
        Self { thread: thread.map_err(|error| progress.end(Err(error))).ok(), progress }
    }

    /// Adds the new files to `files`. It never waits, as a busy machine may keep the search from its lock.
    pub fn take_news(&self, files: &mut Vec<Arc<ListedFile>>, stage: &mut Stage) {
        if let Ok(mut news) = self.progress.news.try_lock() {
            files.append(&mut news.0);
            let is_cut_short = self.progress.is_stopped.load(Relaxed) && news.1 != Stage::Done;
            *stage = if is_cut_short { Stage::Cancelled } else { news.1.clone() };
        }
    }

    /// How many files were passed over, as they are not on this computer.
    pub fn absent(&self) -> usize {
        self.progress.absent.load(Relaxed)
    }

    pub fn cancel(&self) {
        self.progress.is_stopped.store(true, Relaxed);
    }
}

impl Drop for FolderSearch {
    fn drop(&mut self) {
        self.cancel();
        wait_briefly(self.thread.take());
    }
}

/// Once for each thread, as Windows refuses a second time.
fn give_way() {
    thread_local!(static HAS_GIVEN_WAY: Cell<bool> = const { Cell::new(false) });
    if !HAS_GIVEN_WAY.replace(true) {
        Native::give_way();
    }
}

impl Progress {
    fn search(&self, folders: &[PathBuf], method: Method) -> io::Result<()> {
        give_way();
        if !folders.iter().any(|folder| folder.is_dir()) {
            return Err(io::Error::other(
                "The folder was not found. Was it moved, or is its drive not connected?",
            ));
        }
        let entries = folders.iter().flat_map(|folder| walk(folder));
        let entries: Vec<_> = entries.take_while(|_| self.go_on().is_ok()).collect();
        self.go_on()?;
        self.absent.store(count_absent(&entries), Relaxed);
        let search = Search::new(&entries, method, true, &self.is_stopped);
        let find = |entry| {
            give_way();
            search.find(entry).map(|finding| (entry, finding))
        };
        // One core is left to the host.
        let (cores, mut done) = (thread::available_parallelism().map_or(1, NonZeroUsize::get), 0);
        in_order(&entries, (cores - 1).clamp(1, MOST_JOBS), find, |found| {
            self.go_on()?;
            done += 1;
            let file = found.map(|(entry, finding)| {
                let finding =
                    finding.map(Finding::kept).map_err(|error| printable(&error.to_string()));
                Arc::new(ListedFile { path: entry.path.clone(), finding })
            });
            let (files, stage) = &mut *lock(&self.news);
            files.extend(file);
            *stage = Stage::Analysing { share: done as f32 / entries.len() as f32 };
            Ok(())
        })
    }

    fn go_on(&self) -> io::Result<()> {
        if self.is_stopped.load(Relaxed) { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
    }

    fn end(&self, outcome: io::Result<()>) {
        lock(&self.news).1 =
            outcome.map_or_else(|error| Stage::Failed(error.to_string()), |()| Stage::Done);
    }
}
