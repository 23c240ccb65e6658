//! Standard MIDI files.
//!
//! Reading: `smf` finds each `track`, `notes` follows their messages without the drums that `kits`
//! knows of, and the `tempo_map` puts them into a `score`.
//!
//! Writing: `as_played` and `on_bars` each lay chords out as a `Clip`.

mod as_played;
mod clip;
#[cfg(feature = "plugin")]
mod grid;
mod kits;
pub(super) mod notes;
#[cfg(feature = "plugin")]
mod on_bars;
pub(super) mod score;
mod smf;
pub(super) mod tempo_map;
pub(super) mod track;

use std::io::{self, Write};

#[cfg(feature = "plugin")]
pub(crate) use self::{clip::Clip, on_bars::arrange, tempo_map::DEFAULT_BPM};
use crate::analysis::{ChordSpan, Tempo};

/// Writes block chords over their roots, from the first sound on. Without a tempo it is 120 BPM.
pub fn write_midi(spans: &[ChordSpan], tempo: Option<Tempo>, writer: impl Write) -> io::Result<()> {
    as_played::arrange(spans, tempo.map(|tempo| tempo.bpm)).write(None, writer)
}
