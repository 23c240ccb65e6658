//! ID3v2.2, 2.3 and 2.4.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::fields::{COMMENT, Fields};
use crate::files::bytes::{Bytes, after, big};
use crate::files::error::Error;
use crate::files::framing::id3::{HEADER_BYTES, length, syncsafe};
use crate::files::limits::MOST_TAG_PARTS;

const IS_UNSYNCHRONISED: u8 = 0x80;
const HAS_EXTENDED_HEADER: u8 = 0x40;
// A frame's flags, in versions 2.3 and 2.4.
const COMPRESSED_OR_ENCRYPTED: [u8; 2] = [0xc0, 0x0c];
const GROUPED: [u8; 2] = [0x20, 0x40];
const UNSYNCHRONISED: [u8; 2] = [0, 0x02];
const WITH_LENGTH: [u8; 2] = [0, 0x01];

/// A tag, without its extended header and its unsynchronisation, which hold nothing of the user's.
pub struct Tag {
    pub version: u8,
    pub flags: u8,
    body: Vec<u8>,
}

pub struct TagFrame<'a> {
    pub id: &'a [u8],
    /// With its header.
    pub whole: &'a [u8],
    version: u8,
    format_flags: u8,
    body: &'a [u8],
}

pub struct TagFrames<'a> {
    pub list: Vec<TagFrame<'a>>,
    /// What follows them from the first zero on. None if they end in damage.
    pub rest: Option<&'a [u8]>,
}

impl Tag {
    /// None if `bytes` do not begin with a whole tag, or it is compressed.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        length(bytes)?;
        let (version, mut flags) = (bytes[3], bytes[5]);
        let mut body = bytes[HEADER_BYTES..].get(..syncsafe(&bytes[6..10]) as usize)?.to_vec();
        // Before 2.4 this escapes the frames' headers too.
        if version < 4 && flags & IS_UNSYNCHRONISED != 0 {
            (body, flags) = (resynchronised(&body), flags & !IS_UNSYNCHRONISED);
        }
        let extended_bytes = match (flags & HAS_EXTENDED_HEADER, version) {
            (0, _) => 0,
            (_, 2) => return None,
            (_, 3) => big(&body, 0..4).ok()? + 4,
            _ => syncsafe(body.get(..4)?),
        };
        body.get(extended_bytes as usize..)?;
        body.drain(..extended_bytes as usize);
        Some(Self { version, flags: flags & !HAS_EXTENDED_HEADER, body })
    }

    pub fn frames(&self) -> TagFrames<'_> {
        let flaws = |frames: &TagFrames| frames.rest.map_or(2, |rest| u8::from(!is_padding(rest)));
        let usual = self.frames_by(self.version == 4);
        if self.version < 4 || flaws(&usual) == 0 {
            return usual;
        }
        // Old iTunes wrote 2.4 with the plain lengths of 2.3.
        std::cmp::min_by_key(usual, self.frames_by(false), flaws)
    }

    fn frames_by(&self, is_syncsafe: bool) -> TagFrames<'_> {
        let (mut list, mut rest) = (Vec::new(), &self.body[..]);
        while rest.first().is_some_and(|&byte| byte != 0) {
            match TagFrame::take(&mut rest, self.version, is_syncsafe) {
                Some(frame) if list.len() < MOST_TAG_PARTS => list.push(frame),
                _ => return TagFrames { list, rest: None },
            }
        }
        TagFrames { list, rest: Some(rest) }
    }
}

pub fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}

fn resynchronised(bytes: &[u8]) -> Vec<u8> {
    let is_escape = |index: usize| index > 0 && bytes[index - 1..=index] == [0xff, 0];
    (0..bytes.len()).filter(|&index| !is_escape(index)).map(|index| bytes[index]).collect()
}

impl<'a> TagFrame<'a> {
    fn take(bytes: &mut &'a [u8], version: u8, is_syncsafe: bool) -> Option<Self> {
        let (id_bytes, header_bytes) = if version == 2 { (3, 6) } else { (4, 10) };
        let header = bytes.get(..header_bytes)?;
        let (id, digits) = (&header[..id_bytes], &header[id_bytes..2 * id_bytes]);
        let length = if is_syncsafe { syncsafe(digits) } else { big(digits, 0..id_bytes).ok()? };
        let is_name = id.iter().all(|&c| c.is_ascii_alphanumeric() || c == b' ' || c == 0);
        if !is_name || is_syncsafe && !digits.is_ascii() {
            return None;
        }
        let whole = bytes.split_off(..header_bytes + length as usize)?;
        let format_flags = header.get(9).copied().unwrap_or(0);
        Some(Self { id, whole, version, format_flags, body: &whole[header_bytes..] })
    }

    /// Of a text frame. None if it is compressed or encrypted.
    pub fn text(&self) -> Option<String> {
        let content = self.content()?;
        Some(decode(content.first().copied().unwrap_or(0), after(&content, 1)))
    }

    /// The name and the text of a frame that is named by its writer.
    pub fn named_text(&self) -> Option<(String, String)> {
        let content = matches!(self.id, b"TXXX" | b"TXX").then(|| self.content())??;
        Some(described(*content.first()?, &content[1..]))
    }

    fn content(&self) -> Option<Vec<u8>> {
        let has = |flag: [u8; 2]| self.format_flags & flag[usize::from(self.version == 4)] != 0;
        if has(COMPRESSED_OR_ENCRYPTED) {
            return None;
        }
        let mut body =
            if has(UNSYNCHRONISED) { resynchronised(self.body) } else { self.body.to_vec() };
        // A group's number and the plain length may come first.
        let prefix_bytes = usize::from(has(GROUPED)) + 4 * usize::from(has(WITH_LENGTH));
        body.drain(..prefix_bytes.min(body.len()));
        Some(body)
    }

    fn add_to(&self, fields: &mut Fields) -> Option<()> {
        let content = self.content()?;
        let (&encoding, rest) = content.split_first()?;
        match self.id {
            b"TXXX" | b"TXX" => {
                let (name, text) = described(encoding, rest);
                fields.add(&name, &text);
            }
            // After its language. One with a description is some program's data.
            b"COMM" | b"COM" => match described(encoding, after(rest, 3)) {
                (description, text) if description.is_empty() => fields.add(COMMENT, &text),
                _ => {}
            },
            b"APIC" | b"PIC" => {
                let rest = if self.version == 2 { after(rest, 3) } else { split_text(0, rest).1 };
                fields.add_picture(*rest.first()?, split_text(encoding, &rest[1..]).1);
            }
            [b'T' | b'G', ..] => fields.add_if_known(self.id, &decode(encoding, rest)),
            _ => {}
        }
        Some(())
    }
}

/// A description, and the text after it.
fn described(encoding: u8, bytes: &[u8]) -> (String, String) {
    let (description, text) = split_text(encoding, bytes);
    (decode(encoding, description), decode(encoding, text))
}

/// The text up to its closing zero, and what follows that.
fn split_text(encoding: u8, bytes: &[u8]) -> (&[u8], &[u8]) {
    let width = if matches!(encoding, 1 | 2) { 2 } else { 1 };
    let end = bytes.chunks(width).position(is_padding).map_or(bytes.len(), |units| units * width);
    (&bytes[..end], after(bytes, end + width))
}

/// A byte order mark, which encoding 1 has, goes before the order given here.
fn decode(encoding: u8, bytes: &[u8]) -> String {
    // Some close UTF-16 with a single zero.
    let units = bytes.as_chunks::<2>().0.as_flattened();
    let (text, ..) = match encoding {
        1 => UTF_16LE.decode(units),
        2 => UTF_16BE.decode(units),
        3 => UTF_8.decode(bytes),
        _ => WINDOWS_1252.decode(bytes),
    };
    text.into_owned()
}

pub fn read(tag: &[u8], fields: &mut Fields) {
    if let Some(tag) = Tag::parse(tag) {
        for frame in tag.frames().list {
            frame.add_to(fields);
        }
    }
}

/// The tags before the audio.
pub fn read_leading(bytes: &mut Bytes, fields: &mut Fields) -> Result<(), Error> {
    let mut next = 0;
    while let Some(length) = length(bytes.at(next, HEADER_BYTES)?) {
        read(&bytes.copy_tag(next..next + length)?, fields);
        next += length;
    }
    Ok(())
}
