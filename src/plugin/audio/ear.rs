//! The audio thread's work: obey the controls, feed the Analyzer, publish.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_utils::atomic::AtomicCell;
use triple_buffer::{Input, Output};

use super::bar_keeper::BarKeeper;
use super::overrides::{Overrides, SoundId};
use super::pauses::Pauses;
use super::playhead::Playhead;
use super::signals::Signals;
use super::snapshot::Snapshot;
use super::song_place::SongPlace;
use crate::analysis::{Analyzer, Listen};
use crate::plugin::controls::Controls;

pub struct Ear {
    controls: Arc<Controls>,
    signals: Arc<Signals>,
    snapshots: Input<Snapshot>,
    overrides: Output<Overrides>,
    /// These three are as of the last snapshot.
    revision: Option<u64>,
    resets: u64,
    answered: bool,
    /// None until the first activation.
    analyzer: Option<Analyzer>,
    rate_hz: f64,
    /// Audio at a rate that cannot be analysed still passes through.
    rate_is_supported: bool,
    pauses: Pauses,
    playhead: Playhead,
    keeper: BarKeeper,
    /// Whether a reader has seen the sound's last answer, which Hold must then keep.
    is_foreseen: bool,
}

impl Ear {
    pub fn activate(&mut self, rate_hz: f64, is_offline: bool) {
        (self.rate_hz, self.pauses) = (rate_hz, Pauses::new(is_offline));
        self.rate_is_supported = match &mut self.analyzer {
            Some(analyzer) => analyzer.set_sample_rate(rate_hz).is_ok(),
            none => {
                *none = Analyzer::new(rate_hz, self.controls.method()).ok();
                none.is_some()
            }
        };
    }

    pub fn hear(
        &mut self,
        channels: &[impl AsRef<[f32]>],
        peak: f32,
        place: &SongPlace,
        now: Instant,
    ) {
        self.signals.set_host_bpm(place.bpm);
        let samples = channels.first().map_or(0, |channel| channel.as_ref().len());
        if samples == 0 {
            return;
        }
        let has_jumped = self.playhead.block(place.sample, samples);
        if self.pauses.block(now, place.sample, samples, self.rate_hz) {
            self.end_sound();
        }
        self.is_foreseen = false;
        let length_s = samples as f64 / self.rate_hz;
        self.signals.note_block(peak, length_s, place.sample.is_some());
        self.obey_reset();
        let Some(analyzer) = &mut self.analyzer else { return };
        if has_jumped {
            analyzer.lose_the_beat();
        }
        if !self.controls.is_listening() || !self.rate_is_supported {
            analyzer.skip(channels);
            return self.publish();
        }
        analyzer.set_method(self.controls.method());
        analyzer.set_listen(self.controls.listen());
        analyzer.process(channels);
        let has_news = self.revision != Some(analyzer.revision());
        if self.keeper.wait(length_s) || has_jumped || has_news {
            self.keeper.look(place, length_s, analyzer.chords_clock_s());
            self.publish();
        }
    }

    /// The host has stopped or jumped, and may send no silence.
    pub fn stop(&mut self) {
        self.pauses.forget();
        self.end_sound();
    }

    fn end_sound(&mut self) {
        let Some(analyzer) = &mut self.analyzer else { return };
        if std::mem::take(&mut self.is_foreseen) || self.controls.is_listening() {
            analyzer.finish();
        }
        analyzer.skip_gap();
        self.obey_reset();
        self.publish();
    }

    fn obey_reset(&mut self) {
        let resets = self.signals.resets();
        if let Some(analyzer) = self.analyzer.as_mut().filter(|_| resets != self.resets) {
            (self.resets, self.answered) = (resets, false);
            analyzer.clear();
        }
    }

    fn publish(&mut self) {
        let Some(analyzer) = &self.analyzer else { return };
        let has_news = self.revision.replace(analyzer.revision()) != self.revision;
        if has_news {
            let snapshot = Snapshot::of(analyzer, self.keeper.bars, self.resets, self.answered);
            self.answered = snapshot.answered;
            self.snapshots.write(snapshot);
            self.signals.announce();
        }
        if self.overrides.update() || has_news {
            let past_answers = analyzer.history().total;
            let live = SoundId { resets: self.resets, past_answers, is_restored: false };
            let a_new_sample = self.controls.listen() == Listen::PerSample;
            let summary = self.overrides.read().summary(
                &analyzer.reading(),
                live,
                self.answered,
                a_new_sample,
            );
            self.signals.readouts.set_track(summary);
        }
    }
}

/// The wait that follows the last block, known by the time at which it becomes a gap.
#[derive(Clone, Copy, PartialEq)]
pub struct Pause(u64);

/// Whoever takes the ear out has it alone, and the audio thread never waits for it.
///
/// A host that has gone to sleep leaves nobody to end the last sound. So once in each pause, a
/// reader takes the ear for as long as a copy takes. A block that arrives just then goes unheard.
pub struct SharedEar {
    ear: AtomicCell<Option<Box<Ear>>>,
    made: Instant,
    /// [`Pauses::gap_at`], from `made`. Relaxed: a hint, which is checked with the ear in hand.
    gap_at_us: AtomicU64,
}

const _: () = assert!(AtomicCell::<Option<Box<Ear>>>::is_lock_free());
const NEVER: u64 = u64::MAX;

impl SharedEar {
    pub fn new(
        controls: Arc<Controls>,
        signals: Arc<Signals>,
        snapshots: Input<Snapshot>,
        overrides: Output<Overrides>,
    ) -> Self {
        let ear = Ear {
            controls,
            signals,
            snapshots,
            overrides,
            revision: None,
            resets: 0,
            answered: false,
            analyzer: None,
            rate_hz: 0.0,
            rate_is_supported: false,
            pauses: Pauses::default(),
            playhead: Playhead::default(),
            keeper: BarKeeper::default(),
            is_foreseen: false,
        };
        Self { ear: Some(Box::new(ear)).into(), made: Instant::now(), gap_at_us: NEVER.into() }
    }

    pub fn if_free<R>(&self, work: impl FnOnce(&mut Ear) -> R) -> Option<R> {
        let mut ear = self.ear.take()?;
        let result = work(&mut ear);
        self.gap_at_us.store(ear.pauses.gap_at().map_or(NEVER, |at| self.micros(at)), Relaxed);
        self.ear.store(Some(ear));
        Some(result)
    }

    /// Not for the audio thread.
    pub fn wait_for(&self, mut work: impl FnMut(&mut Ear)) {
        while self.if_free(&mut work).is_none() {
            thread::sleep(Duration::from_micros(100));
        }
    }

    pub fn pause(&self) -> Option<Pause> {
        Some(self.gap_at_us.load(Relaxed)).filter(|&at_us| at_us != NEVER).map(Pause)
    }

    pub fn is_gap(&self, pause: Pause) -> bool {
        self.micros(Instant::now()) >= pause.0
    }

    /// Publishes what the audio thread will, when it finds that `pause` has ended the sound. That is
    /// worked out on a copy, since a host that has only stalled carries on with the same sound.
    pub fn foresee(&self, pause: Pause) -> Option<()> {
        let is_current = |ear: &Ear| ear.pauses.gap_at().map(|at| self.micros(at)) == Some(pause.0);
        let mut copy =
            self.if_free(|ear| Some(ear.analyzer.as_ref().filter(|_| is_current(ear))?.copy()))??;
        copy.finish();
        self.if_free(|ear| {
            if is_current(ear) {
                (ear.is_foreseen, ear.revision) = (true, None);
                ear.snapshots.write(Snapshot::of(&copy, ear.keeper.bars, ear.resets, ear.answered));
            }
        })
    }

    fn micros(&self, instant: Instant) -> u64 {
        instant.saturating_duration_since(self.made).as_micros() as u64
    }
}
