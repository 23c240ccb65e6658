//! Single numbers that any thread may read and write, the audio thread too.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use atomic_float::{AtomicF32, AtomicF64};

use super::meter::QUIETEST;
use crate::app::readouts::{LatestSummary, Summary};

/// A host that has run this much audio without applying an edit is not going to.
const EDIT_TIMEOUT_S: f64 = 0.25;
/// A song that plays this long with nothing on our track suggests that we are in the wrong place.
const LONGEST_SILENT_ROLL_S: f64 = 3.0;

/// Asks the window, if there is one, for a tick. The audio thread calls it too.
#[derive(Clone, Default)]
pub struct Wake(pub Option<Arc<dyn Fn() + Send + Sync>>);

impl Wake {
    pub fn call(&self) {
        if let Some(wake) = &self.0 {
            wake();
        }
    }
}

// Relaxed throughout: each atomic is a number of its own, and guards no other memory.
#[derive(Default)]
pub struct Signals {
    resets: AtomicU64,
    peak: AtomicF32,
    /// These two are zero while they are unknown.
    host_bpm: AtomicF32,
    host_scale: AtomicF64,
    edit_wait_s: AtomicF64,
    /// How long the transport has rolled since the last sound or reset.
    silent_roll_s: AtomicF64,
    /// Whether the editor draws at a pace of its own, and needs no word of each change.
    is_animating: AtomicBool,
    is_offline: AtomicBool,
    pub readouts: Arc<LatestSummary>,
    pub wake: Wake,
}

impl Signals {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self { wake: Wake(Some(Arc::new(wake))), ..Self::default() }
    }

    /// Safe on any thread. Returns the number of resets so far.
    pub fn reset(&self) -> u64 {
        let resets = self.resets.fetch_add(1, Relaxed) + 1;
        self.silent_roll_s.store(0.0, Relaxed);
        self.readouts.set_track(Summary::default());
        self.wake.call();
        resets
    }

    pub fn resets(&self) -> u64 {
        self.resets.load(Relaxed)
    }

    /// The largest sample since this was last asked.
    pub fn take_peak(&self) -> f32 {
        self.peak.swap(0.0, Relaxed)
    }

    pub fn host_bpm(&self) -> Option<f32> {
        Some(self.host_bpm.load(Relaxed)).filter(|&bpm| bpm > 0.0)
    }

    pub fn set_host_scale(&self, scale: f64) {
        self.host_scale.store(scale, Relaxed);
    }

    pub fn host_scale(&self) -> Option<f64> {
        Some(self.host_scale.load(Relaxed)).filter(|&scale| scale > 0.0)
    }

    /// Starts the time that the host has to apply an edit, which passes only while audio runs.
    pub fn await_edit(&self) {
        self.edit_wait_s.store(EDIT_TIMEOUT_S, Relaxed);
    }

    pub fn is_awaiting_edit(&self) -> bool {
        self.edit_wait_s.load(Relaxed) > 0.0
    }

    /// The last one stands, since some hosts give none while they are stopped.
    pub fn set_host_bpm(&self, bpm: Option<f32>) {
        if let Some(bpm) = bpm
            && self.host_bpm.load(Relaxed) != bpm
        {
            self.host_bpm.store(bpm, Relaxed);
            self.wake.call();
        }
    }

    pub fn set_offline(&self, is_offline: bool) {
        self.is_offline.store(is_offline, Relaxed);
    }

    pub fn is_offline(&self) -> bool {
        self.is_offline.load(Relaxed)
    }

    pub fn has_rolled_in_silence(&self) -> bool {
        self.silent_roll_s.load(Relaxed) >= LONGEST_SILENT_ROLL_S
    }

    /// An editor that stops must draw once more, for news that came as it did so.
    pub fn set_animating(&self, is_animating: bool) -> bool {
        self.is_animating.swap(is_animating, Relaxed)
    }

    /// The audio thread has something new to show.
    pub fn announce(&self) {
        if !self.is_animating.load(Relaxed) {
            self.wake.call();
        }
    }

    pub fn note_block(&self, peak: f32, length_s: f64, is_rolling: bool) {
        if peak >= QUIETEST {
            self.silent_roll_s.store(0.0, Relaxed);
            self.readouts.note_sound(length_s as f32);
        } else if is_rolling && !self.has_rolled_in_silence() {
            let rolled_s = self.silent_roll_s.fetch_add(length_s, Relaxed) + length_s;
            if rolled_s >= LONGEST_SILENT_ROLL_S {
                self.announce();
            }
        }
        // A race with `take_peak` can only show one peak twice, or a block late.
        if peak >= QUIETEST && peak > self.peak.load(Relaxed) {
            self.peak.store(peak, Relaxed);
            self.announce();
        }
        if self.is_awaiting_edit() && self.edit_wait_s.fetch_sub(length_s, Relaxed) <= length_s {
            self.wake.call();
        }
    }
}
