//! One piece of work on a thread of its own, since the disk may stall.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use super::input::Wake;

/// Dropping it cancels the work, which is not waited for.
pub struct Task<T> {
    outcome: Receiver<T>,
    /// Relaxed: it guards no other memory.
    is_cancelled: Arc<AtomicBool>,
}

impl<T: Send + 'static> Task<T> {
    /// `work` must not panic.
    pub fn start(
        name: &str,
        wake: Wake,
        work: impl FnOnce(Arc<AtomicBool>) -> T + Send + 'static,
    ) -> io::Result<Self> {
        let ((sender, outcome), is_cancelled) = (mpsc::channel(), Arc::<AtomicBool>::default());
        let own = is_cancelled.clone();
        thread::Builder::new().name(format!("keyglass {name}")).spawn(move || {
            if sender.send(work(own)).is_ok() {
                wake.call();
            }
        })?;
        Ok(Self { outcome, is_cancelled })
    }

    /// Takes the task away once it is done.
    pub fn finish(task: &mut Option<Self>) -> Option<T> {
        task.as_ref()?.outcome.try_recv().ok().inspect(|_| *task = None)
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Relaxed);
    }
}
