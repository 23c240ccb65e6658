//! The input as a `Sound`, from the audio thread's newest snapshot.

use std::sync::Arc;
use std::time::Instant;

use triple_buffer::{Input, Output, triple_buffer};

use super::listener::Listener;
use super::overrides::Overrides;
use super::settings::Settings;
use super::shared_listener::{Pause, SharedListener};
use super::signals::Signals;
use super::snapshot::Snapshot;
use crate::analysis::{PastAnswer, Reading};
use crate::app::readouts::Summary;
use crate::sound::{Choices, Identity, InputId, ProjectPitch, Sound};
use crate::theory::HeardChord;

pub struct InputReader {
    /// These three are as of the last update.
    pub id: InputId,
    pub sound: Arc<Sound>,
    /// The one that sounds now.
    pub chord: Option<HeardChord>,
    signals: Arc<Signals>,
    listener: Arc<SharedListener>,
    snapshots: Output<Snapshot>,
    overrides: Overrides,
    to_listener: Input<Overrides>,
    /// The saved answer of the overrides, whole.
    restored: Sound,
    /// The last pause whose final reading was published.
    finished: Option<Pause>,
    /// The pause that followed the last block when the state was last saved.
    saved_in: Option<Pause>,
}

impl InputReader {
    pub fn new(signals: Arc<Signals>, now: Instant) -> (Self, Arc<SharedListener>) {
        let (to_reader, snapshots) = triple_buffer(&Snapshot::default());
        let (to_listener, overrides) = triple_buffer(&Overrides::default());
        let listener = Listener::new(signals.clone(), to_reader, overrides);
        let listener = Arc::new(SharedListener::new(listener, now));
        let reader = Self {
            id: InputId::default(),
            sound: Arc::default(),
            chord: None,
            signals,
            listener: listener.clone(),
            snapshots,
            overrides: Overrides::default(),
            to_listener,
            restored: Sound::default(),
            finished: None,
            saved_in: None,
        };
        (reader, listener)
    }

    /// Ends the last sound if the host has stopped calling.
    pub fn notice_pause(&mut self, settings: Settings, now: Instant) {
        if let Some(pause) = self.listener.pause().filter(|&pause| self.listener.is_gap(pause, now))
            && settings.is_listening()
            && self.finished != Some(pause)
        {
            self.finished = self.listener.publish_final_reading(pause).map(|()| pause);
        }
    }

    /// Saving again with nothing played must give the same answer.
    pub fn notice_pause_for_saving(&mut self, settings: Settings, now: Instant) {
        let pause = self.listener.pause();
        if self.saved_in != pause || !self.sound.heard.verdict.is_answer() {
            self.notice_pause(settings, now);
        }
        self.saved_in = pause;
    }

    /// Returns the answers that have been replaced since the last update, the oldest first.
    pub fn update(&mut self, settings: Settings, project: Option<ProjectPitch>) -> Vec<Sound> {
        self.overrides.project = project;
        let (mut snapshot, resets) = (*self.snapshots.read(), self.signals.resets());
        // A reset shows at once, though the audio thread may not run again for hours.
        if snapshot.resets != resets {
            snapshot.history.push(&snapshot.reading);
            let reading = Reading { method: snapshot.reading.method, ..Reading::default() };
            snapshot =
                Snapshot { reading, history: snapshot.history, resets, ..Snapshot::default() };
        }
        let numbers = (self.id.number..snapshot.history.total).rev();
        let past = numbers.zip(snapshot.history.answers());
        let mut past: Vec<_> =
            past.map(|(number, answer)| self.past_sound(number, answer)).collect();
        past.reverse();
        let (id, mut sound) = self.overrides.sound(&snapshot, settings.listen);
        (sound.timeline, sound.chords, sound.bars) = if id.is_restored {
            let Sound { timeline, chords, bars, .. } = self.restored.clone();
            (timeline, chords, bars)
        } else {
            let Snapshot { timeline, chords, bars, .. } = &snapshot;
            (timeline.segments().to_vec(), chords.spans().to_vec(), Some(Box::new(*bars)))
        };
        (self.id, self.chord) = (id, snapshot.chords.playing());
        self.set(sound);
        past
    }

    pub fn correct(&mut self, change: impl FnOnce(&mut Choices)) {
        let mut sound = Sound::clone(&self.sound);
        change(&mut sound.choices);
        sound.choices.key = sound.choices.key.filter(|_| sound.heard.verdict.is_answer());
        self.set(sound);
    }

    /// Resets the input, and lets `saved` stand in for it from the next update on.
    pub fn restore(&mut self, saved: Sound) {
        let resets = self.signals.reset();
        self.overrides.restored = saved.heard.verdict.is_answer().then_some((resets, saved.heard));
        self.restored = saved;
    }

    /// It also brings the host's readouts up to date, which a sleeping audio thread would not.
    fn set(&mut self, sound: Sound) {
        self.overrides.key = sound.choices.key.map(|key| (self.id, key));
        self.overrides.bpm = sound.choices.bpm;
        self.signals.readouts.set_track(Summary::of(&sound));
        // Written last, so that the audio thread has the last word on a summary that crossed its own.
        self.to_listener.write(self.overrides);
        self.sound = Arc::new(sound);
    }

    fn past_sound(&self, number: usize, answer: &PastAnswer) -> Sound {
        let key = self.overrides.key.filter(|(id, _)| id.number == number && !id.is_restored);
        Sound {
            identity: Identity::Input(InputId { number, ..InputId::default() }),
            heard: answer.reading(),
            choices: Choices { key: key.map(|key| key.1), bpm: self.overrides.bpm, kept_bpm: None },
            ..Sound::default()
        }
    }
}
