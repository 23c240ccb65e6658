//! Whoever takes the listener out has it alone, and the audio thread never waits for it.
//!
//! A host that has gone to sleep leaves nobody to end the last sound. So once in each pause, a reader
//! takes the listener for as long as a copy takes. A block that arrives just then goes unheard.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_utils::atomic::AtomicCell;

use super::listener::Listener;

const _: () = assert!(AtomicCell::<Option<Box<Listener>>>::is_lock_free());
const NEVER: u64 = u64::MAX;

/// The wait that follows the last block, known by the time at which it becomes a gap.
#[derive(Clone, Copy, PartialEq)]
pub struct Pause(u64);

pub struct SharedListener {
    listener: AtomicCell<Option<Box<Listener>>>,
    made: Instant,
    /// From `made`. Relaxed: a hint, which is checked with the listener in hand.
    gap_at_us: AtomicU64,
}

impl SharedListener {
    pub(super) fn new(listener: Listener, now: Instant) -> Self {
        Self { listener: Some(Box::new(listener)).into(), made: now, gap_at_us: NEVER.into() }
    }

    pub fn if_free<R>(&self, work: impl FnOnce(&mut Listener) -> R) -> Option<R> {
        let mut listener = self.listener.take()?;
        let result = work(&mut listener);
        self.gap_at_us.store(listener.gap_at().map_or(NEVER, |at| self.micros(at)), Relaxed);
        self.listener.store(Some(listener));
        Some(result)
    }

    /// Not for the audio thread.
    pub fn wait_for(&self, mut work: impl FnMut(&mut Listener)) {
        while self.if_free(&mut work).is_none() {
            thread::sleep(Duration::from_micros(100));
        }
    }

    pub(super) fn pause(&self) -> Option<Pause> {
        Some(self.gap_at_us.load(Relaxed)).filter(|&at_us| at_us != NEVER).map(Pause)
    }

    pub(super) fn is_gap(&self, pause: Pause, now: Instant) -> bool {
        self.micros(now) >= pause.0
    }

    /// Publishes what the audio thread will, when it finds that `pause` has ended the sound. That is
    /// worked out on a copy, since a host that has only stalled carries on with the same sound.
    pub(super) fn publish_final_reading(&self, pause: Pause) -> Option<()> {
        let is_current = |own: &Listener| own.gap_at().map(|at| self.micros(at)) == Some(pause.0);
        let mut copy = self.if_free(|own| is_current(own).then(|| own.copy_analyzer()))???;
        copy.finish();
        self.if_free(|own| {
            if is_current(own) {
                own.publish_final(&copy);
            }
        })
    }

    fn micros(&self, instant: Instant) -> u64 {
        instant.saturating_duration_since(self.made).as_micros() as u64
    }
}
