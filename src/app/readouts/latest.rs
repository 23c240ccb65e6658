//! The present answer in use, which any thread may read without a lock.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use atomic_float::AtomicF32;

use super::parameter::Readout;
use super::summary::Summary;

const NO_FILE: u64 = u64::MAX;
/// Any window in sight draws its meter many times while the track sounds for this long.
const LONGEST_UNDRAWN_S: f32 = 1.5;
const UNSENT: u32 = u32::MAX;

// Relaxed throughout: each atomic is a whole answer or a number of its own.
pub struct LatestSummary {
    track: AtomicU64,
    file: AtomicU64,
    undrawn_s: AtomicF32,
}

impl Default for LatestSummary {
    fn default() -> Self {
        let track = Summary::default().to_bits().into();
        Self { track, file: NO_FILE.into(), undrawn_s: 0.0.into() }
    }
}

impl LatestSummary {
    pub fn set_track(&self, summary: Summary) {
        self.track.store(summary.to_bits(), Relaxed);
    }

    /// A file stands in for the track while the window shows it. Each frame says so again.
    pub fn set_file(&self, summary: Option<Summary>) {
        self.undrawn_s.store(0.0, Relaxed);
        self.file.store(summary.map_or(NO_FILE, Summary::to_bits), Relaxed);
    }

    /// A host may hide the window without a word, and Windows then gives it no frame to notice that in.
    pub fn note_sound(&self, length_s: f32) {
        if self.file.load(Relaxed) != NO_FILE
            && self.undrawn_s.fetch_add(length_s, Relaxed) > LONGEST_UNDRAWN_S
        {
            self.set_file(None);
        }
    }

    pub fn get(&self) -> Summary {
        let file = self.file.load(Relaxed);
        Summary::from_bits(if file == NO_FILE { self.track.load(Relaxed) } else { file })
    }
}

/// Knows what a host has been told.
pub struct ReadoutSender {
    latest: Arc<LatestSummary>,
    sent: [AtomicU32; Readout::ALL.len()],
    /// The summary that all of those are from, which spares nearly every block a closer look.
    settled: AtomicU64,
}

impl ReadoutSender {
    pub fn new(latest: Arc<LatestSummary>) -> Self {
        Self { latest, sent: Readout::ALL.map(|_| UNSENT.into()), settled: u64::MAX.into() }
    }

    pub fn step(&self, readout: Readout) -> u16 {
        readout.step_in(self.latest.get())
    }

    /// For a host that has started afresh, or has tried to set one.
    pub fn send_all_again(&self) {
        self.sent.iter().for_each(|sent| sent.store(UNSENT, Relaxed));
        self.settled.store(u64::MAX, Relaxed);
    }

    /// `send` returns whether the host took it. Safe on the audio thread.
    pub fn send_changes(&self, mut send: impl FnMut(Readout, u16) -> bool) {
        let summary = self.latest.get();
        if self.settled.load(Relaxed) == summary.to_bits() {
            return;
        }
        self.settled.store(summary.to_bits(), Relaxed);
        for (readout, sent) in Readout::ALL.into_iter().zip(&self.sent) {
            let step = readout.step_in(summary);
            if sent.load(Relaxed) == u32::from(step) || send(readout, step) {
                sent.store(step.into(), Relaxed);
            } else {
                self.settled.store(u64::MAX, Relaxed);
            }
        }
    }
}
