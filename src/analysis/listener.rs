//! Splits the audio into sounds and gaps, and decides when an answer is due.

use super::gate::{Gate, first_sound};
use super::input::Stereo;
use super::methods::Methods;
use super::tracker::Tracker;
use super::{Listen, Method};

/// Answers are due at fixed places in the audio, so that block size cannot matter.
pub const TICK_S: f64 = 0.25;

#[derive(Clone)]
pub struct Listener {
    rate_hz: f64,
    pub methods: Methods,
    gate: Gate,
    samples_since_tick: usize,
    sound_samples_since_tick: usize,
    pub tracker: Tracker,
}

impl Listener {
    pub fn new(rate_hz: f64, method: Method) -> Self {
        Self {
            rate_hz,
            methods: Methods::new(rate_hz, method),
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
        self.methods.set_sample_rate(rate_hz);
    }

    pub fn set_method(&mut self, method: Method) {
        if method != self.methods.selected {
            self.methods.selected = method;
            self.clear();
        }
    }

    pub fn set_listen(&mut self, listen: Listen) {
        self.tracker.set_listen(listen, &mut self.methods);
    }

    pub fn interrupt(&mut self) {
        self.methods.interrupt();
    }

    pub fn lose_the_beat(&mut self) {
        self.methods.tempo.break_off();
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
        self.lose_the_beat();
    }

    pub fn finish_file(&mut self, length_s: f64) {
        self.finish();
        if self.methods.selected == Method::Learned {
            self.methods.tempo.weigh_length(length_s as f32);
            self.tracker.show_tempo(self.methods.tempo.tempo());
        }
    }

    pub fn hear(&mut self, mut audio: Stereo<'_>) {
        while audio.len() > 0 {
            audio = if self.gate.in_gap() { self.hear_gap(audio) } else { self.hear_sound(audio) };
        }
        if self.methods.selected == Method::Classic {
            self.tracker.show_exactly(&mut self.methods.classic);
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
        self.methods.push_gap(silence);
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
        self.methods.push(sound);
        self.sound_samples_since_tick += self.gate.hear(sound);
        self.samples_since_tick += sound.len();
        if self.gate.in_gap() {
            self.end_sound();
        } else if self.samples_since_tick == tick_samples {
            self.restart_tick();
            self.tracker.tick(&mut self.methods);
        }
        rest
    }

    fn end_sound(&mut self) {
        self.restart_tick();
        self.methods.flush();
        self.tracker.settle(&mut self.methods);
    }

    fn start_afresh(&mut self) {
        self.restart_tick();
        self.methods.clear_sums();
        self.tracker.start_afresh(self.methods.selected);
    }

    fn restart_tick(&mut self) {
        self.tracker.add_sound(self.sound_samples_since_tick as f64 / self.rate_hz);
        (self.samples_since_tick, self.sound_samples_since_tick) = (0, 0);
    }
}
