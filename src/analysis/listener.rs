//! Routes audio to the selected engine, and decides when to ask it for an answer.

use super::classic::Classic;
use super::engine::Engine;
use super::gate::{Gate, first_sound};
use super::input::Stereo;
use super::learned::Learned;
use super::tracker::Tracker;
use super::{Listen, Method};

/// Answers are due at fixed places in the audio, so that block size cannot matter.
pub const TICK_S: f64 = 0.25;

#[derive(Clone)]
struct Engines {
    method: Method,
    learned: Learned,
    classic: Classic,
}

impl Engines {
    fn selected(&mut self) -> &mut dyn Engine {
        match self.method {
            Method::Learned => &mut self.learned,
            Method::Classic => &mut self.classic,
        }
    }
}

#[derive(Clone)]
pub struct Listener {
    rate_hz: f64,
    engines: Engines,
    gate: Gate,
    samples_since_tick: usize,
    sound_samples_since_tick: usize,
    pub tracker: Tracker,
}

impl Listener {
    pub fn new(rate_hz: f64, method: Method) -> Self {
        let (learned, classic) = (Learned::new(rate_hz), Classic::new(rate_hz));
        Self {
            rate_hz,
            engines: Engines { method, learned, classic },
            gate: Gate::new(rate_hz),
            samples_since_tick: 0,
            sound_samples_since_tick: 0,
            tracker: Tracker::new(method),
        }
    }

    pub fn set_sample_rate(&mut self, rate_hz: f64) {
        if rate_hz == self.rate_hz {
            return self.interrupt();
        }
        self.restart_tick();
        self.rate_hz = rate_hz;
        self.gate.set_sample_rate(rate_hz);
        self.engines.learned.set_sample_rate(rate_hz);
        self.engines.classic.set_sample_rate(rate_hz);
    }

    pub fn set_method(&mut self, method: Method) {
        if method != self.engines.method {
            self.engines.method = method;
            self.clear();
        }
    }

    pub fn set_listen(&mut self, listen: Listen) {
        self.engines.learned.set_tuning_follows(listen == Listen::Follow);
        self.tracker.set_listen(listen, self.engines.selected());
    }

    pub fn interrupt(&mut self) {
        self.engines.selected().drop_frame();
    }

    pub fn clear(&mut self) {
        self.skip_gap();
        self.start_afresh();
    }

    pub fn finish(&mut self) {
        if !self.gate.in_gap() {
            self.gate.close();
            self.end_sound();
        }
    }

    pub fn hear(&mut self, mut audio: Stereo<'_>) {
        while audio.len() > 0 {
            audio = if self.gate.in_gap() { self.hear_gap(audio) } else { self.hear_sound(audio) };
        }
        if self.engines.method == Method::Classic {
            self.tracker.show_exactly(&mut self.engines.classic);
        }
    }

    pub fn skip(&mut self, mut audio: Stereo<'_>) {
        self.interrupt();
        while audio.len() > 0 && !self.gate.in_gap() {
            let (now, later) = audio.split_at(self.gate.samples_to_gap().min(audio.len()));
            self.gate.hear(now);
            audio = later;
        }
    }

    pub fn skip_gap(&mut self) {
        self.interrupt();
        self.gate.close();
    }

    /// Takes audio up to the first sound, and returns the rest.
    fn hear_gap<'a>(&mut self, audio: Stereo<'a>) -> Stereo<'a> {
        let (silence, rest) = audio.split_at(first_sound(audio).unwrap_or(audio.len()));
        self.engines.selected().push_gap(silence);
        if silence.len() > 0 {
            self.tracker.hear_silence();
        }
        if rest.len() > 0 {
            if self.tracker.listen() == Listen::PerSample {
                self.start_afresh();
            }
            self.gate.open();
        }
        rest
    }

    /// Takes audio up to the next tick or gap, and returns the rest.
    fn hear_sound<'a>(&mut self, audio: Stereo<'a>) -> Stereo<'a> {
        let tick_samples = (TICK_S * self.rate_hz) as usize;
        let room = self.gate.samples_to_gap().min(tick_samples - self.samples_since_tick);
        let (sound, rest) = audio.split_at(room.min(audio.len()));
        self.engines.selected().push(sound);
        self.sound_samples_since_tick += self.gate.hear(sound);
        self.samples_since_tick += sound.len();
        if self.gate.in_gap() {
            self.end_sound();
        } else if self.samples_since_tick == tick_samples {
            self.restart_tick();
            self.tracker.tick(self.engines.selected());
        }
        rest
    }

    fn end_sound(&mut self) {
        self.restart_tick();
        self.engines.selected().flush();
        self.tracker.settle(self.engines.selected());
    }

    fn start_afresh(&mut self) {
        self.restart_tick();
        self.engines.selected().clear_sums();
        self.tracker.start_afresh(self.engines.method);
    }

    fn restart_tick(&mut self) {
        self.tracker.add_sound(self.sound_samples_since_tick as f64 / self.rate_hz);
        (self.samples_since_tick, self.sound_samples_since_tick) = (0, 0);
    }
}
