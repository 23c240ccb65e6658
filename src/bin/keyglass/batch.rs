//! Analyses files on all cores, and hands over the results in order.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::{io, thread};

use keyglass::analysis::Method;
use keyglass::files::{Error, analyse_file_with_progress};

use crate::record::Record;
use crate::walk::Entry;

const MOST_JOBS: usize = 256;

/// Calls `take` for each entry, with none for a file that is skipped. Its error stops the work.
pub fn analyse_in_order<'a>(
    entries: &'a [Entry],
    method: Method,
    jobs: Option<NonZeroUsize>,
    mut take: impl FnMut(Option<Record<'a>>) -> io::Result<()>,
) -> io::Result<()> {
    let jobs = jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    // Relaxed: these guard no other memory, as results travel through the channel.
    let (next, stopped) = (&AtomicUsize::new(0), &AtomicBool::new(false));
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for _ in 0..jobs.min(entries.len()).min(MOST_JOBS) {
            let sender = sender.clone();
            scope.spawn(move || {
                loop {
                    let index = next.fetch_add(1, Relaxed);
                    let Some(entry) = entries.get(index) else { break };
                    if sender.send((index, analyse(entry, method, stopped))).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        let (mut early, mut due) = (HashMap::new(), 0);
        for (index, record) in results {
            early.insert(index, record);
            while let Some(record) = early.remove(&due) {
                take(record).inspect_err(|_| stopped.store(true, Relaxed))?;
                due += 1;
            }
        }
        Ok(())
    })
}

fn analyse<'a>(entry: &'a Entry, method: Method, stopped: &AtomicBool) -> Option<Record<'a>> {
    let go_on =
        |_| if stopped.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let outcome = match entry.unlisted {
        Some(cause) => Err(Error::Io(cause.into())),
        None => analyse_file_with_progress(&entry.path, method, go_on),
    };
    let is_other_file = matches!(outcome, Err(Error::NotAudio | Error::Empty | Error::NotAFile));
    (entry.must_be_audio || !is_other_file).then_some(Record {
        path: &entry.path,
        outcome,
        doubtful: None,
    })
}
