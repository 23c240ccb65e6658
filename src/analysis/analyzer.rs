use std::fmt;
use std::ops::RangeInclusive;

use super::input::Input;
use super::listener::Listener;
use super::{ChordLog, History, Listen, Method, Reading, Timeline};

/// The sample rates that an [`Analyzer`] takes.
pub const SAMPLE_RATES_HZ: RangeInclusive<f64> = 1_000.0..=768_000.0;

/// A sample rate outside [`SAMPLE_RATES_HZ`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnsupportedRate(f64);

impl UnsupportedRate {
    fn check(rate_hz: f64) -> Result<(), Self> {
        if SAMPLE_RATES_HZ.contains(&rate_hz) { Ok(()) } else { Err(Self(rate_hz)) }
    }
}

impl fmt::Display for UnsupportedRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (lowest, highest) = SAMPLE_RATES_HZ.into_inner();
        write!(f, "a sample rate of {} Hz is outside {lowest} to {highest} Hz", self.0)
    }
}

impl std::error::Error for UnsupportedRate {}

/// Finds the key, tempo and chords of a stream of audio.
///
/// Only [`new`](Self::new) and [`set_sample_rate`](Self::set_sample_rate) allocate. Everything
/// else is safe on an audio thread, and the answer does not depend on the size of the blocks.
pub struct Analyzer {
    input: Input,
    listener: Listener,
}

impl Analyzer {
    /// An analyzer that listens to the whole of its input.
    pub fn new(rate_hz: f64, method: Method) -> Result<Self, UnsupportedRate> {
        UnsupportedRate::check(rate_hz)?;
        Ok(Self { input: Input::new(), listener: Listener::new(rate_hz, method) })
    }

    /// Keeps the answer, and drops only the half-filled frame.
    pub fn set_sample_rate(&mut self, rate_hz: f64) -> Result<(), UnsupportedRate> {
        UnsupportedRate::check(rate_hz).map(|()| self.listener.set_sample_rate(rate_hz))
    }

    /// A change of method starts afresh.
    pub fn set_method(&mut self, method: Method) {
        self.listener.set_method(method);
    }

    /// A change of mode keeps what has been heard.
    pub fn set_listen(&mut self, listen: Listen) {
        self.listener.set_listen(listen);
    }

    /// Takes the next block: a slice for each channel, read up to the length of the shortest.
    ///
    /// Samples that are NaN, infinite, above +40 dBFS or denormal count as zero.
    pub fn process(&mut self, channels: &[impl AsRef<[f32]>]) {
        self.input.read_all(channels, |audio| self.listener.hear(audio));
    }

    /// Takes a block that must not change the answer. Only a gap of silence in it is noticed.
    pub fn skip(&mut self, channels: &[impl AsRef<[f32]>]) {
        self.input.read_all(channels, |audio| self.listener.skip(audio));
    }

    /// As [`skip`](Self::skip) does with a gap of silence.
    pub fn skip_gap(&mut self) {
        self.listener.skip_gap();
    }

    /// Says that the audio has ended, as a gap of silence would, and returns the last reading.
    pub fn finish(&mut self) -> Reading {
        self.listener.finish();
        self.reading()
    }

    /// As [`finish`](Self::finish), where all that was heard is one file of this length.
    ///
    /// A loop is nearly always whole bars, so its length tells much about its tempo.
    pub fn finish_file(&mut self, length_s: f64) -> Reading {
        self.listener.finish_file(length_s);
        self.reading()
    }

    /// Not `Clone`, since the copy lacks the spare room that keeps this one from allocating.
    #[cfg(feature = "plugin")]
    pub(crate) fn copy(&self) -> Self {
        Self { input: Input::new(), listener: self.listener.clone() }
    }

    /// Says that the next block will not continue the last. Only the half-filled frame is lost.
    pub fn interrupt(&mut self) {
        self.listener.interrupt();
    }

    /// Says that the next block is not in time with the last, as after a jump of the playhead.
    pub fn lose_the_beat(&mut self) {
        self.listener.lose_the_beat();
    }

    /// Moves the answer to the [history](Self::history), and starts afresh.
    pub fn clear(&mut self) {
        self.listener.clear();
    }

    /// The answer so far. It is brought up to date at least twice for each second of sound.
    pub fn reading(&self) -> Reading {
        self.listener.tracker.reading
    }

    /// How the key has changed within the current answer, whatever the listening mode.
    pub fn timeline(&self) -> &Timeline {
        &self.listener.tracker.timeline
    }

    /// The chords within the current answer, whatever the listening mode. Classic hears none.
    pub fn chords(&self) -> &ChordLog {
        self.listener.methods.learned.chords().0
    }

    /// The answers before the current one.
    pub fn history(&self) -> &History {
        &self.listener.tracker.history
    }

    /// A number that changes whenever the reading, timeline, chords or history do.
    pub fn revision(&self) -> u64 {
        self.listener.tracker.revision + self.listener.methods.learned.chords().1
    }
}
