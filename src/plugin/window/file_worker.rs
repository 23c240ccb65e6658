//! Analyses files in turn, on a thread of our own. No other touches the disk, which may stall.
//!
//! nice-plug's background tasks would do, but one that is queued as the plugin is destroyed aborts
//! the host.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use nice_plug_egui::RepaintNotifier;

use crate::analysis::Method;
use crate::editor::{Detail, FileResult, Progress, pasted_path};
use crate::files::{Error, analyse_file_with_progress, printable};
use crate::plugin::lock::lock;
use crate::plugin::state::session::SharedSession;

/// A cancelled thread ends within a block of audio, unless its disk has stalled.
const LONGEST_WAIT: Duration = Duration::from_millis(250);

pub struct FileWorker {
    batch: Batch,
    threads: Vec<JoinHandle<()>>,
}

/// The files that one thread works through.
#[derive(Clone)]
struct Batch {
    queue: Arc<Mutex<Queue>>,
    session: SharedSession,
    repaint: RepaintNotifier,
}

#[derive(Default)]
struct Queue {
    /// The first is under way. A thread runs for as long as there is one.
    jobs: VecDeque<Job>,
    done: usize,
    share: f32,
}

#[derive(Clone)]
struct Job {
    path: PathBuf,
    method: Method,
    after_answers: usize,
}

impl FileWorker {
    pub fn new(session: SharedSession, repaint: RepaintNotifier) -> Self {
        Self { batch: Batch { queue: Arc::default(), session, repaint }, threads: Vec::new() }
    }

    /// `after_answers` is as in [`FileResult`].
    pub fn add(&mut self, paths: Vec<PathBuf>, method: Method, after_answers: usize) {
        let jobs = paths.into_iter().map(|path| Job { path, method, after_answers });
        let mut queue = lock(&self.batch.queue);
        if !queue.jobs.is_empty() {
            return queue.jobs.extend(jobs);
        }
        *queue = Queue { jobs: jobs.collect(), ..Queue::default() };
        self.threads.retain(|thread| !thread.is_finished());
        let batch = self.batch.clone();
        match thread::Builder::new().name("keyglass file".to_owned()).spawn(move || batch.run()) {
            Ok(thread) => self.threads.push(thread),
            Err(error) => {
                for job in queue.jobs.drain(..) {
                    let cause = format!("No thread could be started for it: {error}.");
                    self.batch.session.lock().add_file(job.failed(cause));
                }
            }
        }
    }

    pub fn progress(&self) -> Option<Progress> {
        let queue = lock(&self.batch.queue);
        let name = name_of(&queue.jobs.front()?.path);
        let (number, count) = (queue.done + 1, queue.done + queue.jobs.len());
        Some(Progress { name, share: queue.share, number, count })
    }

    /// Leaves the thread with an empty queue, and does not wait for it.
    pub fn cancel(&mut self) {
        let queue = std::mem::take(&mut self.batch.queue);
        lock(&queue).jobs.clear();
    }
}

/// A thread that is left behind is safe, since opening the editor has pinned the library.
impl Drop for FileWorker {
    fn drop(&mut self) {
        self.cancel();
        let start = Instant::now();
        for thread in self.threads.drain(..) {
            while !thread.is_finished() && start.elapsed() < LONGEST_WAIT {
                thread::sleep(Duration::from_millis(1));
            }
            if thread.is_finished() {
                // A decoder's panic has been caught and reported already.
                let _ = thread.join();
            }
        }
    }
}

impl Batch {
    fn run(&self) {
        let mut next = lock(&self.queue).jobs.front().cloned();
        while let Some(job) = next {
            let result = job.run(|share| self.report(share));
            let mut queue = lock(&self.queue);
            if queue.jobs.pop_front().is_some() {
                (queue.done, queue.share) = (queue.done + 1, 0.0);
                self.session.lock().add_file(result);
                self.repaint.request_repaint();
            }
            next = queue.jobs.front().cloned();
        }
    }

    fn report(&self, share: f32) -> ControlFlow<()> {
        let mut queue = lock(&self.queue);
        if share >= queue.share + 0.01 {
            queue.share = share;
            self.repaint.request_repaint();
        }
        if queue.jobs.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl Job {
    fn run(&self, progress: impl FnMut(f32) -> ControlFlow<()>) -> FileResult {
        let path = pasted_path::as_on_disk(&self.path);
        match analyse_file_with_progress(&path, self.method, progress) {
            Ok(analysis) => FileResult {
                name: name_of(&path),
                reading: analysis.reading,
                detail: Detail {
                    timeline: analysis.keys(),
                    chords: analysis.chords,
                    ..Detail::default()
                },
                path: std::path::absolute(&path).ok(),
                duration_s: analysis.duration_s,
                label: analysis.label,
                warning: analysis.warning.map(|warning| warning.to_string()),
                after_answers: self.after_answers,
                ..FileResult::default()
            },
            Err(Error::NotAFile) if path.is_dir() => {
                self.failed("It is a folder. Drop the files that are in it instead.".to_owned())
            }
            Err(error) => self.failed(printable(&error.to_string())),
        }
    }

    fn failed(&self, cause: String) -> FileResult {
        let after_answers = self.after_answers;
        FileResult { after_answers, ..FileResult::failed(name_of(&self.path), cause) }
    }
}

fn name_of(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}
