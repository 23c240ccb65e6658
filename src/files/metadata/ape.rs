//! APE tags, which follow WavPack and some MP3.

use super::fields::{Fields, Picture, unmarked_text};
use crate::files::bytes::{Bytes, after, little};
use crate::files::error::Error;
use crate::files::framing::trailers::Trailers;

/// In an item's flags. They are zero for text.
const KIND: u64 = 0b110;

pub fn read(bytes: &mut Bytes, fields: &mut Fields) -> Result<(), Error> {
    let Some(items) = Trailers::of(bytes)?.ape_items else { return Ok(()) };
    let items = bytes.copy_tag(items)?;
    let mut rest = &items[..];
    while !rest.is_empty() {
        let (length, flags) = (little(rest, 0..4)? as usize, little(rest, 4..8)?);
        let name = rest[8..].split(|&byte| byte == 0).next().unwrap_or_default();
        let Some(value) = after(rest, 9 + name.len()).get(..length) else { break };
        if flags & KIND == 0 {
            // Only version 2 names an encoding, UTF-8, and such text is always read as that.
            fields.add(&String::from_utf8_lossy(name), &unmarked_text(value, true));
        } else if name.eq_ignore_ascii_case(b"Cover Art (Front)") {
            // Its file's name comes first.
            let picture = value.splitn(2, |&byte| byte == 0).nth(1).unwrap_or_default();
            fields.add_picture(Picture::FRONT_COVER, picture);
        }
        rest = after(rest, 9 + name.len() + length);
    }
    Ok(())
}
