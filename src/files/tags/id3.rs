//! An ID3v2 tag, which keeps its version: 2.2, 2.3 or 2.4.

use super::draft::{Draft, Field};
use super::refusal::Refusal;
use crate::files::bytes::{after, big};
use crate::files::framing::id3::{HAS_FOOTER, HEADER_BYTES, length, syncsafe};

/// Of version 2.3, which more programs read than any other.
pub const EMPTY: &[u8] = b"ID3\x03\0\0\0\0\0\0";
/// In versions 2.2, and 2.3 or 2.4.
const NAMES: [(Field, [&[u8]; 2]); 2] =
    [(Field::Key, [b"TKE", b"TKEY"]), (Field::Bpm, [b"TBP", b"TBPM"])];
const IS_UNSYNCHRONISED: u8 = 0x80;
const HAS_EXTENDED_HEADER: u8 = 0x40;
const DAMAGED: Refusal = Refusal::Risk("its ID3 tag is damaged");

struct Frame<'a> {
    id: &'a [u8],
    format_flags: u8,
    body: &'a [u8],
    whole: &'a [u8],
}

/// `tag` with the draft's values in it. It keeps its length if its padding has room for them.
pub fn rewrite(tag: &[u8], draft: &mut Draft) -> Result<Vec<u8>, Refusal> {
    let (tag, trailing) =
        length(tag).and_then(|n| tag.split_at_checked(n as usize)).ok_or(DAMAGED)?;
    let (version, mut flags) = (tag[3], tag[5]);
    let mut body = tag[HEADER_BYTES..][..syncsafe(&tag[6..10]) as usize].to_vec();
    let old_length = body.len();
    // Before 2.4 this escapes the frames' headers too. No program of today needs it.
    if version < 4 && flags & IS_UNSYNCHRONISED != 0 {
        (body, flags) = (resynchronised(&body), flags & !IS_UNSYNCHRONISED);
    }
    // It holds a checksum and the padding's length, which would no longer be true.
    let extended_bytes = match (flags & HAS_EXTENDED_HEADER, version) {
        (0, _) => 0,
        (_, 2) => return Err(Refusal::Risk("its ID3 tag is compressed")),
        (_, 3) => big(&body, 0..4)? + 4,
        _ => syncsafe(body.get(..4).ok_or(DAMAGED)?),
    };
    let body = body.get(extended_bytes as usize..).ok_or(DAMAGED)?;
    // Old iTunes wrote 2.4 with the plain lengths of 2.3.
    let readings =
        [version == 4, false].map(|is_syncsafe| frames(body, version, is_syncsafe, draft));
    let is_padding = |rest: &[u8]| rest.iter().all(|&byte| byte == 0);
    let reading = readings.into_iter().flatten().min_by_key(|(_, rest)| !is_padding(rest));
    let (frames, rest) = reading.ok_or(DAMAGED)?;

    draft.keep(&tag[..5]);
    let mut new = Vec::new();
    for frame in frames {
        let field = NAMES.iter().find(|(_, ids)| ids.contains(&frame.id)).map(|name| name.0);
        if draft.meet(frame.whole, field.map(|field| (field, frame.text(version)))) {
            new.extend(frame.whole);
        }
    }
    for (field, ids) in NAMES {
        for (_, text) in draft.values.iter().filter(|value| value.0 == field) {
            new.extend(text_frame(ids[usize::from(version > 2)], text.as_bytes()));
        }
    }
    if is_padding(rest) {
        new.resize(
            new.len().max(if tag.len() > HEADER_BYTES + old_length { 0 } else { old_length }),
            0,
        );
    } else {
        draft.keep(rest);
        new.extend(rest);
    }
    draft.keep(trailing);
    let tag = with_header([version, tag[4], flags & !HAS_EXTENDED_HEADER], &new)?;
    Ok([&tag, trailing].concat())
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

/// A new tag with what an ID3v1 tag says, since players that find the newer kind ignore the older.
pub fn from_version_1(old: &[u8; 128]) -> Result<Vec<u8>, Refusal> {
    let text = |range: std::ops::Range<usize>| {
        old[range].split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii().to_vec()
    };
    let track = if old[125] == 0 && old[126] > 0 { old[126].to_string() } else { String::new() };
    let genre = if old[127] < 192 { format!("({})", old[127]) } else { String::new() };
    let comment = text(97..127);
    let comment = if comment.is_empty() { comment } else { [b"eng\0", &comment[..]].concat() };
    let fields = [
        (b"TIT2", text(3..33)),
        (b"TPE1", text(33..63)),
        (b"TALB", text(63..93)),
        (b"TYER", text(93..97)),
        (b"COMM", comment),
        (b"TRCK", track.into_bytes()),
        (b"TCON", genre.into_bytes()),
    ];
    let fields = fields.iter().filter(|field| !field.1.is_empty());
    with_header([3, 0, 0], &fields.flat_map(|(id, text)| text_frame(*id, text)).collect::<Vec<_>>())
}

/// In Latin-1. It is under 127 bytes, so its length is the same in every version's form.
fn text_frame(id: &[u8], text: &[u8]) -> Vec<u8> {
    let (length, flags) = ((text.len() as u32 + 1).to_be_bytes(), &[0, 0][..2 * (id.len() - 3)]);
    [id, &length[4 - id.len()..], flags, &[0], text].concat()
}

/// The frames in `body`, and what follows them from the first zero on. Millions of them are damage.
fn frames<'a>(
    mut body: &'a [u8],
    version: u8,
    is_syncsafe: bool,
    draft: &Draft,
) -> Option<(Vec<Frame<'a>>, &'a [u8])> {
    let (id_bytes, header_bytes) = if version == 2 { (3, 6) } else { (4, 10) };
    let mut frames = Vec::new();
    while body.first().is_some_and(|&byte| byte != 0) {
        draft.check_room_for(frames.len()).ok()?;
        let header = body.get(..header_bytes)?;
        let (id, digits) = (&header[..id_bytes], &header[id_bytes..2 * id_bytes]);
        let length = if is_syncsafe { syncsafe(digits) } else { big(digits, 0..id_bytes).ok()? };
        let is_name = id.iter().all(|&c| c.is_ascii_alphanumeric() || c == b' ' || c == 0);
        if !is_name || is_syncsafe && !digits.is_ascii() {
            return None;
        }
        let whole = body.split_off(..header_bytes + length as usize)?;
        let format_flags = header.get(9).copied().unwrap_or(0);
        frames.push(Frame { id, format_flags, body: &whole[header_bytes..], whole });
    }
    Some((frames, body))
}

fn resynchronised(bytes: &[u8]) -> Vec<u8> {
    let is_escape = |index: usize| index > 0 && bytes[index - 1..=index] == [0xff, 0];
    (0..bytes.len()).filter(|&index| !is_escape(index)).map(|index| bytes[index]).collect()
}

impl Frame<'_> {
    fn text(&self, version: u8) -> String {
        let has = |old: u8, new: u8| self.format_flags & if version == 4 { new } else { old } != 0;
        if has(0xc0, 0x0c) {
            return "(compressed or encrypted)".to_owned();
        }
        let body = if has(0, 0x02) { resynchronised(self.body) } else { self.body.to_vec() };
        // A group's number and the plain length may come first.
        let body = after(&body, usize::from(has(0x20, 0x40)) + 4 * usize::from(has(0, 0x01)));
        let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
            String::from_utf16_lossy(
                &bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>(),
            )
        };
        match body {
            [1, 0xfe, 0xff, text @ ..] | [2, text @ ..] => utf16(text, u16::from_be_bytes),
            [1, 0xff, 0xfe, text @ ..] | [1, text @ ..] => utf16(text, u16::from_le_bytes),
            [3, text @ ..] => String::from_utf8_lossy(text).into_owned(),
            _ => after(body, 1).iter().copied().map(char::from).collect(),
        }
    }
}
