//! Decodes audio files into the [`Analyzer`](crate::analysis::Analyzer).
//!
//! `sniff` tells a format by its content. A reader in `formats` finds one track's packets and hands
//! them to a decoder in `codecs`, and all that they share is in `source`. docs/cli.md lists the
//! formats and the limits.
//!
//! Crates do the decoding, but the containers are read here. symphonia refuses WAV, AIFF and CAF
//! that is RF64, has a wrong length or is cut short, and sample packs have all three. Its other
//! readers give up on a file for a flaw in a cue sheet or a chapter, stop where an MP3's header says,
//! and miss the default track and most of QuickTime. Ours read no more than leads to the audio.

mod analyse;
mod audio_file;
mod bytes;
mod codecs;
mod decoding;
mod envelope;
mod error;
mod formats;
mod framing;
mod limits;
mod metadata;
mod midi;
mod padding;
mod sniff;
mod sound_id;
mod source;
mod speakers;
mod stamp;
#[doc(hidden)]
pub mod tags;
#[doc(hidden)]
pub mod unfinished;
mod uniform;
#[cfg(feature = "plugin")]
mod waveform;
#[cfg(feature = "library")]
pub(crate) mod writing;

pub use analyse::{
    FileAnalysis, KeyChange, analyse_file, analyse_file_with_progress, analyse_stream,
};
pub use audio_file::AudioFile;
pub(crate) use envelope::Envelope;
pub use error::{Error, Warning};
pub(crate) use metadata::{Embedded, Guesses, LABELLED_BPM};
#[cfg(feature = "library")]
pub(crate) use midi::{moved::moved_midi, tempo_map::DEFAULT_BPM};
pub use sniff::has_audio_extension;
#[doc(hidden)]
pub use sound_id::SoundId;
pub use source::Block;
#[cfg(feature = "library")]
pub(crate) use speakers::Speakers;
#[doc(hidden)]
pub use stamp::Stamp;
#[cfg(feature = "plugin")]
pub(crate) use stamp::folder_identity;
#[cfg(feature = "plugin")]
#[doc(hidden)]
pub use waveform::Waveform;

/// `text` with its control characters written as escapes, so that it is safe to show.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe
}

/// Whether `c` would control a terminal, break a line, or reverse the text after it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
