//! Samples in, a [`Reading`] out. Start at [`Analyzer`].
//!
//! Three parts stand between a sample and its answer. The `analyzer` splits the audio into sounds and
//! gaps, and says when an answer is due. The `estimator` runs the chosen method on the sounds, and has
//! a best guess at any moment. The `reporter` turns those guesses into what is shown.

mod analyzer;
mod choices;
mod chord_log;
mod classic;
mod clock;
mod estimator;
mod export;
mod fourier;
mod gate;
mod history;
mod input;
mod learned;
mod neural;
mod progression;
mod rate;
mod reading;
mod reporter;
mod resampler;
mod signal;
mod span;
mod steady_key;
mod tempo;
mod timeline;
mod vectors;

pub use analyzer::Analyzer;
pub use choices::{Listen, Method};
pub use chord_log::{ChordLog, ChordSpan};
pub use clock::Clock;
#[doc(hidden)]
pub use export::{tempo_training_features, training_features};
#[cfg(feature = "plugin")]
pub(crate) use gate::GAP_S;
pub use history::{History, PastAnswer};
pub use progression::{chord_sequence, progression};
pub use rate::{SAMPLE_RATES_HZ, UnsupportedRate};
pub use reading::{Labels, Reading, Verdict};
pub use tempo::Tempo;
pub use timeline::{Segment, Timeline};
