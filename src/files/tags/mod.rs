//! Writes the key and the tempo into a file's tags, and changes nothing else.
//!
//! Each file in `formats` drafts a few edits, and lists all that must come through them unchanged.
//! `write` makes a copy with those edits, checks it against that list, and only then has `replace`
//! put it in the file's place.
//!
//! Tagging crates parse a whole tag and write it anew, which drops the frames that they cannot read,
//! and they work on the file itself. Here, bytes that are not ours are copied as they are.

mod draft;
mod formats;
pub(super) mod id3;
mod refusal;
mod replace;
mod request;
mod vorbis_comment;
mod write;

pub use draft::Field;
pub use refusal::Refusal;
pub use request::{Action, Change, Request};
pub use write::write_tags;
