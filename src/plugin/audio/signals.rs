//! Single numbers that any thread may read and write, the audio thread too.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use atomic_float::{AtomicF32, AtomicF64};
use nice_plug_egui::RepaintNotifier;

use super::meter::QUIETEST;

/// A host that has run this much audio without applying an edit is not going to.
const PATIENCE_S: f64 = 0.25;

// Relaxed throughout: each atomic is a number of its own, and guards no other memory.
#[derive(Default)]
pub struct Signals {
    resets: AtomicU64,
    peak: AtomicF32,
    /// These two are zero while they are unknown.
    host_bpm: AtomicF32,
    host_scale: AtomicF64,
    patience_s: AtomicF64,
    pub repaint: RepaintNotifier,
}

impl Signals {
    /// Safe on any thread. Returns the number of resets so far.
    pub fn reset(&self) -> u64 {
        let resets = self.resets.fetch_add(1, Relaxed) + 1;
        self.repaint.request_repaint();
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
        self.patience_s.store(PATIENCE_S, Relaxed);
    }

    pub fn is_awaiting_edit(&self) -> bool {
        self.patience_s.load(Relaxed) > 0.0
    }

    /// The last one stands, since some hosts give none while they are stopped.
    pub fn set_host_bpm(&self, bpm: Option<f64>) {
        if let Some(bpm) = bpm.filter(|bpm| (1.0..=1000.0).contains(bpm)).map(|bpm| bpm as f32)
            && self.host_bpm.swap(bpm, Relaxed) != bpm
        {
            self.repaint.request_repaint();
        }
    }

    pub fn note_block(&self, peak: f32, length_s: f64) {
        // A race with `take_peak` can only show one peak twice, or a block late.
        if peak >= QUIETEST && peak > self.peak.load(Relaxed) {
            self.peak.store(peak, Relaxed);
            self.repaint.request_repaint();
        }
        if self.is_awaiting_edit() && self.patience_s.fetch_sub(length_s, Relaxed) <= length_s {
            self.repaint.request_repaint();
        }
    }
}
