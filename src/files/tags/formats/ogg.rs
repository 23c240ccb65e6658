//! Ogg: a Vorbis comment in the second packet. Of streams that follow each other, the first has it.

use crate::files::bytes::{Bytes, Endian};
use crate::files::framing::pages::{CONTINUES, Codec, IS_FIRST, IS_LAST, NO_GRANULE, Page};
use crate::files::metadata::vorbis_comment::mark_bytes;
use crate::files::tags::draft::{Draft, sized};
use crate::files::tags::refusal::Refusal;
use crate::files::tags::vorbis_comment;

const DAMAGED: Refusal = Refusal::Risk("its first pages are damaged");
const MOST_SEGMENTS: usize = 255;

pub fn draft(bytes: &mut Bytes, start: u64, draft: &mut Draft) -> Result<(), Refusal> {
    let first = Page::at(bytes, start)?.ok_or(DAMAGED)?;
    let codec = Codec::of(&first.body).ok_or(Refusal::Format("video"))?;
    let (old_start, mut next) = (start + first.length(), start + first.length());
    draft.keep_range(0..old_start);

    // The pages up to the one on which the comment ends, as one.
    let (mut joined, mut old_count) = (Page::default(), 0);
    let comment_segments = loop {
        let page = Page::at(bytes, next)?.ok_or(DAMAGED)?;
        if page.serial != first.serial {
            return Err(Refusal::Format("Ogg with several tracks"));
        }
        draft.hold(page.length())?;
        (next, old_count) = (next + page.length(), old_count + 1);
        let end = page.lacing.iter().position(|&length| length < 255);
        let end = end.map(|index| joined.lacing.len() + index + 1);
        (joined.granule, joined.flags) = (page.granule, page.flags & IS_LAST);
        joined.lacing.extend(page.lacing);
        joined.body.extend(page.body);
        if let Some(end) = end {
            break end;
        }
    };
    let comment_bytes = joined.lacing.drain(..comment_segments).map(usize::from).sum();
    let (comment, rest) = joined.body.split_at(comment_bytes);
    let comment = rewrite_packet(comment, codec, draft)?;
    draft.keep(rest);
    let lacing = std::iter::repeat_n(255, comment.len() / 255).chain([(comment.len() % 255) as u8]);
    joined.lacing.splice(..0, lacing);
    joined.body = [&comment, rest].concat();

    let pages = paginate(&joined, &first, old_count);
    let shift = (pages.len() as u32).wrapping_sub(old_count as u32);
    draft.edit(
        old_start..next,
        pages.iter().flat_map(|p| [p.header(), p.body.clone()]).flatten().collect(),
    );
    renumber(bytes, next, first.serial, shift, draft)
}

fn rewrite_packet(packet: &[u8], codec: Codec, draft: &mut Draft) -> Result<Vec<u8>, Refusal> {
    let (mark, list) = packet.split_at(mark_bytes(codec, packet).ok_or(DAMAGED)?);
    let list = vorbis_comment::rewrite(list, draft)?;
    Ok(match codec {
        Codec::Flac => [&mark[..1], &sized(list.len() as u64, 3, Endian::Big)?, &list].concat(),
        _ => [mark, &list].concat(),
    })
}

/// On as many pages as before if it can be, so that no later page changes.
fn paginate(joined: &Page, first: &Page, old_count: usize) -> Vec<Page> {
    let (mut lacing, mut body) = (&joined.lacing[..], &joined.body[..]);
    let count = old_count.clamp(lacing.len().div_ceil(MOST_SEGMENTS), lacing.len());
    let mut pages: Vec<Page> = Vec::new();
    for left in (1..=count).rev() {
        let (segments, bytes);
        (segments, lacing) = lacing.split_at(lacing.len().div_ceil(left));
        (bytes, body) = body.split_at(segments.iter().copied().map(usize::from).sum());
        let mut page = pages.last().unwrap_or(first).following();
        if pages.last().is_some_and(|before| before.lacing.last() == Some(&255)) {
            page.flags = CONTINUES;
        }
        let ends_a_packet = segments.iter().any(|&length| length < 255);
        page.granule = if ends_a_packet { 0 } else { NO_GRANULE };
        if left == 1 && ends_a_packet {
            (page.granule, page.flags) = (joined.granule, page.flags | joined.flags);
        }
        (page.lacing, page.body) = (segments.to_vec(), bytes.to_vec());
        pages.push(page);
    }
    pages
}

/// Adds `shift` to the number of each of the stream's pages from `next` on.
fn renumber(
    bytes: &mut Bytes,
    mut next: u64,
    serial: u32,
    shift: u32,
    draft: &mut Draft,
) -> Result<(), Refusal> {
    while let Some(mut page) = Page::at(bytes, next)?
        && page.flags & IS_FIRST == 0
    {
        let (body, end) = (next + page.length() - page.body.len() as u64, next + page.length());
        draft.check_room_for(2)?;
        // All but its number and its checksum.
        draft.keep_range(next..next + 18);
        draft.keep_range(next + 26..end);
        if shift != 0 && page.serial == serial {
            page.sequence = page.sequence.wrapping_add(shift);
            draft.edit(next..body, page.header());
        }
        next = end;
    }
    draft.keep_range(next..bytes.length());
    Ok(())
}
