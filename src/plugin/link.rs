//! All that crosses between the audio thread and the others. The audio thread never waits.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use atomic_float::AtomicF32;
use nice_plug::params::persist::PersistentField;
use nice_plug_egui::RepaintNotifier;
use triple_buffer::{Input, Output, triple_buffer};

use super::meter::QUIETEST;
use super::saved_analysis::SavedAnalysis;
use super::session::lock;
use crate::analysis::{Analyzer, History, Reading, Timeline};

#[derive(Clone, Copy, Default)]
pub struct Snapshot {
    pub reading: Reading,
    pub timeline: Timeline,
    pub history: History,
    /// Whether the reading comes from the saved project.
    pub restored: bool,
    /// How many resets came before it.
    resets: u64,
    /// Whether audio has given an answer since the last of them.
    answered: bool,
}

// Relaxed throughout: each atomic is a number of its own, and guards no other memory.
#[derive(Default)]
pub struct Signals {
    resets: AtomicU64,
    peak: AtomicF32,
    pub repaint: RepaintNotifier,
}

impl Signals {
    /// Safe on any thread. Returns the number of resets so far.
    pub fn reset(&self) -> u64 {
        let resets = self.resets.fetch_add(1, Relaxed) + 1;
        self.repaint.request_repaint();
        resets
    }

    /// The largest sample since this was last asked.
    pub fn take_peak(&self) -> f32 {
        self.peak.swap(0.0, Relaxed)
    }
}

pub fn reading_channel() -> (Publisher, Answers) {
    let (input, output) = triple_buffer(&Snapshot::default());
    let signals = Arc::new(Signals::default());
    let publisher =
        Publisher { input, signals: signals.clone(), resets: 0, answered: false, revision: None };
    (publisher, Answers { signals, consumer: Mutex::new(Consumer { output, restored: None }) })
}

/// The audio thread's end.
pub struct Publisher {
    input: Input<Snapshot>,
    signals: Arc<Signals>,
    resets: u64,
    answered: bool,
    revision: Option<u64>,
}

impl Publisher {
    pub fn obey_reset(&mut self, analyzer: &mut Analyzer) {
        let resets = self.signals.resets.load(Relaxed);
        if resets != self.resets {
            (self.resets, self.answered) = (resets, false);
            analyzer.clear();
        }
    }

    pub fn publish(&mut self, analyzer: &Analyzer) {
        if self.revision.replace(analyzer.revision()) == self.revision {
            return;
        }
        let (reading, timeline, history) =
            (analyzer.reading(), *analyzer.timeline(), *analyzer.history());
        self.answered |= reading.verdict.is_answer();
        let Self { resets, answered, .. } = *self;
        self.input.write(Snapshot {
            reading,
            timeline,
            history,
            restored: false,
            resets,
            answered,
        });
        self.signals.repaint.request_repaint();
    }

    pub fn publish_peak(&self, peak: f32) {
        // A race with `take_peak` can only show one peak twice, or a block late.
        if peak >= QUIETEST && peak > self.signals.peak.load(Relaxed) {
            self.signals.peak.store(peak, Relaxed);
            self.signals.repaint.request_repaint();
        }
    }
}

/// The end that the editor and the state saver share.
pub struct Answers {
    pub signals: Arc<Signals>,
    consumer: Mutex<Consumer>,
}

struct Consumer {
    output: Output<Snapshot>,
    /// A saved answer, with the number of resets that it holds for.
    restored: Option<(u64, Reading)>,
}

impl Answers {
    pub fn current(&self) -> Snapshot {
        let mut consumer = lock(&self.consumer);
        let mut snapshot = *consumer.output.read();
        let resets = self.signals.resets.load(Relaxed);
        // A reset shows at once, though the audio thread may not run again for hours.
        if snapshot.resets != resets {
            snapshot.history.push(&snapshot.reading);
            let reading = Reading { method: snapshot.reading.method, ..Reading::default() };
            snapshot = Snapshot { reading, history: snapshot.history, ..Snapshot::default() };
        }
        match consumer.restored {
            Some((at, reading)) if at == resets && !snapshot.answered => {
                Snapshot { reading, restored: true, ..snapshot }
            }
            _ => snapshot,
        }
    }
}

impl PersistentField<'_, SavedAnalysis> for Answers {
    fn set(&self, saved: SavedAnalysis) {
        if let Some(reading) = saved.reading() {
            let mut consumer = lock(&self.consumer);
            let resets = self.signals.reset();
            consumer.restored = reading.verdict.is_answer().then_some((resets, reading));
        }
    }

    fn map<F: Fn(&SavedAnalysis) -> R, R>(&self, read: F) -> R {
        read(&SavedAnalysis::of(&self.current().reading))
    }
}
