//! The list of `NAME=value` in FLAC and Ogg.

use super::draft::{Draft, Field, sized};
use super::refusal::Refusal;
use crate::files::bytes::Endian::Little;

const NAMES: [(Field, &str); 2] = [(Field::Key, "INITIALKEY"), (Field::Bpm, "BPM")];
/// No vendor, and no comments.
pub const EMPTY: &[u8] = &[0; 8];

fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?) as usize)
}

fn take_text<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = take_number(bytes)?;
    bytes.split_off(..length)
}

/// `list` with the draft's values in it.
pub fn rewrite(mut list: &[u8], draft: &mut Draft) -> Result<Vec<u8>, Refusal> {
    let damaged = || Refusal::Risk("its tags are damaged");
    let vendor = take_text(&mut list).ok_or_else(damaged)?;
    draft.keep(vendor);
    let mut comments = Vec::new();
    for _ in 0..take_number(&mut list).ok_or_else(damaged)? {
        let comment = take_text(&mut list).ok_or_else(damaged)?;
        draft.check_room_for(1)?;
        let ours = NAMES.iter().find_map(|&(field, name)| {
            let (start, rest) = comment.split_at_checked(name.len())?;
            let value =
                rest.strip_prefix(b"=").filter(|_| start.eq_ignore_ascii_case(name.as_bytes()));
            Some((field, String::from_utf8_lossy(value?).into_owned()))
        });
        if draft.meet(comment, ours) {
            comments.push(comment.to_vec());
        }
    }
    for (field, name) in NAMES {
        let values = draft.values.iter().filter(|value| value.0 == field);
        comments.extend(values.map(|(_, text)| format!("{name}={text}").into_bytes()));
    }
    let number = |number: usize| sized(number as u64, 4, Little);
    let mut new = [&number(vendor.len())?, vendor, &number(comments.len())?].concat();
    for comment in comments {
        new.extend(number(comment.len())?);
        new.extend(comment);
    }
    // Vorbis has a last bit here, and Opus may have data of any kind.
    draft.keep(list);
    Ok([&new, list].concat())
}
