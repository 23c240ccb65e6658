//! WAV and AIFF as a whole: where their audio really ends, and what follows it.
//!
//! A recorder that was stopped short leaves lengths that are too small, with audio after them.

use std::ops::Range;

use super::chunks::{Chunk, Style};
use super::id3;
use super::trailers::Trailers;
use crate::files::bytes::{Bytes, Endian, little};
use crate::files::error::Error;

/// Less than this after the audio is a writer's slip, and not more audio.
const LEAST_LOST_BYTES: u64 = 256;
/// Writers fill a file up to a disk's block with zeros.
const MOST_PADDING_BYTES: u64 = 64 << 10;
/// How far from the end the chunks after such audio are looked for.
const LAST_CHUNKS_BYTES: u64 = 1 << 20;
/// The chunks that programs put after the audio.
const LAST_CHUNKS: [&[u8]; 14] = [
    b"LIST", b"id3 ", b"ID3 ", b"smpl", b"acid", b"cue ", b"inst", b"bext", b"iXML", b"_PMX",
    b"MARK", b"INST", b"NAME", b"APPL",
];

/// The style of the file at `start`, and where its first chunk is.
pub fn layout(bytes: &mut Bytes, start: u64) -> Result<(Style, u64), Error> {
    Ok(match bytes.at(start, 4)? {
        b"riff" => (Style::Wave64, start + 40),
        b"RIFX" | b"FORM" => (Style::Iff(Endian::Big), start + 12),
        _ => (Style::Iff(Endian::Little), start + 12),
    })
}

/// With its length from `ds64` in RF64.
pub fn audio_chunk(bytes: &mut Bytes, start: u64) -> Result<Chunk, Error> {
    let (style, first) = layout(bytes, start)?;
    let id = if bytes.at(start, 4)? == b"FORM" { b"SSND" } else { b"data" };
    let (mut audio, leading) = (style.find(bytes, first, id)?, style.chunk_at(bytes, first)?);
    if &leading.id == b"ds64" && audio.length == u64::from(u32::MAX) {
        audio.length = little(&leading.body(bytes)?, 8..16)?;
    }
    Ok(audio)
}

/// Where the audio is, after `skip` bytes of its chunk. It may reach past the file's end.
pub fn audio(bytes: &mut Bytes, start: u64, chunk: &Chunk, skip: u64) -> Result<Range<u64>, Error> {
    let (style, promised) = (layout(bytes, start)?.0, chunk.audio(skip, bytes));
    if promised.end >= bytes.length() {
        return Ok(promised);
    }
    let (next, end) = (style.next(bytes, chunk)?, Trailers::of(bytes)?.start);
    // A chunk that is cut short is still no audio.
    let is_followed =
        LAST_CHUNKS.contains(&bytes.at(next, 4)?) || style.chain(bytes, next)?.1 > next;
    if is_followed || end < next + LEAST_LOST_BYTES || is_accounted_for(bytes, next)? {
        return Ok(promised);
    }
    let mut from = next.max(end.saturating_sub(LAST_CHUNKS_BYTES));
    while let Some(found) = bytes.find_text(from..end, &LAST_CHUNKS)? {
        let stop = style.chain(bytes, found)?.1;
        if stop > found && is_accounted_for(bytes, stop)? {
            return Ok(promised.start..found);
        }
        from = found + 1;
    }
    Ok(promised.start..end)
}

/// All but the audio's.
pub fn chunks(bytes: &mut Bytes, start: u64) -> Result<Vec<Chunk>, Error> {
    let ((style, first), chunk) = (layout(bytes, start)?, audio_chunk(bytes, start)?);
    let (mut all, end) = (style.chain(bytes, first)?.0, audio(bytes, start, &chunk, 0)?.end);
    all.retain(|other| other.start < chunk.start);
    let next = if Some(end) == chunk.end(bytes).ok() { style.next(bytes, &chunk)? } else { end };
    all.extend(style.chain(bytes, next)?.0);
    Ok(all)
}

/// Whether all from `next` on is tags, a little padding, or another file that was joined on.
pub fn is_accounted_for(bytes: &mut Bytes, mut next: u64) -> Result<bool, Error> {
    let end = Trailers::of(bytes)?.start;
    while let Some(length) = id3::length(bytes.at(next, id3::HEADER_BYTES)?) {
        next += length;
    }
    if matches!(bytes.at(next, 4)?, b"RIFF" | b"FORM") {
        return Ok(true);
    }
    let is_short = end.saturating_sub(next) <= MOST_PADDING_BYTES;
    Ok(is_short && bytes.find(next..end, 1, |bytes| bytes[0] != 0)?.is_none())
}
