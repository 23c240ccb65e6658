//! Rewrites an ID3v2 tag, which keeps its version: 2.2, 2.3 or 2.4.

use super::draft::{Draft, Field};
use super::refusal::Refusal;
use crate::files::framing::id3::{HAS_FOOTER, HEADER_BYTES, length, syncsafe};
use crate::files::metadata::id3v2::{Tag, TagFrame, TagFrames, is_padding};
use crate::files::metadata::{COMMENT, Fields, id3_frame_of};

/// In versions 2.2, and 2.3 or 2.4.
const NAMES: [(Field, [&[u8]; 2]); 2] =
    [(Field::Key, [b"TKE", b"TKEY"]), (Field::Bpm, [b"TBP", b"TBPM"])];
const NAMED_TEXT: [&[u8]; 2] = [b"TXX", b"TXXX"];
/// Version 2.3, which more programs read than any other, without flags.
const NEW_FORM: [u8; 3] = [3, 0, 0];
const LATIN: u8 = 0;
const UTF_16: u8 = 1;
const DAMAGED: Refusal = Refusal::Risk("its ID3 tag is damaged or compressed");

/// `tag` with the draft's values in it. It keeps its length if its padding has room for them.
pub fn rewrite(tag: &[u8], draft: &mut Draft) -> Result<Vec<u8>, Refusal> {
    let (tag, trailing) =
        length(tag).and_then(|n| tag.split_at_checked(n as usize)).ok_or(DAMAGED)?;
    let old = Tag::parse(tag).ok_or(DAMAGED)?;
    let TagFrames { list, rest: Some(rest) } = old.frames() else { return Err(DAMAGED) };
    draft.check_room_for(list.len())?;
    if old.version == 2 {
        draft.caveat = Some("Mixxx does not read that from an ID3v2.2 tag");
    }

    draft.keep(&tag[..5]);
    // Key and tempo go first, since TagLib stops at a frame that is empty or strangely named.
    let (mut new, mut others) = (Vec::new(), Vec::<u8>::new());
    let form = usize::from(old.version > 2);
    for (field, text) in draft.written() {
        let own = NAMES.iter().find(|name| name.0 == field).map(|name| (name.1, String::new()));
        let (ids, lead) = own.unwrap_or((NAMED_TEXT, format!("{}\0", field.name())));
        // It is so short that its length is the same in every version's form.
        new.extend(frame(ids[form], &[&[LATIN], lead.as_bytes(), text.as_bytes()]));
    }
    for frame in list {
        let field = NAMES.iter().find(|(_, ids)| ids.contains(&frame.id)).map(|name| name.0);
        let text = || frame.text().unwrap_or("(compressed or encrypted)".to_owned());
        let ours = field.map(|field| (field, text()));
        let leads = ours.as_ref().is_some_and(|(_, text)| !text.is_empty());
        let ours = ours.or_else(|| mark_in(&frame));
        if draft.note_item(frame.whole, ours) {
            if leads { &mut new } else { &mut others }.extend(frame.whole);
        }
    }
    new.extend(others);
    let old_length = syncsafe(&tag[6..10]) as usize;
    if !is_padding(rest) {
        draft.keep(rest);
        new.extend(rest);
    } else if tag.len() == HEADER_BYTES + old_length {
        // One with a footer may have no padding.
        new.resize(new.len().max(old_length), 0);
    }
    draft.keep(trailing);
    Ok([&with_header([old.version, tag[4], old.flags], &new)?, trailing].concat())
}

fn mark_in(frame: &TagFrame) -> Option<(Field, String)> {
    let (name, text) = frame.named_text()?;
    let is_mark = |field: &Field| matches!(field, Field::GuessedKey | Field::GuessedBpm);
    Some((Field::named(&name).filter(is_mark)?, text))
}

/// A new tag.
pub fn holding(fields: &Fields) -> Result<Vec<u8>, Refusal> {
    let mut frames = Vec::new();
    for (name, text) in &fields.texts {
        let is_latin = name.chars().chain(text.chars()).all(|c| u8::try_from(c).is_ok());
        let encoding = if is_latin { LATIN } else { UTF_16 };
        let ended = |text: &str| encoded(&format!("{text}\0"), encoding);
        let (id, lead) = match id3_frame_of(name) {
            // Its language, and no description.
            Some(id) if name == COMMENT => (id, [b"eng".to_vec(), ended("")].concat()),
            Some(id) => (id, Vec::new()),
            None => ("TXXX", ended(name)),
        };
        frames.extend(frame(id.as_bytes(), &[&[encoding], &lead, &encoded(text, encoding)]));
    }
    for picture in &fields.pictures {
        let kind = picture.mime_type().as_bytes();
        frames.extend(frame(b"APIC", &[&[LATIN], kind, &[0, picture.role, 0], &picture.bytes]));
    }
    with_header(NEW_FORM, &frames)
}

fn encoded(text: &str, encoding: u8) -> Vec<u8> {
    match encoding {
        LATIN => text.chars().map(|c| c as u8).collect(),
        _ => [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect(),
    }
}

/// Its length is as versions 2.2 and 2.3 have it.
fn frame(id: &[u8], parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    let (length, flags) = ((body.len() as u32).to_be_bytes(), &[0, 0][..2 * (id.len() - 3)]);
    [id, &length[4 - id.len()..], flags, &body].concat()
}

fn with_header(form: [u8; 3], body: &[u8]) -> Result<Vec<u8>, Refusal> {
    if body.len() >> 28 != 0 {
        return Err(Refusal::Risk("its ID3 tag would grow too large"));
    }
    let fields =
        [&form[..], &[21, 14, 7, 0].map(|shift| (body.len() >> shift & 0x7f) as u8)].concat();
    let has_footer = form[0] == 4 && form[2] & HAS_FOOTER != 0;
    let footer = if has_footer { [b"3DI", &fields[..]].concat() } else { Vec::new() };
    Ok([b"ID3", &fields[..], body, &footer].concat())
}
