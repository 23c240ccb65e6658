//! Keeps the list of some folders, on a thread of its own.
//!
//! It asks the disk from time to time, and only while a window shows the list. A system's own
//! watcher misses network drives, and on Windows it keeps a drive from being ejected.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use super::exchange::{Exchange, ScanReport, ScanServices, Stage};
use super::scanner::{Cost, Scanner, lower_priority};
use crate::library::user_data::{DataFile, Records};
use crate::library::walk::outermost;

/// How often it looks for another program's corrections.
const TICK: Duration = Duration::from_secs(1);
const SHORTEST_REST: Duration = Duration::from_secs(2);
/// It rests this many times as long as it has worked, or the second many if there is news.
const REST_FACTORS: [u32; 2] = [100, 5];
/// After a file that is still being recorded has been analysed.
const LONGEST_REST_AFTER_ANALYSING: Duration = Duration::from_secs(10);

/// Dropping it ends the thread, which is not waited for: its disk may have stalled.
pub struct Scan {
    /// As they were given.
    pub folders: Arc<[PathBuf]>,
    exchange: Arc<Exchange>,
    thread: Option<Thread>,
}

/// While there is one, the scan looks for changes.
pub struct Watch(Arc<Exchange>);

impl Scan {
    pub fn start(folders: Arc<[PathBuf]>, records: Arc<Records>, services: ScanServices) -> Self {
        let exchange = Arc::new(Exchange {
            services,
            report: Default::default(),
            records: records.into(),
            is_stopped: false.into(),
            is_paused: false.into(),
            must_look: false.into(),
            watchers: 0.into(),
        });
        let (own, roots) = (exchange.clone(), outermost(&folders));
        let thread = thread::Builder::new().name("keyglass library".to_owned()).spawn(move || {
            if catch_unwind(AssertUnwindSafe(|| run(roots, &own))).is_err() {
                fail(&own, "it has met a fault of its own".to_owned());
            }
        });
        let thread = thread.map_err(|error| fail(&exchange, error.to_string())).ok();
        Self { folders, exchange, thread: thread.map(|handle| handle.thread().clone()) }
    }

    /// None for the moment, since a busy machine may keep a thread of low priority from letting go.
    pub fn report(&self) -> Option<ScanReport> {
        Some(self.exchange.report.try_lock()?.clone())
    }

    /// Whether more is to come without any change on the disk.
    pub fn is_behind(&self, report: &ScanReport) -> bool {
        let has_choices = Arc::ptr_eq(&self.exchange.records.lock(), &report.records);
        match report.stage {
            Stage::Failed(_) => false,
            Stage::Paused => !self.exchange.is_paused.load(Relaxed) || !has_choices,
            _ => report.stage.is_busy() || !has_choices,
        }
    }

    pub fn set_records(&self, records: &Arc<Records>) {
        let old = std::mem::replace(&mut *self.exchange.records.lock(), records.clone());
        if !Arc::ptr_eq(&old, records) {
            self.rouse();
        }
    }

    pub fn set_paused(&self, is_paused: bool) {
        self.exchange.is_paused.store(is_paused, Relaxed);
        self.rouse();
    }

    /// There is reason to think that some file has changed.
    pub fn look_again(&self) {
        self.exchange.must_look.store(true, Relaxed);
        self.rouse();
    }

    pub fn watch(&self) -> Watch {
        if self.exchange.watchers.fetch_add(1, Relaxed) == 0 {
            self.rouse();
        }
        Watch(self.exchange.clone())
    }

    fn rouse(&self) {
        if let Some(thread) = &self.thread {
            thread.unpark();
        }
    }
}

impl Drop for Scan {
    fn drop(&mut self) {
        self.exchange.is_stopped.store(true, Relaxed);
        self.rouse();
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.0.watchers.fetch_sub(1, Relaxed);
    }
}

fn fail(exchange: &Exchange, cause: String) {
    exchange.report.lock().stage = Stage::Failed(cause);
    (exchange.services.wake)();
}

fn run(roots: Vec<PathBuf>, exchange: &Arc<Exchange>) {
    let mut scanner = Scanner::load(roots, exchange.clone());
    lower_priority(exchange);
    while !exchange.is_stopped.load(Relaxed) {
        exchange.must_look.store(false, Relaxed);
        let cost = scanner.look().ok();
        rest(&mut scanner, exchange, cost);
    }
}

/// Until it is time for the next look. `cost` is None if the last was not finished.
fn rest(scanner: &mut Scanner, exchange: &Exchange, cost: Option<Cost>) {
    let [unprompted, prompted] = REST_FACTORS.map(|factor| {
        cost.as_ref().map_or(Duration::ZERO, |cost| {
            factor * cost.walking + (factor * cost.analysing).min(LONGEST_REST_AFTER_ANALYSING)
        })
    });
    let data_stamp = || exchange.services.data_file.as_ref().and_then(DataFile::stamp);
    let (start, mut next_check, mut seen) = (Instant::now(), Instant::now() + SHORTEST_REST, None);
    let mut has_news = false;
    while !exchange.is_stopped.load(Relaxed) {
        scanner.follow_choices();
        let is_watched = exchange.watchers.load(Relaxed) > 0;
        let is_paused = exchange.is_paused.load(Relaxed);
        if is_watched && seen.replace(data_stamp()).is_some_and(|old| Some(old) != seen) {
            (exchange.services.wake)();
        }
        if is_watched && !is_paused && !has_news && Instant::now() >= next_check {
            let before = Instant::now();
            has_news = scanner.has_new_names();
            next_check = before + SHORTEST_REST.max(REST_FACTORS[0] * before.elapsed());
        }
        has_news |= exchange.must_look.load(Relaxed);
        let wait = if has_news { prompted } else { unprompted.max(SHORTEST_REST) };
        if !is_paused && (scanner.is_paused() || is_watched && start.elapsed() >= wait) {
            return;
        }
        if is_watched { thread::park_timeout(TICK) } else { thread::park() }
    }
}
