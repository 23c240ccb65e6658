//! M4A: iTunes's list in `moov/udta/meta/ilst`. What follows it moves, and so do offsets to that.

use crate::files::bytes::Endian::Big;
use crate::files::bytes::{Bytes, after, big};
use crate::files::framing::boxes::{Atom, all, children, find, handler, top_box};
use crate::files::metadata::mp4::name_and_text;
use crate::files::tags::draft::{Draft, Field, sized};
use crate::files::tags::refusal::Refusal;

const DAMAGED: Refusal = Refusal::Risk("the lengths of its boxes are wrong");
const LIST_PATH: [&[u8; 4]; 3] = [b"udta", b"meta", b"ilst"];
/// The boxes that lead to offsets.
const PARENT_BOXES: [&[u8]; 5] = [b"trak", b"mdia", b"minf", b"stbl", b"traf"];
const ITUNES: &[u8] = b"\0\0\0\0com.apple.iTunes";
const KEY_NAME: &str = "initialkey";
/// Its version, and a handler that says that it is iTunes's.
const EMPTY_META: &[u8] = b"\0\0\0\0\0\0\0\x21hdlr\0\0\0\0\0\0\0\0mdirappl\0\0\0\0\0\0\0\0\0";
/// A value's type and language.
const TEXT: &[u8] = &[0, 0, 0, 1, 0, 0, 0, 0];
const INTEGER: &[u8] = &[0, 0, 0, 21, 0, 0, 0, 0];

pub fn draft(bytes: &mut Bytes, start: u64, draft: &mut Draft) -> Result<(), Refusal> {
    let (mut tops, mut next) = (Vec::new(), start);
    while let Some(top) = top_box(bytes, next)?.filter(|top| top.body.end <= bytes.length()) {
        next = top.body.end;
        tops.push(top);
        draft.check_room_for(tops.len())?;
    }
    let movie = tops.iter().find(|top| &top.id == b"moov").ok_or(DAMAGED)?;
    let old = draft.read(bytes, movie.body.clone())?;
    if all(&old, b"trak").any(|track| handler(track) == Some(b"vide")) {
        return Err(Refusal::Format("video"));
    }
    let mut new = atom(b"moov", &with_list(&old, &LIST_PATH, draft)?)?;
    let old_end = movie.body.end - start;
    let moves = Moves { old_end, new_end: movie.start - start + new.len() as u64 };
    moves.apply(&mut new[8..], 0, draft)?;
    draft.edit(movie.start..movie.body.end, new);

    draft.keep_range(0..start);
    for top in tops.iter().filter(|top| top.start != movie.start) {
        if matches!(&top.id, b"moof" | b"mfra") {
            let mut body = draft.read(bytes, top.body.clone())?;
            moves.apply(&mut body, 0, draft)?;
            draft.edit(top.body.clone(), body);
        } else {
            draft.keep_range(top.start..top.body.end);
        }
    }
    draft.keep_range(next..bytes.length());
    Ok(())
}

fn atom(id: &[u8], body: &[u8]) -> Result<Vec<u8>, Refusal> {
    Ok([&sized(body.len() as u64 + 8, 4, Big)?, id, body].concat())
}

/// The boxes in `body`, and the zeros that QuickTime may end them with.
fn sound_children<'a>(body: &'a [u8], draft: &Draft) -> Result<(Vec<Atom<'a>>, &'a [u8]), Refusal> {
    draft.check_room_for(children(body).count())?;
    let atoms: Vec<_> = children(body).take_while(|atom| atom.whole[..4] != [0; 4]).collect();
    let rest = after(body, atoms.iter().map(|atom| atom.whole.len()).sum());
    let is_sound = atoms.iter().all(|atom| !atom.overruns) && rest.iter().all(|&byte| byte == 0);
    is_sound.then_some((atoms, rest)).ok_or(DAMAGED)
}

/// `body` with the draft's values in the list at the end of `path`, which is made where it lacks.
fn with_list(body: &[u8], path: &[&[u8; 4]], draft: &mut Draft) -> Result<Vec<u8>, Refusal> {
    let Some((&id, path)) = path.split_first() else { return with_values(body, draft) };
    // In ISO's form, the box that holds the list begins with a version.
    let has_version = id == b"ilst" && body.starts_with(&[0; 4]);
    let (version, body) = body.split_at(if has_version { 4 } else { 0 });
    if id == b"ilst" && find(body, &[b"keys"]).is_some() {
        return Err(Refusal::Risk("its tags are of QuickTime's kind, and not iTunes's"));
    }
    let (atoms, rest) = sound_children(body, draft)?;
    let (mut new, mut is_met) = (version.to_vec(), false);
    for child in atoms {
        if child.id == id && !std::mem::replace(&mut is_met, true) {
            new.extend(atom(id, &with_list(child.body, path, draft)?)?);
        } else {
            // The tracks are kept once their offsets have been seen to.
            if !PARENT_BOXES.contains(&child.id) {
                draft.keep(child.whole);
            }
            new.extend(child.whole);
        }
    }
    if !is_met && !draft.values.is_empty() {
        new.extend(atom(
            id,
            &with_list(if id == b"meta" { EMPTY_META } else { &[] }, path, draft)?,
        )?);
    }
    Ok([&new, rest].concat())
}

fn with_values(list: &[u8], draft: &mut Draft) -> Result<Vec<u8>, Refusal> {
    let (items, rest) = sound_children(list, draft)?;
    let mut new = Vec::new();
    for item in items {
        if draft.note_named_item(item.whole, name_and_text(item)) {
            new.extend(item.whole);
        }
    }
    for (field, text) in draft.written() {
        new.extend(match field {
            Field::Key => named_item(KEY_NAME, text)?,
            Field::GuessedKey | Field::GuessedBpm => named_item(field.name(), text)?,
            Field::Bpm => {
                let bpm = sized(text.parse().unwrap_or(u64::MAX), 2, Big)?;
                atom(b"tmpo", &atom(b"data", &[INTEGER, &bpm].concat())?)?
            }
        });
    }
    Ok([&new, rest].concat())
}

fn named_item(name: &str, text: &str) -> Result<Vec<u8>, Refusal> {
    let name = atom(b"name", &[&[0; 4], name.as_bytes()].concat())?;
    let value = atom(b"data", &[TEXT, text.as_bytes()].concat())?;
    atom(b"----", &[atom(b"mean", ITUNES)?, name, value].concat())
}

/// Where the `moov` box ends, before the edit and after it.
struct Moves {
    old_end: u64,
    new_end: u64,
}

impl Moves {
    /// Mends the offsets in `boxes`. What is kept of each is its distance from the `moov` box.
    fn apply(&self, mut boxes: &mut [u8], depth: usize, draft: &mut Draft) -> Result<(), Refusal> {
        draft.check_room_for(children(boxes).count())?;
        let lengths: Vec<_> = children(boxes).map(|a| (a.whole.len(), a.body.len())).collect();
        for (length, body_bytes) in lengths {
            let whole;
            (whole, boxes) = boxes.split_at_mut(length);
            let (header, body) = whole.split_at_mut(length - body_bytes);
            let id = &header[4..8];
            if PARENT_BOXES.contains(&id) && depth < PARENT_BOXES.len() {
                self.apply(body, depth + 1, draft)?;
            } else if depth > 0 || id != LIST_PATH[0] {
                let mut kept = [id, body].concat();
                for field in offset_fields(id, body)? {
                    let (offset, width) = (big(body, field.clone())?, field.len());
                    if let Some(distance) = offset.checked_sub(self.old_end) {
                        let moved = sized(distance.saturating_add(self.new_end), width, Big)?;
                        body[field.clone()].copy_from_slice(&moved);
                        kept[4..][field].copy_from_slice(&sized(distance, width, Big)?);
                    }
                }
                draft.keep(&kept);
            }
        }
        Ok(())
    }
}

/// The places in a box's `body` that hold an offset from the start of the file.
fn offset_fields(
    id: &[u8],
    body: &[u8],
) -> Result<impl Iterator<Item = std::ops::Range<usize>> + use<>, Refusal> {
    let (first, width, step, count) = match (id, body) {
        (b"stco", _) => (8, 4, 4, big(body, 4..8)?),
        (b"co64", _) => (8, 8, 8, big(body, 4..8)?),
        (b"tfhd", [_, _, _, flags, ..]) => (8, 8, 8, u64::from(flags & 1)),
        (b"tfra", [version, _, _, _, _, _, _, _, _, _, _, widths, ..]) => {
            let width = if *version == 1 { 8 } else { 4 };
            let numbers = usize::from((widths & 3) + (widths >> 2 & 3) + (widths >> 4 & 3)) + 3;
            (16 + width, width, 2 * width + numbers, big(body, 12..16)?)
        }
        _ => (0, 1, 1, 0),
    };
    let length = body.len();
    let fields =
        (first..).step_by(step).map(move |start| start..start + width).take(count as usize);
    Ok(fields.take_while(move |field| field.end <= length))
}
