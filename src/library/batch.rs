//! Works on several files at once, and hands over the results in order.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;

const MOST_JOBS: usize = 256;

/// Gives `take` what `work` makes of each item. Its error stops the work.
///
/// `take` should keep a clone. Among a worker's large allocations, each of the original's small ones
/// holds on to some 18 kB of glibc's heap.
pub fn in_order<'a, Item: Sync, Made: Send, Error: From<std::io::Error>>(
    items: &'a [Item],
    jobs: usize,
    work: impl Fn(&'a Item) -> Made + Sync,
    mut take: impl FnMut(Made) -> Result<(), Error>,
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
        for (index, made) in results {
            early.insert(index, made);
            while let Some(made) = early.remove(&due) {
                take(made)?;
                due += 1;
            }
        }
        Ok(())
    })
}
