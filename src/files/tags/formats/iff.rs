//! WAV and AIFF: ID3v2 in a chunk, which is added after all the others.

use std::ops::Range;

use crate::files::bytes::{Bytes, Endian, little};
use crate::files::framing::chunks::{MOST_CHUNKS, Style};
use crate::files::framing::iff::is_accounted_for;
use crate::files::metadata::{self, Fields, id3v2};
use crate::files::tags::draft::{Draft, sized};
use crate::files::tags::id3;
use crate::files::tags::refusal::Refusal;

const BAD_LENGTHS: Refusal = Refusal::Risk("the lengths of its chunks are missing or wrong");

pub fn draft(bytes: &mut Bytes, start: u64, draft: &mut Draft) -> Result<(), Refusal> {
    let (endian, tag_id, audio_id) = match bytes.at(start, 4)? {
        b"FORM" => (Endian::Big, b"ID3 ", b"SSND"),
        b"RIFX" => (Endian::Big, b"id3 ", b"data"),
        _ => (Endian::Little, b"id3 ", b"data"),
    };
    let style = Style::Iff(endian);
    let tag_chunk = |id: &[u8], tag: Vec<u8>| -> Result<_, Refusal> {
        Ok([id, &sized(tag.len() as u64, 4, endian)?, &tag, &[0][..tag.len() % 2]].concat())
    };
    // RF64 has its lengths in a first chunk of their own.
    let is_long = bytes.at(start + 12, 4)? == b"ds64";
    let length_field = if is_long { start + 20..start + 28 } else { start + 4..start + 8 };
    let claimed_end = (start + 8).saturating_add(number(bytes, &length_field, endian)?);
    draft.keep_range(0..start + 4);

    let (mut next, mut count, mut has_audio, mut has_tag) = (start + 12, 0, false, false);
    while let Ok(mut chunk) = style.chunk_at(bytes, next) {
        if is_long && &chunk.id == audio_id && chunk.length == u64::from(u32::MAX) {
            chunk.length = little(bytes.at(start + 28, 8)?, 0..8)?;
        }
        // Many a file's own length is a little out, so its chunks are followed as far as they go.
        let is_appended =
            next >= claimed_end && matches!(&chunk.id, b"RIFF" | [b'T', b'A', b'G', _]);
        if !chunk.has_a_name() || is_appended || chunk.end(bytes).is_err() {
            break;
        }
        count += 1;
        if count > MOST_CHUNKS {
            return Err(BAD_LENGTHS);
        }
        let (end, following) = (chunk.end(bytes)?, style.next(bytes, &chunk)?);
        has_audio |= &chunk.id == audio_id && chunk.length > 8;
        if chunk.id.eq_ignore_ascii_case(tag_id) {
            let mut tag = draft.read(bytes, chunk.start..end)?;
            if id3v2::is_padding(&tag) {
                tag = first_tag(bytes, start)?;
            }
            let tag = id3::rewrite(&tag, draft)?;
            draft.edit(next..following.min(bytes.length()), tag_chunk(&chunk.id, tag)?);
            has_tag = true;
        } else {
            draft.keep_range(if &chunk.id == b"ds64" { (next + 16).min(end) } else { next }..end);
        }
        next = following;
    }
    // Players would take a new chunk for audio, or never reach it.
    if !has_audio
        || next + 8 < claimed_end.min(bytes.length()) && !is_zero(bytes, next..claimed_end)?
    {
        return Err(BAD_LENGTHS);
    }
    if !is_accounted_for(bytes, next)? {
        return Err(Refusal::Risk("it goes on past the length that its header gives"));
    }
    let end = next.min(bytes.length());
    if !has_tag {
        let missing_pad = vec![0; (next - end) as usize];
        let tag = id3::rewrite(&first_tag(bytes, start)?, draft)?;
        draft.edit(end..end, [missing_pad, tag_chunk(tag_id, tag)?].concat());
    }
    draft.keep_range(end..bytes.length());
    let removed: u64 = draft.edits.iter().map(|(old, _)| old.end - old.start).sum();
    let added: u64 = draft.edits.iter().map(|(_, new)| new.len() as u64).sum();
    let width = (length_field.end - length_field.start) as usize;
    draft.edit(length_field, sized(end + added - removed - start - 8, width, endian)?);
    Ok(())
}

/// Players that find an ID3 chunk no longer look at the format's own texts.
fn first_tag(bytes: &mut Bytes, start: u64) -> Result<Vec<u8>, Refusal> {
    let mut hidden = Fields::default();
    metadata::iff::read_text(bytes, start, &mut hidden)?;
    id3::holding(&hidden)
}

fn number(bytes: &mut Bytes, field: &Range<u64>, endian: Endian) -> Result<u64, Refusal> {
    let width = (field.end - field.start) as usize;
    Ok(endian.read(bytes.at(field.start, width)?, 0..width)?)
}

fn is_zero(bytes: &mut Bytes, range: Range<u64>) -> Result<bool, Refusal> {
    Ok(bytes.find(range, 1, |bytes| bytes[0] != 0)?.is_none())
}
