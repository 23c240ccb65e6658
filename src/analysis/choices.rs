//! What the user chooses about the analysis.

/// How a key is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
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
    /// Everything since the last [`clear`](crate::analysis::Analyzer::clear).
    #[default]
    Whole,
    /// Everything since the last gap of silence.
    PerSample,
    /// The last 15 seconds or so.
    Follow,
}
