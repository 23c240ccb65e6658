//! A host that does everything to the release bundles at once, in random order. It needs a screen.
//!
//! `KEYGLASS_STORM_MINUTES` runs each format for that long, and `KEYGLASS_STORM_SEED` picks another
//! storm. A seed fixes the order of the actions, but not how the threads fall between them.

#![cfg(not(target_os = "macos"))]

#[path = "../common/mod.rs"]
mod common;
mod host;
mod track;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{env, fs, process, thread};

use tempfile::NamedTempFile;
use xtask::host::{Plugin, Vst3};

use self::common::BUNDLE;
use self::host::{ACTIONS, Host};

const SHORT_STORM_ACTIONS: usize = 150;
const LONGEST_ACTION: Duration = Duration::from_secs(120);

/// Where the plugin reports its errors, and each panic, even one that it catches.
static LOG: LazyLock<NamedTempFile> = LazyLock::new(|| {
    let log = NamedTempFile::new().unwrap();
    // SAFETY: no bundle is loaded yet, and nothing else reads the environment but through `std`.
    unsafe { env::set_var("NICE_LOG", log.path()) };
    log
});

#[test]
#[ignore = "needs a screen"]
fn clap_outlasts_a_storm() {
    storm(|| BUNDLE.instance().unwrap());
}

#[test]
#[ignore = "needs a screen"]
fn vst3_outlasts_a_storm() {
    storm(|| Vst3::new().unwrap());
}

fn storm<P: Plugin>(make: fn() -> P) {
    let number = |name| env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let (seed, minutes) = (number("KEYGLASS_STORM_SEED"), number("KEYGLASS_STORM_MINUTES"));
    let (log, seed) = (LOG.path(), seed.unwrap_or(1));
    // The first may have to build the bundles.
    drop(make());
    let _folders = common::own_folders();
    let (start, watchdog, mut host) = (Instant::now(), watchdog(), Host::new(make, seed));
    let (mut counts, mut total) = (BTreeMap::new(), 0);
    while minutes.map_or(total < SHORT_STORM_ACTIONS, |n| start.elapsed().as_secs() < 60 * n) {
        let action = host.next_action();
        let place = format!("seed {seed}, action {total}: {action:?}");
        watchdog.send(place.clone()).unwrap();
        host.take(action).unwrap_or_else(|error| panic!("{place}: {error:#}"));
        assert_eq!(complaints(log), "", "{place}");
        *counts.entry(action).or_insert(0) += 1;
        total += 1;
    }
    host.finish().unwrap();
    assert_eq!(complaints(log), "");
    println!("Seed {seed}: {total} actions in {:.0?}: {counts:?}", start.elapsed());
    assert_eq!(counts.len(), ACTIONS.len(), "some action was never taken");
    #[cfg(target_os = "linux")]
    {
        let is_ours = |name: &String| name.starts_with("keyglass") || name.starts_with("bg-worker");
        // A folder's search gives way to every other thread, even as it ends.
        let mut looks = (0..300).inspect(|_| thread::sleep(Duration::from_millis(10)));
        looks.any(|_| !common::threads().iter().any(is_ours));
        let (threads, files) = (common::threads(), common::open_files());
        assert!(!threads.iter().any(is_ours), "{threads:?}");
        println!("{} threads and {files} open files are left", threads.len());
        assert!(files < 30, "{files} files are open");
    }
}

fn complaints(log: &Path) -> String {
    // baseview asks a window that it is closing to show itself, and warns when that has gone already.
    let is_usual = |line: &&str| line.contains("Error while closing window: Request to X11 thread");
    fs::read_to_string(log).unwrap().lines().filter(|line| !is_usual(line)).collect()
}

/// Ends the program if the next action does not begin in time, since a hang never fails by itself.
fn watchdog() -> Sender<String> {
    let (sender, actions) = mpsc::channel();
    thread::spawn(move || {
        let mut last = String::new();
        loop {
            match actions.recv_timeout(LONGEST_ACTION) {
                Ok(action) => last = action,
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => break,
            }
        }
        // Past the test harness, which would keep it back.
        let _ =
            std::io::Write::write_all(&mut std::io::stderr(), format!("{last} hangs\n").as_bytes());
        process::abort();
    });
    sender
}
