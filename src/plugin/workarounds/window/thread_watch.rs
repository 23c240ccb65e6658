//! Waits for a closed window's thread.
//!
//! Under X11, baseview 0.4 often returns from closing a window without joining its thread, which
//! then draws into a parent that the host has destroyed.

use std::cell::Cell;
use std::sync::{Arc, Weak};
use std::thread;
use std::time::{Duration, Instant};

/// A thread that is stuck in a graphics driver must not hang the host as well.
const LONGEST_WAIT: Duration = Duration::from_secs(3);

thread_local!(static WATCHED: Cell<Weak<()>> = const { Cell::new(Weak::new()) });

/// Counts a plugin's window threads, each of which holds a weak reference until it ends.
#[derive(Default)]
pub struct ThreadWatch(Arc<()>);

impl ThreadWatch {
    pub fn watch_this_thread(&self) {
        // Elsewhere the window lives on the host's own thread.
        if cfg!(target_os = "linux") {
            WATCHED.set(Arc::downgrade(&self.0));
        }
    }

    pub fn wait(&self) {
        let start = Instant::now();
        while Arc::weak_count(&self.0) > 0 && start.elapsed() < LONGEST_WAIT {
            thread::sleep(Duration::from_millis(1));
        }
    }
}
