//! Brings a list up to date with the disk and with the user's choices.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant, UNIX_EPOCH};
use std::{io, mem, thread};

use super::exchange::{Exchange, ScanReport, Stage};
use super::root::{Presence, Root, modified};
use super::runs::{Run, runs};
use crate::analysis::Method;
use crate::files::Error;
use crate::library::batch::in_order;
use crate::library::list::List;
use crate::library::list::{Block, Row};
use crate::library::search::Search;
use crate::library::walk::{Entry, Kind, count_absent, walk, walk_with_folders};

/// More would only fight the host for the disk.
const MOST_THREADS: usize = 4;
/// While files come in, the rows hold still for this long, so that one can be read and clicked.
const PUBLISH_EVERY: Duration = Duration::from_millis(600);
/// And longer in a long list, which each window must sort again.
const PUBLISH_FOR_EACH_FILE: Duration = Duration::from_micros(3);

pub struct Scanner {
    exchange: Arc<Exchange>,
    roots: Vec<Root>,
    /// As it will next be published, but for its list.
    report: ScanReport,
    /// What there is so far of a new block, and the root that it is in.
    building: Option<(usize, Block)>,
    has_new_rows: bool,
    published_at: Instant,
    /// It holds the cache's index, so it is kept only while it is needed.
    search: Option<Arc<Search>>,
    /// In this look.
    analysing_time: Duration,
}

/// How long a look has taken.
pub struct Cost {
    pub walking: Duration,
    pub analysing: Duration,
}

impl Scanner {
    /// Publishes the stored lists, before it asks any drive that may be slow to answer.
    pub fn load(paths: Vec<PathBuf>, exchange: Arc<Exchange>) -> Self {
        let cache_folder = exchange.services.cache_folder.as_deref();
        let mut scanner = Self {
            roots: paths.into_iter().map(|path| Root::load(path, cache_folder)).collect(),
            exchange,
            report: ScanReport::default(),
            building: None,
            has_new_rows: true,
            published_at: Instant::now(),
            search: None,
            analysing_time: Duration::ZERO,
        };
        scanner.publish();
        scanner
    }

    pub fn is_paused(&self) -> bool {
        self.report.stage == Stage::Paused
    }

    pub fn has_new_names(&self) -> bool {
        self.roots.iter().any(Root::has_new_names)
    }

    /// Looks through every folder. An error is a stop or a pause, unless no thread could be started.
    pub fn look(&mut self) -> io::Result<Cost> {
        let (start, mut room) = (Instant::now(), self.exchange.services.most_files);
        (self.analysing_time, self.report.is_full) = (Duration::ZERO, false);
        self.check_presence();
        self.use_choices();
        let outcome = (0..self.roots.len()).try_for_each(|root| self.look_through(root, &mut room));
        self.search = None;
        self.report.stage = match &outcome {
            Ok(()) => Stage::Done,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => Stage::Paused,
            Err(error) => Stage::Failed(error.to_string()),
        };
        self.publish();
        let analysing = self.analysing_time;
        outcome.map(|()| Cost { walking: start.elapsed().saturating_sub(analysing), analysing })
    }

    /// Between looks.
    pub fn follow_choices(&mut self) {
        self.take_new_records();
        self.search = None;
    }

    fn take_new_records(&mut self) {
        if !Arc::ptr_eq(&self.exchange.records.lock(), &self.report.records) {
            self.use_choices();
            self.publish();
        }
    }

    fn check_presence(&mut self) {
        self.roots.iter_mut().for_each(Root::check_presence);
        let missing = self.roots.iter().filter(|root| root.presence != Presence::There);
        let missing = missing.map(|root| (root.path.clone(), root.presence.clone())).collect();
        self.has_new_rows |= self.report.missing != missing;
        self.report.missing = missing;
    }

    fn look_through(&mut self, index: usize, room: &mut usize) -> io::Result<()> {
        let root = &mut self.roots[index];
        if root.presence != Presence::There {
            *room = room.saturating_sub(root.blocks().map(|block| block.rows.len()).sum());
            return Ok(());
        }
        let (path, before) = (root.path.clone(), mem::take(&mut root.done));
        root.ahead = before.iter().cloned().collect();
        let (total, is_over, mut folders) = (OnceLock::new(), AtomicBool::new(false), Vec::new());
        let outcome = thread::scope(|scope| {
            if before.is_empty() {
                let (path, total, is_over, exchange) =
                    (&path, &total, &is_over, self.exchange.clone());
                thread::Builder::new().name("keyglass count".to_owned()).spawn_scoped(
                    scope,
                    move || {
                        lower_priority(&exchange);
                        total.set(walk(path).take_while(|_| !is_over.load(Relaxed)).count())
                    },
                )?;
            }
            let entries = walk_with_folders(path.clone()).filter(|entry| {
                let is_folder = entry.kind == Kind::Folder;
                folders.extend(is_folder.then(|| (entry.path.clone(), modified(&entry.path))));
                !is_folder
            });
            let outcome = self.take_runs(index, runs(entries), &total, room);
            is_over.store(true, Relaxed);
            outcome
        });
        let root = &mut self.roots[index];
        let left = mem::take(&mut root.ahead);
        root.folders = folders;
        match outcome {
            // Its drive went in the middle of the walk.
            _ if !path.is_dir() => {
                (root.done, root.folders) = (before.clone(), vec![(path, Some(UNIX_EPOCH))])
            }
            Ok(()) => {}
            Err(_) => root.done.extend(left),
        }
        let is_changed = !root.done.iter().map(Arc::as_ptr).eq(before.iter().map(Arc::as_ptr));
        (root.is_changed, self.has_new_rows) =
            (root.is_changed || is_changed, self.has_new_rows || is_changed);
        outcome.map(|()| root.save())
    }

    fn take_runs(
        &mut self,
        index: usize,
        runs: impl Iterator<Item = Run>,
        total: &OnceLock<usize>,
        room: &mut usize,
    ) -> io::Result<()> {
        let mut passed = 0;
        for run in runs {
            self.between_files()?;
            let old = self.roots[index].take_passed(&run);
            let block =
                match old.iter().find(|old| old.digest.is_some() && old.digest == run.digest) {
                    Some(same) => same.clone(),
                    None => {
                        let share =
                            |done: usize| Some((passed + done) as f32 / *total.get()? as f32);
                        self.rebuild(index, &run, old, share)?
                    }
                };
            let Some(rest) = room.checked_sub(block.rows.len()) else {
                (*room, self.report.is_full) = (0, true);
                break;
            };
            (*room, passed) = (rest, passed + run.entries.len());
            self.roots[index].done.push(block);
        }
        Ok(())
    }

    /// The `old` blocks stay on show until it is done.
    fn rebuild(
        &mut self,
        index: usize,
        run: &Run,
        old: Vec<Arc<Block>>,
        share: impl Fn(usize) -> Option<f32>,
    ) -> io::Result<Arc<Block>> {
        let (start, root) = (Instant::now(), &mut self.roots[index]);
        old.iter().rev().for_each(|old| root.ahead.push_front(old.clone()));
        let mut block = Block::new(&root.path, &run.entries[0].path);
        (block.digest, block.absent) = (run.digest, count_absent(&run.entries));
        let (search, records, exchange) =
            (self.search(), self.report.records.clone(), self.exchange.clone());
        let go_on = |_| {
            if must_stop(&exchange) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let find = |entry| {
            lower_priority(&exchange);
            (entry, search.find(entry, &records, go_on))
        };
        // One core is left to the host.
        let threads = (thread::available_parallelism().map_or(1, NonZeroUsize::get) - 1)
            .clamp(1, MOST_THREADS);
        let (mut done, mut shown) = (0, 0);
        let outcome = in_order(&run.entries, threads, find, |found: Option<(&Entry, _)>| {
            done += usize::from(found.is_some());
            if let Some((entry, Some(outcome))) = found {
                // Such an error may pass.
                block.digest.take_if(|_| matches!(outcome, Err(Error::Io(_) | Error::Cancelled)));
                if !matches!(outcome, Err(Error::Cancelled)) {
                    block.add(
                        entry.path.file_name().unwrap_or_default(),
                        outcome.as_ref(),
                        &records,
                    );
                }
            }
            self.report.stage = Stage::Analysing { share: share(done) };
            if old.is_empty() && shown < done && (self.is_due(true) || must_stop(&exchange)) {
                let mut part = block.clone();
                part.digest = None;
                (self.building, self.has_new_rows, shown) = (Some((index, part)), true, done);
            }
            self.between_files()
        });
        self.analysing_time += start.elapsed();
        let part = self.building.take().map(|building| Arc::new(building.1));
        if outcome.is_err() {
            self.roots[index].done.extend(part);
        }
        outcome?;
        self.roots[index].ahead.drain(..old.len());
        let block = self.with_choices(&block).unwrap_or(block);
        let same = old.into_iter().find(|old| **old == block);
        self.has_new_rows |= same.is_none();
        // A clone has no spare room.
        Ok(same.unwrap_or_else(|| Arc::new(block.clone())))
    }

    fn between_files(&mut self) -> io::Result<()> {
        if must_stop(&self.exchange) {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.take_new_records();
        if self.is_due(self.has_new_rows) {
            self.publish();
        }
        Ok(())
    }

    /// The first rows go out at once.
    fn is_due(&self, has_new_rows: bool) -> bool {
        let shown = self.report.list.count as u32;
        shown == 0 && has_new_rows
            || self.published_at.elapsed() >= PUBLISH_EVERY + PUBLISH_FOR_EACH_FILE * shown
    }

    fn search(&mut self) -> Arc<Search> {
        let cache_folder = self.exchange.services.cache_folder.as_deref();
        self.search.get_or_insert_with(|| Search::new(Method::Learned, cache_folder).into()).clone()
    }

    fn use_choices(&mut self) {
        self.report.records = self.exchange.records.lock().clone();
        for index in 0..self.roots.len() {
            let root = &self.roots[index];
            let blocks =
                Vec::from_iter(root.blocks().filter(|_| root.presence == Presence::There).cloned());
            for (place, block) in blocks.into_iter().enumerate() {
                if let Some(new) = self.with_choices(&block).filter(|new| *new != *block) {
                    self.roots[index].replace(place, new);
                    self.has_new_rows = true;
                }
            }
        }
    }

    /// None if it has them already. A choice is weighed against all that was heard, which a row lacks.
    fn with_choices(&mut self, block: &Block) -> Option<Block> {
        let records = self.report.records.clone();
        let mut old = block
            .rows
            .iter()
            .enumerate()
            .filter(|(_, row)| row.has_old_choices(&records))
            .peekable();
        old.peek()?;
        let (mut new, search) = (block.clone(), self.search());
        for (index, row) in old {
            match search
                .find(&Entry::file(block.path(index)), &records, |_| ControlFlow::Continue(()))
            {
                Some(Ok(sound)) => new.rows[index] = Row::of(&sound, &records, row.text_end),
                _ => new.digest = None,
            }
        }
        Some(new)
    }

    fn publish(&mut self) {
        if mem::take(&mut self.has_new_rows) {
            let blocks = self.roots.iter().enumerate().flat_map(|(index, root)| {
                let building = self.building.iter().filter(move |building| building.0 == index);
                let building = building.map(|building| Arc::new(building.1.clone()));
                let all =
                    root.done.iter().cloned().chain(building).chain(root.ahead.iter().cloned());
                all.map(|block| (block, root.presence == Presence::There))
            });
            self.report.list = List::new(blocks).into();
        }
        self.published_at = Instant::now();
        let old = mem::replace(&mut *self.exchange.report.lock(), self.report.clone());
        if !old.is_same(&self.report) {
            (self.exchange.services.wake)();
        }
    }
}

fn must_stop(exchange: &Exchange) -> bool {
    exchange.is_stopped.load(Relaxed) || exchange.is_paused.load(Relaxed)
}

/// Once for each thread, as Windows refuses a second time.
pub fn lower_priority(exchange: &Exchange) {
    thread_local!(static IS_LOWERED: Cell<bool> = const { Cell::new(false) });
    if !IS_LOWERED.replace(true) {
        (exchange.services.lower_priority)();
    }
}
