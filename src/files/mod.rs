//! Decodes audio files into the [`Analyzer`](crate::analysis::Analyzer), and writes chords as MIDI.
//!
//! A file's format is known by its content. docs/cli.md lists the formats and the limits.

mod aiff;
mod analyse;
mod audio_file;
mod caf;
mod chunks;
mod codec;
mod container;
mod error;
mod midi;
mod mp4;
mod mpeg;
mod pcm;
mod raw;
mod sniff;
mod wav;

pub use analyse::{FileAnalysis, KeyChange, analyse_file, analyse_file_with_progress};
pub use audio_file::{AudioFile, Block};
pub use error::{Error, Warning};
pub use midi::write_midi;
pub use sniff::has_audio_extension;

/// `text` with its control characters written as escapes, so that it is safe to show.
pub fn printable(text: &str) -> String {
    let escape =
        |c: char| if is_unprintable(c) { c.escape_default().to_string() } else { c.into() };
    text.chars().map(escape).collect()
}

/// Whether `c` would control a terminal, break a line, or reverse the text after it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
