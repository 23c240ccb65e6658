//! Analyses a file on a thread of our own.
//!
//! nice-plug's background tasks would do, but one that is queued as the plugin is destroyed aborts
//! the host.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread::{self, JoinHandle};

use nice_plug_egui::RepaintNotifier;

use super::session::SharedSession;
use crate::analysis::Method;
use crate::editor::FileState;
use crate::files::{FileAnalysis, analyse_file_with_progress, printable};

pub struct FileWorker {
    session: SharedSession,
    repaint: RepaintNotifier,
    /// The number of the job that is wanted. Relaxed: the session's lock orders each report.
    wanted: Arc<AtomicU64>,
    threads: Vec<JoinHandle<()>>,
}

struct Job {
    number: u64,
    wanted: Arc<AtomicU64>,
    session: SharedSession,
    repaint: RepaintNotifier,
}

impl FileWorker {
    pub fn new(session: SharedSession, repaint: RepaintNotifier) -> Self {
        Self { session, repaint, wanted: Arc::default(), threads: Vec::new() }
    }

    /// Takes the place of any file that is under way.
    pub fn start(&mut self, path: PathBuf, method: Method) {
        let (job, name) = (self.next_job(), name_of(&path));
        job.report(FileState::Running { name: name.clone(), progress: 0.0 });
        let builder = thread::Builder::new().name("keyglass file".to_owned());
        match builder.spawn(move || job.run(&path, method)) {
            Ok(thread) => self.threads.push(thread),
            Err(error) => self.fail(name, format!("No thread could be started for it: {error}.")),
        }
    }

    pub fn fail(&mut self, name: String, cause: String) {
        self.next_job().report(FileState::Failed { name, cause });
    }

    /// Does not wait for the thread, which may be stuck on a slow disk.
    pub fn cancel(&mut self) {
        self.next_job().report(FileState::None);
    }

    fn next_job(&mut self) -> Job {
        self.threads.extract_if(.., |thread| thread.is_finished()).for_each(join);
        Job {
            number: self.wanted.fetch_add(1, Relaxed) + 1,
            wanted: self.wanted.clone(),
            session: self.session.clone(),
            repaint: self.repaint.clone(),
        }
    }
}

/// The host may unload our code next, so no thread may be left running it.
impl Drop for FileWorker {
    fn drop(&mut self) {
        self.cancel();
        self.threads.drain(..).for_each(join);
    }
}

fn join(thread: JoinHandle<()>) {
    // A decoder's panic has been caught and reported already.
    let _ = thread.join();
}

fn name_of(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}

impl Job {
    fn is_wanted(&self) -> bool {
        self.wanted.load(Relaxed) == self.number
    }

    fn report(&self, state: FileState) {
        let mut session = self.session.lock();
        if self.is_wanted() {
            session.file_in_front = state.is_finished();
            session.file = state;
            self.repaint.request_repaint();
        }
    }

    fn run(&self, path: &Path, method: Method) {
        let (name, mut shown) = (name_of(path), 0.0);
        let outcome = analyse_file_with_progress(path, method, |progress| {
            if progress >= shown + 0.01 {
                shown = progress;
                self.report(FileState::Running { name: name.clone(), progress });
            }
            if self.is_wanted() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        self.report(match outcome {
            Ok(FileAnalysis { reading, timeline, warning, .. }) => {
                let warning = warning.map(|warning| warning.to_string());
                FileState::Done { name, reading, timeline: Box::new(timeline), warning }
            }
            Err(error) => FileState::Failed { name, cause: printable(&error.to_string()) },
        });
    }
}
