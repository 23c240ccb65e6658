//! Reads standard MIDI files. `smf` finds each `track`, `notes` follows their messages without the drums
//! that `kits` knows of, and the `tempo_map` puts them into a `score`.

mod kits;
#[cfg(feature = "library")]
pub mod moved;
pub mod notes;
pub mod score;
mod smf;
pub mod tempo_map;
pub mod track;
