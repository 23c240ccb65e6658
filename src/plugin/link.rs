//! What crosses between the audio thread and the others, which the audio thread never waits for.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use atomic_float::{AtomicF32, AtomicF64};
use nice_plug_egui::RepaintNotifier;
use triple_buffer::{Input, Output, triple_buffer};

use super::meter::QUIETEST;
use crate::analysis::{Analyzer, ChordLog, History, Reading, Timeline};

/// A host that has run this much audio without applying an edit is not going to.
const PATIENCE_S: f64 = 0.25;

#[derive(Clone, Copy, Default)]
pub struct Snapshot {
    pub reading: Reading,
    pub timeline: Timeline,
    pub chords: ChordLog,
    pub history: History,
    /// Whether the reading comes from the saved project.
    pub restored: bool,
    pub stamp: Stamp,
}

#[derive(Clone, Copy, Default)]
pub struct Stamp {
    /// How many resets came before the snapshot.
    pub resets: u64,
    /// Whether audio has given an answer since the last of them.
    pub answered: bool,
}

impl Snapshot {
    pub fn of(analyzer: &Analyzer, mut stamp: Stamp) -> Self {
        let (reading, timeline, history) =
            (analyzer.reading(), *analyzer.timeline(), *analyzer.history());
        stamp.answered |= reading.verdict.is_answer();
        Self { reading, timeline, chords: *analyzer.chords(), history, restored: false, stamp }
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
}

pub fn reading_channel(signals: Arc<Signals>) -> (Publisher, Output<Snapshot>) {
    let (input, output) = triple_buffer(&Snapshot::default());
    (Publisher { input, signals, stamp: Stamp::default(), revision: None }, output)
}

/// The audio thread's end.
pub struct Publisher {
    input: Input<Snapshot>,
    signals: Arc<Signals>,
    stamp: Stamp,
    revision: Option<u64>,
}

impl Publisher {
    pub fn obey_reset(&mut self, analyzer: &mut Analyzer) {
        let resets = self.signals.resets();
        if resets != self.stamp.resets {
            self.stamp = Stamp { resets, answered: false };
            analyzer.clear();
        }
    }

    pub fn stamp(&self) -> Stamp {
        self.stamp
    }

    pub fn publish(&mut self, analyzer: &Analyzer) {
        if self.revision.replace(analyzer.revision()) == self.revision {
            return;
        }
        let snapshot = Snapshot::of(analyzer, self.stamp);
        self.stamp = snapshot.stamp;
        self.input.write(snapshot);
        self.signals.repaint.request_repaint();
    }

    /// The last one stands, since some hosts give none while they are stopped.
    pub fn publish_host_tempo(&self, bpm: Option<f64>) {
        if let Some(bpm) = bpm.filter(|bpm| (1.0..=1000.0).contains(bpm)).map(|bpm| bpm as f32)
            && self.signals.host_bpm.swap(bpm, Relaxed) != bpm
        {
            self.signals.repaint.request_repaint();
        }
    }

    pub fn publish_block(&self, peak: f32, length_s: f64) {
        let signals = &self.signals;
        // A race with `take_peak` can only show one peak twice, or a block late.
        if peak >= QUIETEST && peak > signals.peak.load(Relaxed) {
            signals.peak.store(peak, Relaxed);
            signals.repaint.request_repaint();
        }
        if signals.is_awaiting_edit() && signals.patience_s.fetch_sub(length_s, Relaxed) <= length_s
        {
            signals.repaint.request_repaint();
        }
    }
}
