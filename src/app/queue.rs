//! The jobs under way. Each starts at once, so that none waits for a stalled disk, and they
//! report in the order in which they came.

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::job::{Job, Report};
use super::services::Services;
use crate::analysis::Method;

/// A cancelled thread ends within a block of audio, unless its disk has stalled.
const LONGEST_WAIT: Duration = Duration::from_millis(250);

pub struct Queue {
    services: Services,
    jobs: Vec<Arc<Job>>,
    threads: Vec<JoinHandle<()>>,
}

impl Queue {
    pub fn new(services: Services) -> Self {
        Self { services, jobs: Vec::new(), threads: Vec::new() }
    }

    pub fn start(&mut self, paths: Vec<PathBuf>, method: Method) {
        let job = Arc::new(Job::new(paths, method, self.services.clone()));
        self.jobs.push(job.clone());
        self.threads.retain(|thread| !thread.is_finished());
        let own = job.clone();
        match thread::Builder::new().name("keyglass file".to_owned()).spawn(move || own.run()) {
            Ok(thread) => self.threads.push(thread),
            Err(error) => job.end(Some(error.to_string())),
        }
    }

    /// Of the oldest job, which leaves the queue if it has ended.
    pub fn take_report(&mut self) -> Option<Report> {
        let report = self.jobs.first()?.take_report();
        if report.is_over {
            self.jobs.remove(0);
        }
        Some(report)
    }

    pub fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }

    /// It does not wait for them.
    pub fn cancel(&mut self) {
        self.jobs.drain(..).for_each(|job| job.stop());
    }
}

/// A thread that is left behind is safe, since opening the editor has pinned the library.
impl Drop for Queue {
    fn drop(&mut self) {
        self.jobs.iter().for_each(|job| job.stop());
        let start = Instant::now();
        for thread in self.threads.drain(..) {
            while !thread.is_finished() && start.elapsed() < LONGEST_WAIT {
                thread::sleep(Duration::from_millis(1));
            }
            if thread.is_finished() {
                let _ = thread.join();
            }
        }
    }
}
