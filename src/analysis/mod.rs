//! Samples in, a [`Reading`] out. Start at [`Analyzer`].
//!
//! The `analyzer` splits the audio into sounds and gaps, and says when an answer is due. It hands the
//! sounds to an `estimator`, `learned` or `classic`, which has a best guess at any moment. `report`
//! turns those guesses into what is shown.

mod analyzer;
mod choices;
mod classic;
mod estimator;
mod export;
mod learned;
mod neural;
mod pitches;
mod reading;
mod report;
mod signal;
mod tempo;

pub use analyzer::Analyzer;
pub use choices::{Listen, Method};
#[doc(hidden)]
pub use export::{tempo_training_features, training_features};
#[doc(hidden)]
pub use learned::use_weights;
#[cfg(feature = "plugin")]
pub(crate) use pitches::{PITCH_BINS, Pitches};
pub use reading::{Labels, Reading, Verdict};
pub use report::chord_log::{ChordLog, ChordSpan};
pub use report::clock::Clock;
pub use report::history::{History, PastAnswer};
#[cfg(feature = "plugin")]
pub(crate) use report::host_bars::{Anchor, HostBars};
#[cfg(feature = "plugin")]
pub(crate) use report::meters::{Meters, SLACK_BEATS, Section};
pub use report::progression::{chord_sequence, progression};
pub use report::timeline::{Segment, Timeline};
#[cfg(feature = "plugin")]
pub(crate) use signal::gate::GAP_S;
pub use signal::rate::{SAMPLE_RATES_HZ, UnsupportedRate};
pub use tempo::Tempo;
