//! What a method is to the rest of the analysis. The Analyzer runs any of them alike.

use super::pitches::Pitches;
use super::report::chord_log::ChordLog;
use super::signal::input::Stereo;
use super::{Reading, Tempo, Verdict};

/// Takes audio, and has a best guess at any moment. Only `set_sample_rate` and `copy` allocate.
pub trait Estimator: Send + Sync {
    /// Audio from outside the gaps of silence.
    fn push(&mut self, audio: Stereo<'_>);
    /// Audio from inside a gap. It changes no sums.
    fn push_gap(&mut self, audio: Stereo<'_>);
    /// The sound has ended: takes in whatever is still buffered.
    fn flush(&mut self) {}
    /// The next audio will not continue the last.
    fn interrupt(&mut self);
    /// The next audio is not in time with the last.
    fn reset_beat_phase(&mut self) {}
    /// All that was heard was one file of this length.
    fn weigh_length(&mut self, _length_s: f32) {}
    /// This is the answer on show, which may help with the tempo.
    fn set_shown_verdict(&mut self, _verdict: Verdict) {}
    fn clear_sums(&mut self);
    /// Keeps the sums.
    fn set_sample_rate(&mut self, rate_hz: f64);
    fn set_shown_span(&mut self, _span: Span) {}
    #[cfg_attr(not(feature = "plugin"), expect(dead_code))]
    fn copy(&self) -> Box<dyn Estimator>;

    /// The best key now, unsteadied. One that `is_shown` also has the tuning, tempo and chord.
    fn estimate(&self, span: Span, is_shown: bool) -> Reading;
    /// The lead in score at which one key clearly beats another. None leaves the span unsteadied.
    fn decisive_lead(&self, span: Span) -> Option<f32>;
    /// A new estimate of the whole, from a method whose every frame is to be shown.
    fn take_news(&mut self) -> Option<Reading> {
        None
    }
    /// What to say in place of an estimate, where a finished sound of this length is too little.
    fn too_little(&self, _heard_s: f64) -> Option<Verdict> {
        None
    }
    fn tempo(&self) -> Option<Tempo> {
        None
    }
    /// Of the newest frame, once.
    #[cfg_attr(not(feature = "plugin"), expect(dead_code))]
    fn take_pitches(&mut self) -> Option<Pitches> {
        None
    }

    fn chords(&self) -> &ChordLog {
        &ChordLog::EMPTY
    }
    /// The present, in the chords' time.
    #[cfg_attr(not(feature = "plugin"), expect(dead_code))]
    fn chords_clock_s(&self) -> f64 {
        0.0
    }
    /// A number that rises whenever the chords change.
    fn chords_revision(&self) -> u64 {
        0
    }
}

/// Forgetting at this rate leaves a twenty-fifth of the weight to audio older than 15 s.
const RECENT_TIME_CONSTANT_S: f64 = 4.6;

/// The audio that an estimate averages. Every method keeps sums for both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Span {
    Whole,
    Recent,
}

/// What remains of the recent sums after one more hop.
pub fn recent_retention(hop_s: f64) -> f64 {
    (-hop_s / RECENT_TIME_CONSTANT_S).exp()
}

/// `sum * retention`, cut to zero long before it could become denormal.
pub fn fade(sum: f64, retention: f64) -> f64 {
    if sum.abs() < 1e-20 { 0.0 } else { sum * retention }
}
