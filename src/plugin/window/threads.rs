use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// A cancelled thread ends within a block of audio, unless its disk has stalled.
const LONGEST_WAIT: Duration = Duration::from_millis(250);

/// A thread that is left behind is safe, since opening the editor has pinned the library.
pub fn wait_briefly(threads: impl IntoIterator<Item = JoinHandle<()>>) {
    let start = Instant::now();
    for thread in threads {
        while !thread.is_finished() && start.elapsed() < LONGEST_WAIT {
            thread::sleep(Duration::from_millis(1));
        }
        if thread.is_finished() {
            // A decoder's panic has been caught and reported already.
            let _ = thread.join();
        }
    }
}
