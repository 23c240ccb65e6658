//! Works on several files at once, and hands over the results in order.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

const MOST_JOBS: usize = 256;
const LONGEST_WAIT: Duration = Duration::from_millis(200);

/// Gives `take` what `work` makes of each item, and None now and then while one takes long. Its error
/// stops the work.
///
/// `take` should keep a clone. Among a worker's large allocations, each of the original's small ones
/// holds on to some 18 kB of glibc's heap.
pub fn in_order<'a, Item: Sync, Made: Send, Error: From<std::io::Error>>(
    items: &'a [Item],
    jobs: usize,
    work: impl Fn(&'a Item) -> Made + Sync,
    mut take: impl FnMut(Option<Made>) -> Result<(), Error>,
) -> Result<(), Error> {
    // Relaxed: it guards no other memory, as results travel through the channel.
    let (next, work) = (&AtomicUsize::new(0), &work);
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for _ in 0..jobs.min(items.len()).min(MOST_JOBS) {
            let sender = sender.clone();
            thread::Builder::new().name("keyglass search".to_owned()).spawn_scoped(
                scope,
                move || {
                    loop {
                        let index = next.fetch_add(1, Relaxed);
                        let Some(item) = items.get(index) else { break };
                        if sender.send((index, work(item))).is_err() {
                            break;
                        }
                    }
                },
            )?;
        }
        drop(sender);
        let (mut early, mut due) = (HashMap::new(), 0);
        loop {
            match results.recv_timeout(LONGEST_WAIT) {
                Ok((index, made)) => _ = early.insert(index, made),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            if !early.contains_key(&due) {
                take(None)?;
            }
            while let Some(made) = early.remove(&due) {
                take(Some(made))?;
                due += 1;
            }
        }
    })
}
