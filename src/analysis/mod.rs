//! Samples in, a [`Reading`] out. Start at [`Analyzer`].

mod analyzer;
mod chord_log;
mod classic;
mod export;
mod gate;
mod history;
mod input;
mod learned;
mod listener;
mod methods;
mod neural;
mod progression;
mod reading;
mod resampler;
mod signal;
mod span;
mod steady;
mod tempo;
mod timeline;
mod tracker;

pub use analyzer::{Analyzer, SAMPLE_RATES_HZ, UnsupportedRate};
pub use chord_log::{ChordLog, ChordSpan};
#[doc(hidden)]
pub use export::{tempo_training_features, training_features};
#[cfg(feature = "plugin")]
pub(crate) use gate::GAP_S;
pub use history::{History, PastAnswer};
pub use progression::{chord_sequence, progression};
pub use reading::{Reading, Verdict};
pub use tempo::Tempo;
pub use timeline::{Segment, Timeline};

/// How a key is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A small neural network. It also tells single notes and drums from music, and gives tempo and chords.
    #[default]
    Learned,
    /// Mean chroma against the Krumhansl-Kessler profiles: easy to check, and often wrong.
    Classic,
}

/// What an answer is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Listen {
    /// Everything since the last [`Analyzer::clear`].
    #[default]
    Whole,
    /// Everything since the last gap of silence.
    PerSample,
    /// The last 15 seconds or so.
    Follow,
}
