//! Rewrites the list of `NAME=value` in FLAC and Ogg.

use super::draft::{Draft, sized};
use super::refusal::Refusal;
use crate::files::bytes::Endian::Little;
use crate::files::metadata::Fields;
use crate::files::metadata::vorbis_comment::{List, name_and_text};

/// `list` with the draft's values in it.
pub fn rewrite(list: &[u8], draft: &mut Draft) -> Result<Vec<u8>, Refusal> {
    let Some(List { vendor, mut comments, rest: Some(rest) }) = List::parse(list) else {
        return Err(Refusal::Risk("its tags are damaged"));
    };
    draft.check_room_for(comments.len())?;
    draft.keep(vendor);
    comments.retain(|comment| draft.note_named_item(comment, name_and_text(comment)));
    draft.keep(rest);
    let ours =
        Vec::from_iter(draft.written().map(|(field, text)| format!("{}={text}", field.name())));
    comments.extend(ours.iter().map(String::as_bytes));
    Ok([&joined(vendor, &comments)?, rest].concat())
}

/// A new list.
pub fn holding(fields: &Fields) -> Result<Vec<u8>, Refusal> {
    let is_allowed = |name: &str| name.bytes().all(|c| (b' '..=b'}').contains(&c) && c != b'=');
    let texts = fields.texts.iter().filter(|(name, _)| is_allowed(name));
    let comments: Vec<_> = texts.map(|(name, text)| format!("{name}={text}")).collect();
    joined(b"", &Vec::from_iter(comments.iter().map(String::as_bytes)))
}

fn joined(vendor: &[u8], comments: &[&[u8]]) -> Result<Vec<u8>, Refusal> {
    let number = |number: usize| sized(number as u64, 4, Little);
    let mut list = [&number(vendor.len())?, vendor, &number(comments.len())?].concat();
    for comment in comments {
        list.extend(number(comment.len())?);
        list.extend(*comment);
    }
    Ok(list)
}
