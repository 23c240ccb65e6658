//! Reads what a file's tags say, of every kind, into one list. A flaw costs only what follows it.
//!
//! `embedded` looks here for a key and a tempo, and `tags` for the fields that a new tag would hide.

pub mod ape;
mod caf;
mod embedded;
mod fields;
pub mod id3v1;
pub mod id3v2;
pub mod iff;
mod matroska;
pub mod mp4;
pub mod sampler;
mod values;
pub mod vorbis_comment;

pub use self::embedded::{Embedded, Guesses};
#[cfg(feature = "library")]
pub use self::fields::FITTED;
pub use self::fields::{
    BPM, COMMENT, Fields, GUESSED_BPM, GUESSED_KEY, KEY, OTHER_BPM, OTHER_KEY, Picture,
    id3_frame_of,
};
pub use self::values::{LABELLED_BPM, key_in_tag, number_in_tag, tempo_in_tag};
use super::bytes::Bytes;
use super::error::Error;
use super::sniff::Format;

/// The format's own tags come first, and then those that any file may have before or after it.
pub fn read(bytes: &mut Bytes, format: Format, start: u64) -> Fields {
    let mut fields = Fields::default();
    let _: Result<(), Error> = match format {
        Format::Aiff | Format::Wav | Format::Wave64 => {
            iff::read_id3(bytes, start, &mut fields).and(iff::read_text(bytes, start, &mut fields))
        }
        Format::Caf => caf::read(bytes, start, &mut fields),
        Format::Flac => vorbis_comment::read_flac(bytes, start, &mut fields),
        Format::Matroska => matroska::read(bytes, start, &mut fields),
        Format::Mp4 => mp4::read(bytes, start, &mut fields),
        Format::Ogg => vorbis_comment::read_ogg(bytes, start, &mut fields),
        Format::Au | Format::Midi | Format::Mpeg | Format::WavPack => Ok(()),
    };
    let _ = id3v2::read_leading(bytes, &mut fields);
    let _ = ape::read(bytes, &mut fields);
    fields
}
