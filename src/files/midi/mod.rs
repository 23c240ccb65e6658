//! Standard MIDI files. `score` reads one. `as_played` and `on_bars` each lay chords out as a `Clip`.

mod as_played;
mod clip;
#[cfg(feature = "plugin")]
mod on_bars;
pub(super) mod score;

use std::io::{self, Write};

#[cfg(feature = "plugin")]
pub(crate) use self::{clip::Clip, on_bars::arrange};
use crate::analysis::{ChordSpan, Tempo};

/// Writes block chords over their roots, from the first sound on. Without a tempo it is 120 BPM.
pub fn write_midi(spans: &[ChordSpan], tempo: Option<Tempo>, writer: impl Write) -> io::Result<()> {
    as_played::arrange(spans, tempo.map(|tempo| tempo.bpm)).write(None, writer)
}
