//! The nested boxes of MP4 and QuickTime.

use std::ops::Range;

use crate::files::bytes::{Bytes, after, big};
use crate::files::error::Error;

/// A box in memory.
#[derive(Clone, Copy)]
pub struct Atom<'a> {
    pub id: &'a [u8],
    pub body: &'a [u8],
    /// With its header.
    pub whole: &'a [u8],
    /// Whether it claims to be longer than what holds it.
    pub overruns: bool,
}

/// A box at the top of a file.
pub struct TopBox {
    pub id: [u8; 4],
    pub start: u64,
    /// As it claims, which may be past the file's end.
    pub body: Range<u64>,
}

/// The header's length, and the whole box's. `room` is for one that runs to the end.
fn lengths(header: &[u8], room: u64) -> Option<(u64, u64)> {
    let lengths = match big(header, 0..4).ok()? {
        0 => (8, room),
        1 => (16, big(header, 8..16).ok()?),
        length => (8, length),
    };
    (header.len() >= 8 && lengths.1 >= lengths.0).then_some(lengths)
}

pub fn top_box(bytes: &mut Bytes, start: u64) -> Result<Option<TopBox>, Error> {
    let room = bytes.length().saturating_sub(start);
    let header = bytes.at(start, 16)?;
    let id =
        after(header, 4).first_chunk().filter(|id| id.iter().all(|c| (b' '..=b'~').contains(c)));
    Ok(id.zip(lengths(header, room)).map(|(&id, (header_bytes, length))| TopBox {
        id,
        start,
        body: start + header_bytes..start.saturating_add(length),
    }))
}

/// The boxes in `bytes`, up to the first that makes no sense.
pub fn children(mut bytes: &[u8]) -> impl Iterator<Item = Atom<'_>> + Clone {
    std::iter::from_fn(move || {
        let (header_bytes, length) = lengths(bytes, bytes.len() as u64)?;
        let overruns = length > bytes.len() as u64;
        let whole;
        (whole, bytes) = bytes.split_at(length.min(bytes.len() as u64) as usize);
        Some(Atom { id: &whole[4..8], body: &whole[header_bytes as usize..], whole, overruns })
    })
}

/// The bodies of all the boxes in `bytes` that are called `id`.
pub fn all<'a>(bytes: &'a [u8], id: &[u8; 4]) -> impl Iterator<Item = &'a [u8]> + Clone {
    children(bytes).filter(move |atom| atom.id == id).map(|atom| atom.body)
}

/// The body of the box at the end of `path`.
pub fn find<'a>(bytes: &'a [u8], path: &[&[u8; 4]]) -> Option<&'a [u8]> {
    path.iter().try_fold(bytes, |bytes, id| all(bytes, id).next())
}

/// What a `trak` holds: `soun`, `vide`, `text` and so on.
pub fn handler(track: &[u8]) -> Option<&[u8]> {
    find(track, &[b"mdia", b"hdlr"])?.get(8..12)
}
