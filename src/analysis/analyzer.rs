//! Splits the audio into sounds and gaps, and decides when an answer is due.

use super::classic::Classic;
use super::estimator::Estimator;
use super::learned::Learned;
use super::report::reporter::Reporter;
use super::signal::gate::{Gate, first_sound};
use super::signal::input::{Input, Stereo};
use super::{ChordLog, History, Listen, Method, Reading, Timeline, UnsupportedRate};

/// Answers are due at fixed places in the audio, so that block size cannot matter.
const TICK_S: f64 = 0.25;

/// Finds the key, tempo and chords of a stream of audio.
///
/// Only [`new`](Self::new) and [`set_sample_rate`](Self::set_sample_rate) allocate. Everything
/// else is safe on an audio thread, and the answer does not depend on the size of the blocks.
pub struct Analyzer {
    rate_hz: f64,
    input: Input,
    gate: Gate,
    estimator: Box<dyn Estimator>,
    /// The other method, which is ready so that a change allocates nothing.
    spare: Box<dyn Estimator>,
    reporter: Reporter,
    samples_since_tick: usize,
    sound_samples_since_tick: usize,
}

impl Analyzer {
    /// An analyzer that listens to the whole of its input.
    pub fn new(rate_hz: f64, method: Method) -> Result<Self, UnsupportedRate> {
        Self::with_live_tempo(rate_hz, method, true)
    }

    /// Without a live tempo, there is none before [`finish_file`](Self::finish_file).
    pub(crate) fn with_live_tempo(
        rate_hz: f64,
        method: Method,
        is_live: bool,
    ) -> Result<Self, UnsupportedRate> {
        UnsupportedRate::check(rate_hz)?;
        let mut analyzer = Self {
            rate_hz,
            input: Input::new(),
            gate: Gate::new(rate_hz),
            estimator: Box::new(Learned::new(rate_hz, is_live)),
            spare: Box::new(Classic::new(rate_hz)),
            reporter: Reporter::default(),
            samples_since_tick: 0,
            sound_samples_since_tick: 0,
        };
        analyzer.set_method(method);
        Ok(analyzer)
    }

    /// Keeps the answer, and drops only the half-filled frame.
    pub fn set_sample_rate(&mut self, rate_hz: f64) -> Result<(), UnsupportedRate> {
        UnsupportedRate::check(rate_hz)?;
        if rate_hz != self.rate_hz {
            self.restart_tick();
            self.rate_hz = rate_hz;
            self.gate.set_sample_rate(rate_hz);
            self.estimator.set_sample_rate(rate_hz);
            self.spare.set_sample_rate(rate_hz);
        }
        self.interrupt();
        Ok(())
    }

    /// A change of method starts afresh.
    pub fn set_method(&mut self, method: Method) {
        if method != self.reporter.reading.method {
            self.clear();
            std::mem::swap(&mut self.estimator, &mut self.spare);
            self.reporter.reading.method = method;
            self.set_listen(self.reporter.listen);
        }
    }

    /// A change of mode keeps what has been heard.
    pub fn set_listen(&mut self, listen: Listen) {
        self.reporter.set_listen(listen, &mut *self.estimator);
    }

    /// Takes the next block: a slice for each channel, read up to the length of the shortest.
    ///
    /// Samples that are NaN, infinite, above +40 dBFS or denormal count as zero.
    pub fn process(&mut self, channels: &[impl AsRef<[f32]>]) {
        self.input.read(channels, |audio| self.hear(audio));
    }

    /// Takes a block that must not change the answer. Only a gap of silence in it is noticed.
    pub fn skip(&mut self, channels: &[impl AsRef<[f32]>]) {
        self.input.read(channels, |mut audio| {
            self.interrupt();
            while audio.len() > 0 && !self.gate.in_gap() {
                let (now, later) = audio.split_at(self.gate.samples_to_gap().min(audio.len()));
                self.gate.hear(now);
                audio = later;
            }
        });
    }

    /// As [`skip`](Self::skip) does with a gap of silence.
    pub fn skip_gap(&mut self) {
        self.interrupt();
        self.gate.close();
    }

    /// Says that the audio has ended, as a gap of silence would, and returns the last reading.
    pub fn finish(&mut self) -> Reading {
        if !self.gate.in_gap() {
            self.gate.close();
            self.end_sound();
        }
        self.reset_beat_phase();
        self.reading()
    }

    /// As [`finish`](Self::finish), where all that was heard is one file of this length.
    ///
    /// A loop is nearly always whole bars, so its length tells much about its tempo.
    pub fn finish_file(&mut self, length_s: f64) -> Reading {
        self.finish();
        self.estimator.weigh_length(length_s as f32);
        self.reporter.show_tempo(self.estimator.tempo());
        self.reading()
    }

    /// Not `Clone`, since the copy lacks the spare room that keeps this one from allocating.
    #[cfg(feature = "plugin")]
    pub(crate) fn copy(&self) -> Self {
        let (estimator, spare) = (self.estimator.copy(), self.spare.copy());
        Self { estimator, spare, reporter: self.reporter.clone(), ..*self }
    }

    /// Says that the next block will not continue the last. Only the half-filled frame is lost.
    pub fn interrupt(&mut self) {
        self.estimator.interrupt();
    }

    /// Says that the next block is not in time with the last, as after a jump of the playhead.
    pub fn reset_beat_phase(&mut self) {
        self.estimator.reset_beat_phase();
    }

    /// Moves the answer to the [history](Self::history), and starts afresh.
    pub fn clear(&mut self) {
        self.skip_gap();
        self.start_afresh();
    }

    /// As [`clear`](Self::clear), with an earlier reading for the history.
    #[cfg(feature = "plugin")]
    pub(crate) fn clear_as_of(&mut self, earlier: Reading) {
        self.reporter.reading = earlier;
        self.clear();
    }

    /// Of the newest frame, once. Classic has none.
    #[cfg(feature = "plugin")]
    pub(crate) fn take_pitches(&mut self) -> Option<super::pitches::Pitches> {
        self.estimator.take_pitches()
    }

    /// The answer so far. It is brought up to date at least twice for each second of sound, but a
    /// key that has long stood as seldom as every four seconds.
    pub fn reading(&self) -> Reading {
        self.reporter.reading
    }

    /// How the key has changed within the current answer, whatever the listening mode.
    pub fn timeline(&self) -> &Timeline {
        &self.reporter.timeline
    }

    /// The chords within the current answer, whatever the listening mode. Classic hears none.
    pub fn chords(&self) -> &ChordLog {
        self.estimator.chords()
    }

    /// The present, in the time of the [chords](Self::chords). It goes back when they are cleared.
    #[cfg(feature = "plugin")]
    pub(crate) fn chords_clock_s(&self) -> f64 {
        self.estimator.chords_clock_s()
    }

    /// The answers before the current one.
    pub fn history(&self) -> &History {
        &self.reporter.history
    }

    /// A number that changes whenever the reading, timeline, chords or history do.
    pub fn revision(&self) -> u64 {
        self.reporter.revision + self.estimator.chords_revision() + self.spare.chords_revision()
    }

    fn hear(&mut self, mut audio: Stereo<'_>) {
        while audio.len() > 0 {
            audio = if self.gate.in_gap() { self.hear_gap(audio) } else { self.hear_sound(audio) };
        }
        if let Some(news) = self.estimator.take_news() {
            self.reporter.show_news(news);
        }
    }

    /// Takes audio up to the first sound, and returns the rest.
    fn hear_gap<'a>(&mut self, audio: Stereo<'a>) -> Stereo<'a> {
        let (silence, rest) = audio.split_at(first_sound(audio).unwrap_or(audio.len()));
        self.estimator.push_gap(silence);
        if silence.len() > 0 {
            self.reporter.refuse_too_little(&*self.estimator);
        }
        if rest.len() > 0 {
            if self.reporter.listen == Listen::PerSample {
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
        self.estimator.push(sound);
        self.sound_samples_since_tick += self.gate.hear(sound);
        self.samples_since_tick += sound.len();
        if self.gate.in_gap() {
            self.end_sound();
        } else if self.samples_since_tick == tick_samples {
            self.restart_tick();
            self.reporter.tick(&*self.estimator);
            self.estimator.set_shown_verdict(self.reporter.reading.verdict);
        }
        rest
    }

    fn end_sound(&mut self) {
        self.restart_tick();
        self.estimator.flush();
        self.reporter.settle(&*self.estimator);
        self.estimator.set_shown_verdict(self.reporter.reading.verdict);
    }

    fn start_afresh(&mut self) {
        self.restart_tick();
        self.estimator.clear_sums();
        self.reporter.start_afresh();
    }

    fn restart_tick(&mut self) {
        self.reporter.heard_s += self.sound_samples_since_tick as f64 / self.rate_hz;
        (self.samples_since_tick, self.sound_samples_since_tick) = (0, 0);
    }
}
