//! The list of `NAME=value` in FLAC and Ogg.

use super::fields::Fields;
use crate::files::bytes::{Bytes, after};
use crate::files::error::Error;
use crate::files::framing::flac_blocks::{self, COMMENT};
use crate::files::framing::pages::{Codec, IS_FIRST, Page};
use crate::files::limits::{MOST_TAG_BYTES, MOST_TAG_PARTS, MOST_TRACKS};

pub struct List<'a> {
    pub vendor: &'a [u8],
    pub comments: Vec<&'a [u8]>,
    /// Vorbis has a last bit here, and Opus may have data of any kind. None after damage.
    pub rest: Option<&'a [u8]>,
}

fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?) as usize)
}

fn take_text<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = take_number(bytes)?;
    bytes.split_off(..length)
}

impl<'a> List<'a> {
    pub fn parse(mut bytes: &'a [u8]) -> Option<Self> {
        let (vendor, count) = (take_text(&mut bytes)?, take_number(&mut bytes)?);
        let comments = std::iter::from_fn(|| take_text(&mut bytes)).take(count.min(MOST_TAG_PARTS));
        let comments: Vec<_> = comments.collect();
        Some(Self { vendor, rest: (comments.len() == count).then_some(bytes), comments })
    }
}

/// The name is in capitals.
pub fn name_and_text(comment: &[u8]) -> Option<(String, String)> {
    let comment = String::from_utf8_lossy(comment);
    let (name, text) = comment.split_once('=')?;
    Some((name.to_ascii_uppercase(), text.to_owned()))
}

/// How many bytes stand before the list in a stream's second packet. None if it holds no list.
pub fn mark_bytes(codec: Codec, packet: &[u8]) -> Option<usize> {
    match (codec, packet) {
        (Codec::Vorbis, _) if packet.starts_with(b"\x03vorbis") => Some(7),
        (Codec::Opus, _) if packet.starts_with(b"OpusTags") => Some(8),
        (Codec::Flac, [0x04 | 0x84, _, _, _, ..]) => Some(4),
        _ => None,
    }
}

fn read(list: &[u8], fields: &mut Fields) {
    let comments = List::parse(list).into_iter().flat_map(|list| list.comments);
    comments.filter_map(name_and_text).for_each(|(name, text)| fields.add(&name, &text));
}

pub fn read_flac(bytes: &mut Bytes, start: u64, fields: &mut Fields) -> Result<(), Error> {
    for block in flac_blocks::walk(bytes, start)?.into_iter().flatten() {
        if block.kind == COMMENT {
            read(&bytes.copy(block.body)?, fields);
        }
    }
    Ok(())
}

/// Of the first stream that is audio.
pub fn read_ogg(bytes: &mut Bytes, mut next: u64, fields: &mut Fields) -> Result<(), Error> {
    let (mut stream, mut packet, mut other_pages) = (None, Vec::new(), 0);
    while other_pages < 4 * MOST_TRACKS
        && (packet.len() as u64) < MOST_TAG_BYTES
        && let Some(page) = Page::at(bytes, next)?
    {
        next += page.length();
        match stream {
            None if page.flags & IS_FIRST != 0 => {
                stream = Codec::of(&page.body).map(|codec| (codec, page.serial));
            }
            Some((codec, serial)) if serial == page.serial => {
                packet.extend(page.body);
                if page.lacing.iter().any(|&length| length < 255) {
                    read(
                        after(&packet, mark_bytes(codec, &packet).unwrap_or(packet.len())),
                        fields,
                    );
                    break;
                }
            }
            _ => other_pages += 1,
        }
    }
    Ok(())
}
