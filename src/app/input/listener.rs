//! The audio thread's work: obey the settings, feed the Analyzer, publish.

use std::sync::Arc;
use std::time::Instant;

use triple_buffer::{Input, Output};

use super::bar_tracker::BarTracker;
use super::overrides::Overrides;
use super::pauses::Pauses;
use super::playhead::Playhead;
use super::settings::Settings;
use super::signals::Signals;
use super::snapshot::Snapshot;
use super::song_place::SongPlace;
use super::transposition_watch::{Moved, TranspositionWatch};
use crate::analysis::{Analyzer, Listen, Method, Reading};
use crate::app::readouts::Summary;
use crate::audition::HostTime;

pub struct Listener {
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
    tracker: BarTracker,
    watch: TranspositionWatch,
    /// With the number of the sound that it began. It knows the whole region, so it stands in for the
    /// Analyzer's answer while that region plays.
    moved: Option<(usize, Moved)>,
    is_standing_in: bool,
    /// Whether a reader has seen the sound's last answer, which Hold must then keep.
    is_final_published: bool,
}

impl Listener {
    pub(super) fn new(
        signals: Arc<Signals>,
        snapshots: Input<Snapshot>,
        overrides: Output<Overrides>,
    ) -> Self {
        Self {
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
            tracker: BarTracker::default(),
            watch: TranspositionWatch::new(),
            moved: None,
            is_standing_in: false,
            is_final_published: false,
        }
    }

    pub fn activate(&mut self, rate_hz: f64, is_offline: bool, method: Method) {
        (self.rate_hz, self.pauses) = (rate_hz, Pauses::new(is_offline));
        self.rate_is_supported = match &mut self.analyzer {
            Some(analyzer) => analyzer.set_sample_rate(rate_hz).is_ok(),
            none => {
                *none = Analyzer::new(rate_hz, method).ok();
                none.is_some()
            }
        };
    }

    pub fn process(
        &mut self,
        channels: &[impl AsRef<[f32]>],
        peak: f32,
        place: &SongPlace,
        settings: Settings,
        now: Instant,
    ) -> HostTime {
        self.signals.set_host_bpm(place.bpm);
        self.hear(channels, peak, place, settings, now);
        self.tracker.host_time(place)
    }

    fn hear(
        &mut self,
        channels: &[impl AsRef<[f32]>],
        peak: f32,
        place: &SongPlace,
        settings: Settings,
        now: Instant,
    ) {
        let samples = channels.first().map_or(0, |channel| channel.as_ref().len());
        if samples == 0 {
            return;
        }
        let has_jumped = self.playhead.block(place.sample, samples);
        if self.pauses.block(now, place.sample, samples, self.rate_hz) {
            self.end_sound(settings);
        }
        self.is_final_published = false;
        let length_s = samples as f64 / self.rate_hz;
        self.signals.note_block(peak, length_s, place.sample.is_some());
        self.apply_reset();
        self.watch.pass_time(length_s, has_jumped);
        let has_looked = self.tracker.follow(place, length_s, has_jumped);
        let Some(analyzer) = &mut self.analyzer else { return };
        if has_jumped {
            analyzer.reset_beat_phase();
        }
        if !settings.is_listening() || !self.rate_is_supported {
            analyzer.skip(channels);
            return self.publish(settings.listen);
        }
        analyzer.set_method(settings.method);
        analyzer.set_listen(settings.listen);
        analyzer.process(channels);
        self.watch_for_a_transposition(place, settings.listen);
        let Some(analyzer) = &self.analyzer else { return };
        if has_looked || self.revision != Some(analyzer.revision()) {
            self.tracker.add_anchor(place, length_s, analyzer.chords_clock_s());
            self.publish(settings.listen);
        }
    }

    fn watch_for_a_transposition(&mut self, place: &SongPlace, listen: Listen) {
        let Some(pitches) = self.analyzer.as_mut().and_then(Analyzer::take_pitches) else { return };
        let Some(analyzer) = &self.analyzer else { return };
        let (reading, overrides) = (self.reading(analyzer), *self.overrides.output_buffer());
        let advice = |reading| {
            let (_, sound) =
                overrides.sound(&Snapshot { reading, ..self.snapshot(analyzer) }, listen);
            let step = sound.in_use().transposition(overrides.project?)?;
            Some((100 * step.semitones + step.cents) as f32)
        };
        let (song_s, advised) = (
            place.sample.map(|sample| sample as f64 / self.rate_hz),
            self.watch.suspect().and_then(advice),
        );
        let moved = self.watch.hear(&pitches, song_s, reading, advised);
        if let Some((analyzer, moved)) = self.analyzer.as_mut().zip(moved) {
            analyzer.clear_as_of(moved.before);
            (self.moved, self.is_standing_in) = (Some((analyzer.history().total, moved)), true);
        }
        self.is_standing_in &= !self.watch.hears_new_music();
    }

    fn moved(&self, analyzer: &Analyzer) -> Option<Moved> {
        let is_this_sound = |moved: &(usize, Moved)| {
            moved.0 == analyzer.history().total && moved.1.after.method == analyzer.reading().method
        };
        self.moved.filter(is_this_sound).map(|moved| moved.1)
    }

    fn reading(&self, analyzer: &Analyzer) -> Reading {
        let Reading { tempo, heard_s, .. } = analyzer.reading();
        let moved = self.moved(analyzer).filter(|_| self.is_standing_in);
        // The region may have been stretched as well.
        moved.map_or(analyzer.reading(), |moved| Reading { tempo, heard_s, ..moved.after })
    }

    fn snapshot(&self, analyzer: &Analyzer) -> Snapshot {
        let moved_by = self.moved(analyzer).map(|moved| moved.semitones);
        let own = Snapshot::of(analyzer, self.tracker.bars, self.resets, self.answered);
        Snapshot { reading: self.reading(analyzer), moved_by, ..own }
    }

    /// The host has stopped or jumped, and may send no silence.
    pub fn stop(&mut self, settings: Settings) {
        self.pauses.forget();
        self.end_sound(settings);
    }

    fn end_sound(&mut self, settings: Settings) {
        let Some(analyzer) = &mut self.analyzer else { return };
        if std::mem::take(&mut self.is_final_published) || settings.is_listening() {
            analyzer.finish();
        }
        analyzer.skip_gap();
        self.watch.end_sound();
        self.apply_reset();
        self.publish(settings.listen);
    }

    fn apply_reset(&mut self) {
        let resets = self.signals.resets();
        if let Some(analyzer) = self.analyzer.as_mut().filter(|_| resets != self.resets) {
            (self.resets, self.answered, self.moved) = (resets, false, None);
            analyzer.clear();
            self.watch.clear();
        }
    }

    fn publish(&mut self, listen: Listen) {
        let Some(analyzer) = &self.analyzer else { return };
        let has_news = self.revision.replace(analyzer.revision()) != self.revision;
        if !self.overrides.update() && !has_news {
            return;
        }
        let snapshot = self.snapshot(analyzer);
        let (_, sound) = self.overrides.read().sound(&snapshot, listen);
        self.signals.readouts.set_track(Summary::of(&sound));
        if has_news {
            self.answered = snapshot.answered;
            self.snapshots.write(snapshot);
            self.signals.announce();
        }
    }

    /// When the wait for the next block becomes a gap.
    pub(super) fn gap_at(&self) -> Option<Instant> {
        self.pauses.gap_at()
    }

    pub(super) fn copy_analyzer(&self) -> Option<Analyzer> {
        Some(self.analyzer.as_ref()?.copy())
    }

    /// `finished` is a copy whose sound has been ended.
    pub(super) fn publish_final(&mut self, finished: &Analyzer) {
        (self.is_final_published, self.revision) = (true, None);
        self.snapshots.write(self.snapshot(finished));
    }
}
