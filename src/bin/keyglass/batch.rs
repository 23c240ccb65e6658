//! Analyses and tags files on all cores, and hands over the results in order.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;

use keyglass::analysis::Method;
use keyglass::files::{Error, FileAnalysis, analyse_file_with_progress, analyse_stream};

use crate::arguments::Arguments;
use crate::record::Record;
use crate::turn::Turn;
use crate::walk::{Entry, Kind};

const MOST_JOBS: usize = 256;

/// Calls `take` for each entry, with none for a file that is skipped. Its error stops the work.
pub fn analyse_in_order<'a>(
    entries: &'a [Entry],
    arguments: &Arguments,
    mut take: impl FnMut(Option<Record<'a>>) -> io::Result<()>,
) -> io::Result<()> {
    let jobs = arguments.jobs.or_else(|| thread::available_parallelism().ok());
    let jobs = jobs.map_or(1, NonZeroUsize::get);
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
                    if sender.send((index, process(entry, arguments, stopped))).is_err() {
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

fn process<'a>(
    entry: &'a Entry,
    arguments: &Arguments,
    stopped: &AtomicBool,
) -> Option<Record<'a>> {
    // It covers the analysis too, since Windows may not replace a file that is being read.
    let _turn = arguments.tagging.is_on().then(|| Turn::wait_for(&entry.path));
    let outcome = analyse(entry, arguments.method(), stopped);
    if !entry.must_be_audio
        && matches!(outcome, Err(Error::NotAudio | Error::Empty | Error::NotAFile))
    {
        return None;
    }
    let analysis = outcome.as_ref().ok();
    let reading = analysis.map(|analysis| &analysis.reading);
    let (is_listed, doubtful) =
        (arguments.filter.passes(reading), arguments.filter.doubts(reading));
    let is_tagged = is_listed && arguments.tagging.is_on();
    let tags =
        is_tagged.then(|| arguments.tagging.tag(entry, analysis, arguments.chosen_notation()));
    Some(Record { path: &entry.path, outcome, is_listed, doubtful, tags })
}

fn analyse(entry: &Entry, method: Method, stopped: &AtomicBool) -> Result<FileAnalysis, Error> {
    let go_on =
        |_| if stopped.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    match entry.kind {
        Kind::File => analyse_file_with_progress(&entry.path, method, go_on),
        Kind::StandardInput if io::stdin().is_terminal() => Err(Error::Io(io::Error::other(
            "standard input is the terminal, so pipe audio into it",
        ))),
        Kind::StandardInput => analyse_stream(io::stdin().lock(), method),
        Kind::Pipe => analyse_stream(File::open(&entry.path)?, method),
        Kind::Unlisted(cause) => Err(Error::Io(cause.into())),
    }
}
