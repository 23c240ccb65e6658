//! Analyses and tags files on all cores, and hands over the results in order.

use std::io;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use keyglass::library::{Entry, Fit, Search, Sound, in_order};

use crate::arguments::Arguments;
use crate::record::Record;
use crate::turn::Turn;

/// Calls `take` for each entry, with none for a file that is skipped. Its error stops the work.
pub fn analyse_in_order<'a>(
    entries: &'a [Entry],
    arguments: &Arguments,
    mut take: impl FnMut(Option<Record<'a>>) -> io::Result<()>,
) -> io::Result<()> {
    let jobs = arguments.jobs.or_else(|| thread::available_parallelism().ok());
    let is_stopped = AtomicBool::new(false);
    let search = Search::new(entries, arguments.method(), !arguments.no_cache, &is_stopped);
    in_order(
        entries,
        jobs.map_or(1, NonZeroUsize::get),
        |entry| process(entry, arguments, &search),
        |record| take(record).inspect_err(|_| is_stopped.store(true, Relaxed)),
    )
}

fn process<'a>(entry: &'a Entry, arguments: &Arguments, search: &Search) -> Option<Record<'a>> {
    // It covers the analysis too, since Windows may not replace a file that is being read.
    let _turn = arguments.tagging.is_on().then(|| Turn::wait_for(&entry.path));
    let outcome = search.find(entry)?;
    let finding = outcome.as_ref().ok();
    let reading = finding.map(|finding| &finding.reading);
    let (is_listed, doubtful) =
        (arguments.filter.passes(reading), arguments.filter.doubts(reading));
    let is_tagged = is_listed && arguments.tagging.is_on();
    let tags =
        is_tagged.then(|| arguments.tagging.tag(entry, finding, arguments.chosen_notation()));
    let fit = finding.zip(arguments.project);
    let fit = fit.and_then(|(finding, project)| {
        Fit::of(&Sound::of(&entry.path, finding, None, None), project)
    });
    Some(Record { path: &entry.path, outcome, is_listed, doubtful, fit, tags })
}
