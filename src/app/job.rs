//! Analyses dropped files on a thread of its own, since the disk may stall.
//!
//! nice-plug's background tasks would do, but one that is queued as the plugin is destroyed aborts
//! the host.

use std::mem::take;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use parking_lot::Mutex;

use super::services::Services;
use crate::analysis::Method;
use crate::editor::{Progress, pasted_path};
use crate::library::{Item, Search};
use crate::sound::name_of;

/// Its items and folders are those since it was last taken.
#[derive(Clone, Default)]
pub struct Report {
    /// Without the user's choices.
    pub items: Vec<Item>,
    /// They are only reported.
    pub folders: Vec<PathBuf>,
    pub has_folders: bool,
    pub progress: Option<Progress>,
    pub is_over: bool,
    /// Why it could not begin.
    pub failure: Option<String>,
}

pub struct Job {
    paths: Vec<PathBuf>,
    method: Method,
    services: Services,
    report: Mutex<Report>,
    /// Relaxed: it guards no other memory.
    is_stopped: AtomicBool,
}

impl Job {
    pub fn new(paths: Vec<PathBuf>, method: Method, services: Services) -> Self {
        let report = Mutex::new(Report { progress: progress_at(&paths, 0), ..Report::default() });
        Self { paths, method, services, report, is_stopped: false.into() }
    }

    pub fn take_report(&self) -> Report {
        let mut own = self.report.lock();
        Report { items: take(&mut own.items), folders: take(&mut own.folders), ..own.clone() }
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }

    pub fn run(&self) {
        let paths = self.paths.iter().map(|path| pasted_path::as_on_disk(path));
        let paths = paths.map(|path| std::path::absolute(&path).unwrap_or(path));
        let (folders, files): (Vec<_>, Vec<_>) = paths.partition(|path| path.is_dir());
        self.change_report(|report| {
            (report.has_folders, report.progress) = (!folders.is_empty(), progress_at(&files, 0));
            report.folders = folders;
        });
        let cache_folder = self.services.cache_folder.as_deref().filter(|_| !files.is_empty());
        let search = Search::new(self.method, cache_folder);
        for (index, path) in files.iter().enumerate().take_while(|_| !self.is_stopped.load(Relaxed))
        {
            let item = Item::found_by(&search, path, |share| self.note_share(share));
            self.change_report(|report| {
                report.items.push(item);
                report.progress = progress_at(&files, index + 1);
            });
        }
        drop(search);
        self.end(None);
    }

    pub fn end(&self, failure: Option<String>) {
        self.change_report(|report| {
            (report.is_over, report.failure, report.progress) = (true, failure, None)
        });
    }

    fn note_share(&self, share: f32) -> ControlFlow<()> {
        if let Some(progress) = &mut self.report.lock().progress
            && (share - progress.share).abs() >= 0.01
        {
            progress.share = share;
            self.services.signals.announce();
        }
        if self.is_stopped.load(Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn change_report(&self, change: impl FnOnce(&mut Report)) {
        change(&mut self.report.lock());
        self.services.signals.announce();
    }
}

fn progress_at(paths: &[PathBuf], done: usize) -> Option<Progress> {
    let name = name_of(paths.get(done)?);
    Some(Progress { name, share: 0.0, number: done + 1, count: paths.len() })
}
