//! Analyses files in turn, on a thread of our own. The disk may stall, so the editor's never reads it.
//!
//! nice-plug's background tasks would do, but one that is queued as the plugin is destroyed aborts
//! the host.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use nice_plug_egui::RepaintNotifier;

use super::threads::wait_briefly;
use crate::analysis::Method;
use crate::editor::{FileResult, Progress, name_of, pasted_path};
use crate::files::{analyse_file_with_progress, printable};
use crate::library::Finding;
use crate::plugin::lock::lock;
use crate::plugin::state::session::SharedSession;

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
    /// Those that came with it so far, which make one list.
    folders: Arc<Mutex<Vec<PathBuf>>>,
}

impl FileWorker {
    pub fn new(session: SharedSession, repaint: RepaintNotifier) -> Self {
        Self { batch: Batch { queue: Arc::default(), session, repaint }, threads: Vec::new() }
    }

    /// `after_answers` is as in [`FileResult`].
    pub fn add(&mut self, paths: Vec<PathBuf>, method: Method, after_answers: usize) {
        let folders = Arc::<Mutex<_>>::default();
        let jobs = paths.into_iter().map(|path| Job {
            path,
            method,
            after_answers,
            folders: folders.clone(),
        });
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
                    self.batch.session.lock().add_file(job.result(&job.path, Err(cause)));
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

impl Drop for FileWorker {
    fn drop(&mut self) {
        self.cancel();
        wait_briefly(self.threads.drain(..));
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
                match result {
                    Some(file) => self.session.lock().add_file(file),
                    None => self.session.lock().folders = Some(lock(&job.folders)[..].into()),
                }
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
    /// None for a folder.
    fn run(&self, progress: impl FnMut(f32) -> ControlFlow<()>) -> Option<FileResult> {
        let path = pasted_path::as_on_disk(&self.path);
        if path.is_dir() {
            lock(&self.folders).push(std::path::absolute(&path).unwrap_or(path));
            return None;
        }
        let analysis = analyse_file_with_progress(&path, self.method, progress);
        Some(self.result(
            &path,
            analysis.map(Finding::from).map_err(|error| printable(&error.to_string())),
        ))
    }

    fn result(&self, path: &Path, finding: Result<Finding, String>) -> FileResult {
        FileResult { after_answers: self.after_answers, ..FileResult::of(path, finding) }
    }
}
