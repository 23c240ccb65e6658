//! MP3 and raw AAC. Every frame is heard, whatever a header counts: files get joined and cut.

use crate::files::bytes::{Bytes, after, big};
use crate::files::codecs::{aac, mp3};
use crate::files::error::Error;
use crate::files::framing::frames::{self, CHAIN_BYTES, Frame, HEADER_BYTES, Kind};
use crate::files::framing::id3;
use crate::files::framing::trailers::ID3V1_BYTES;
use crate::files::source::{Block, Container, Decoder, Opened, Step};

/// Encoders disagree on whether their header and their last frames count.
const SLACK_FRAMES: u64 = 4;
/// What the decoder's filters add to an encoder's delay.
const DECODER_DELAY: u64 = 529;
/// More than this of nothing at the end is audio that is missing, as from a download.
const MOST_TRAILING_JUNK: u64 = 64 << 10;
const TAG_MARKS: [&[u8]; 5] = [b"ID3\x02\0", b"ID3\x03\0", b"ID3\x04\0", b"APETAGEX", b"LYRICS"];

pub fn open(_: &mut Bytes, start: u64) -> Result<Opened, Error> {
    Ok(Chain { next: start, stream: None, stated: StatedLength::default(), untrimmed_delay: None }
        .into())
}

/// What a Xing, Info or VBRI frame says of the frames after it.
#[derive(Default)]
struct StatedLength {
    frames_left: Option<u64>,
    has_trims: bool,
    delay_samples: u64,
    padding_samples: u64,
}

impl StatedLength {
    fn in_frame(frame: &[u8]) -> Option<Self> {
        let &[_, kind, _, mode] = frame.first_chunk()?;
        if after(frame, 36).starts_with(b"VBRI") {
            return Some(Self { frames_left: big(frame, 50..54).ok(), ..Self::default() });
        }
        let (is_mpeg_1, is_mono) = (kind & 8 != 0, mode >> 6 == 3);
        let side_bytes = match (is_mpeg_1, is_mono) {
            (true, false) => 32,
            (false, true) => 9,
            _ => 17,
        };
        let header = after(frame, 4 + side_bytes);
        if !header.starts_with(b"Xing") && !header.starts_with(b"Info") {
            return None;
        }
        let flags = big(header, 4..8).ok()?;
        let fields =
            [4, 4, 100, 4].into_iter().enumerate().filter(|(bit, _)| flags >> bit & 1 == 1);
        let encoder = after(header, 8 + fields.map(|(_, bytes)| bytes).sum::<usize>());
        let trims = big(encoder, 21..24).ok().filter(|_| matches!(encoder[0], b'L'));
        Some(Self {
            frames_left: big(header, 8..12).ok().filter(|&count| flags & 1 == 1 && count > 0),
            has_trims: trims.is_some(),
            delay_samples: trims.map_or(0, |trims| (trims >> 12) + DECODER_DELAY),
            padding_samples: trims.map_or(0, |trims| (trims & 0xfff).saturating_sub(DECODER_DELAY)),
        })
    }

    fn is_kept(&self) -> Option<bool> {
        self.frames_left.map(|left| left <= SLACK_FRAMES)
    }
}

struct Chain {
    next: u64,
    /// The bits that its frames share, and their decoder.
    stream: Option<([u8; 3], Box<dyn Decoder>)>,
    stated: StatedLength,
    untrimmed_delay: Option<usize>,
}

impl Chain {
    /// Moves on to the next frames, and says whether audio was lost on the way.
    fn cross_gap(&mut self, bytes: &mut Bytes) -> Result<bool, Error> {
        let start = self.next;
        // A picture in a tag may look like frames.
        let mut from = start + if bytes.at(start, 3)? == b"TAG" { ID3V1_BYTES } else { 0 };
        let is_id3v1 = from > start;
        while let Some(length) = id3::length(bytes.at(from, id3::HEADER_BYTES)?) {
            from += length;
        }
        let found = bytes.find(from.max(start + 1)..u64::MAX, CHAIN_BYTES, frames::begins_chain)?;
        self.next = found.unwrap_or(bytes.length());
        let is_harmless = match found {
            Some(next) => StatedLength::in_frame(bytes.at(next, 256)?).is_some(),
            None => self.next - start <= MOST_TRAILING_JUNK,
        };
        let is_tag = is_id3v1 || bytes.find_text(start..self.next, &TAG_MARKS)?.is_some();
        Ok(!is_harmless && !is_tag && self.stated.is_kept() != Some(true))
    }

    /// Whether the stream does end after `count` more frames, as its header says.
    fn ends_after(&self, bytes: &mut Bytes, count: u64) -> Result<bool, Error> {
        let mut next = self.next;
        for _ in 0..count {
            next += Frame::parse(bytes.at(next, HEADER_BYTES)?).map_or(0, |f| f.length as u64);
        }
        let following = bytes.at(next, 256)?;
        Ok(Frame::parse(following).is_none() || StatedLength::in_frame(following).is_some())
    }

    /// Takes off what the encoder added, so that a loop has its true length.
    fn trim(&mut self, bytes: &mut Bytes, block: &mut Block) -> Result<(), Error> {
        if let Some(left) = self.stated.frames_left.and_then(|left| left.checked_sub(1)) {
            self.stated.frames_left = Some(left);
            let padding = self.stated.padding_samples.saturating_sub(left * block.frames());
            if padding > 0 && self.ends_after(bytes, left)? {
                block.truncate(block.frames().saturating_sub(padding));
            }
        } else {
            self.stated.frames_left = None;
        }
        block.skip(&mut self.stated.delay_samples);
        Ok(())
    }
}

impl Container for Chain {
    fn read(&mut self, bytes: &mut Bytes, block: &mut Block) -> Result<Step, Error> {
        while self.next < bytes.length() {
            let mut frame = Frame::parse(bytes.at(self.next, HEADER_BYTES)?);
            if frame.map(|frame| frame.stream) != self.stream.as_ref().map(|stream| stream.0) {
                let head = bytes.at(self.next, CHAIN_BYTES)?;
                frame = frame.filter(|_| frames::begins_stream(head));
            }
            let Some(frame) = frame else {
                if self.cross_gap(bytes)? {
                    return Ok(Step::Damaged);
                }
                continue;
            };
            let packet = bytes.at(self.next, frame.length)?;
            if packet.len() < frame.length {
                return Ok(Step::CutShort);
            }
            self.next += frame.length as u64;
            if frame.kind == (Kind::Mpeg { layer: 3 })
                && let Some(stated) = StatedLength::in_frame(packet)
            {
                (self.stated, self.stream) = (stated, Some((frame.stream, mp3::decoder())));
                continue;
            }
            self.stream.take_if(|stream| stream.0 != frame.stream);
            let (_, decoder) = self.stream.get_or_insert_with(|| match frame.kind {
                Kind::Adts => (frame.stream, aac::adts(packet)),
                Kind::Mpeg { .. } => (frame.stream, mp3::decoder()),
            });
            block.packets.extend(packet);
            let step = decoder.decode(packet, block);
            self.trim(bytes, block)?;
            self.untrimmed_delay = (!self.stated.has_trims).then(|| usual_delay(frame.kind));
            return Ok(step);
        }
        Ok(Step::end(self.stated.is_kept() != Some(false)))
    }

    fn untrimmed_delay(&self) -> Option<usize> {
        self.untrimmed_delay
    }
}

/// Of LAME and of FFmpeg, with the decoder's own.
fn usual_delay(kind: Kind) -> usize {
    match kind {
        Kind::Adts => 1024,
        Kind::Mpeg { layer: 3 } => 576 + DECODER_DELAY as usize,
        Kind::Mpeg { .. } => 481,
    }
}
