//! Analyses, tags and exports files on all cores, and hands over the results in order.

use std::io;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use keyglass::library::{Entry, Records, Search, cache_folder, in_order};
use keyglass::sound::Fit;

use crate::arguments::Arguments;
use crate::export::Export;
use crate::file_lock::FileLock;
use crate::record::Record;

/// Calls `take` for each entry, with none for a file that is skipped. Its error stops the work.
pub fn analyse_in_order<'a>(
    entries: &'a [Entry],
    arguments: &Arguments,
    export: Option<&Export>,
    records: &Records,
    mut take: impl FnMut(Option<Record<'a>>) -> io::Result<()>,
) -> io::Result<()> {
    let jobs = arguments.jobs.or_else(|| thread::available_parallelism().ok());
    let cache = cache_folder().filter(|_| !arguments.no_cache);
    let search = Search::new(arguments.method(), cache.as_deref());
    let roots = Vec::from_iter(arguments.paths.iter().filter(|path| path.is_dir()).map(|path| {
        // "." has a name too, and that is searched.
        let named = path.file_name().map_or_else(|| path.canonicalize().ok(), |_| None);
        (path, named.unwrap_or_else(|| path.clone()))
    }));
    // Relaxed: it guards no other memory.
    let is_stopped = Arc::new(AtomicBool::new(false));
    let go_on = |_| {
        if is_stopped.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let process = |entry: &'a Entry| {
        // It covers the analysis too, since Windows may not replace a file that is being read.
        let _lock = arguments.tagging.is_on().then(|| FileLock::wait_for(&entry.path));
        let outcome = search.find(entry, records, go_on)?;
        let sound = outcome.as_ref().ok();
        let heard = sound.map(|sound| &sound.heard);
        let is_found = arguments.filter.search.as_ref().is_none_or(|search| {
            let [root, path] = root_and_path(entry, &roots);
            search.query.finds([&root, &path], outcome.as_ref(), records, arguments.project)
        });
        let (is_listed, doubtful) =
            (is_found && arguments.filter.passes(heard), arguments.filter.doubts(heard));
        let is_favourite =
            sound.and_then(|sound| sound.id).is_some_and(|id| records.is_favourite(id));
        let is_tagged = is_listed && arguments.tagging.is_on();
        let tags =
            is_tagged.then(|| arguments.tagging.tag(entry, sound, arguments.chosen_notation()));
        let fit = sound.zip(arguments.project).and_then(|(sound, project)| Fit::of(sound, project));
        let exported = export
            .filter(|_| is_listed)
            .map(|export| export.write(entry, sound, is_stopped.clone()));
        Some(Record {
            path: &entry.path,
            outcome,
            is_listed,
            is_favourite,
            doubtful,
            fit,
            tags,
            exported,
        })
    };
    in_order(entries, jobs.map_or(1, NonZeroUsize::get), process, |record| {
        record.map_or(Ok(()), &mut take).inspect_err(|_| is_stopped.store(true, Relaxed))
    })
}

/// Of each root, the first is as it was given, and the second ends in its name.
fn root_and_path(entry: &Entry, roots: &[(&PathBuf, PathBuf)]) -> [PathBuf; 2] {
    let in_a_root = roots.iter().find_map(|(given, named)| {
        Some([named.clone(), named.join(entry.path.strip_prefix(given).ok()?)])
    });
    in_a_root.unwrap_or_else(|| [entry.path.clone(), entry.path.clone()])
}
