//! iTunes's list of items in M4A.

use super::fields::{BPM, Fields};
use crate::files::bytes::{Bytes, after, big};
use crate::files::error::Error;
use crate::files::framing::boxes::{Atom, children, find, top_box};

/// Before a value: its type and its language.
const VALUE_HEADER_BYTES: usize = 8;
const ITUNES: &[u8] = b"com.apple.iTunes";

/// The tempo, or an item that iTunes's list knows by a name. Others give none.
pub fn name_and_text(item: Atom) -> Option<(String, String)> {
    let value = after(find(item.body, &[b"data"]).unwrap_or_default(), VALUE_HEADER_BYTES);
    let text = |id| find(item.body, &[id]).map(|text| after(text, 4));
    match item.id {
        b"tmpo" => Some((BPM.to_owned(), big(value, 0..value.len()).ok()?.to_string())),
        b"----" if text(b"mean")?.eq_ignore_ascii_case(ITUNES) => {
            let name = String::from_utf8_lossy(text(b"name")?).to_ascii_uppercase();
            Some((name, String::from_utf8_lossy(value).into_owned()))
        }
        _ => None,
    }
}

pub fn read(bytes: &mut Bytes, mut next: u64, fields: &mut Fields) -> Result<(), Error> {
    // Into `moov` and `udta`, past all else. The tracks beside them can be large.
    while let Some(found) = top_box(bytes, next)? {
        next =
            if matches!(&found.id, b"moov" | b"udta") { found.body.start } else { found.body.end };
        if &found.id == b"meta" {
            let meta = bytes.copy(found.body)?;
            let list = find(meta.strip_prefix(&[0; 4]).unwrap_or(&meta), &[b"ilst"]);
            for (name, text) in children(list.unwrap_or_default()).filter_map(name_and_text) {
                // Players write a tempo of zero for none.
                fields.add(&name, if text == "0" { "" } else { &text });
            }
        }
    }
    Ok(())
}
