//! Ogg, with Vorbis, Opus or FLAC in it. Streams that follow each other are all heard.

use std::collections::VecDeque;

use crate::files::bytes::{Bytes, after};
use crate::files::codecs::{flac, opus, vorbis};
use crate::files::error::Error;
use crate::files::framing::pages::{CONTINUES, Codec, IS_FIRST, IS_LAST, MARK, Page};
use crate::files::limits::{MOST_PACKET_BYTES, MOST_TRACKS, few_tracks};
use crate::files::source::{Block, Container, Decoder, Opened, Step, first_playable};

pub fn open(bytes: &mut Bytes, start: u64) -> Result<Opened, Error> {
    let mut next = start;
    let stream = Stream::choose(bytes, &mut next)?;
    Ok(Ogg { next, stream, passed_junk: false }.into())
}

struct Stream {
    codec: Codec,
    serial: u32,
    /// Vorbis has none until its third packet.
    decoder: Option<Box<dyn Decoder>>,
    identity: Vec<u8>,
    sequence: u32,
    packets: VecDeque<Vec<u8>>,
    /// The start of a packet that goes on in the next page. None if that start was lost.
    unfinished: Option<Vec<u8>>,
    has_audio: bool,
    has_ended: bool,
    granule: u64,
    skip_frames: u64,
    /// Of the last page, whose end is the encoder's padding.
    frames_left: Option<u64>,
}

impl Stream {
    /// The first pages of all streams stand together. This reads them, and moves `next` past them.
    fn choose(bytes: &mut Bytes, next: &mut u64) -> Result<Self, Error> {
        let mut firsts = Vec::new();
        while firsts.len() <= MOST_TRACKS
            && let Some(page) = Page::at(bytes, *next)?.filter(|page| page.flags & IS_FIRST != 0)
        {
            *next += page.length();
            firsts.push(page);
        }
        if firsts.is_empty() {
            return Err(Error::damaged("its first page is lost"));
        }
        // Video and subtitles begin with a byte above 127, and a skeleton with "fishead".
        let is_other =
            |page: &Page| matches!(page.body[..], [0x80..=0xff, ..] | [b'f', b'i', b's', ..]);
        let audio = few_tracks(firsts.into_iter())?.into_iter().filter(|page| !is_other(page));
        first_playable(audio.map(Self::new))
    }

    fn new(first: Page) -> Result<Self, Error> {
        let codec = Codec::of(&first.body).ok_or(Error::unsupported("This codec in Ogg"))?;
        let (decoder, skip_frames) = match codec {
            Codec::Flac => (Some(flac::decoder(after(&first.body, 9))?), 0),
            Codec::Opus => opus::with_head(&first.body).map(|(opus, skip)| (Some(opus), skip))?,
            Codec::Speex => return Err(Error::unsupported("Speex")),
            Codec::Vorbis => (None, 0),
        };
        Ok(Self {
            codec,
            serial: first.serial,
            decoder,
            identity: first.body,
            sequence: first.sequence,
            packets: VecDeque::new(),
            unfinished: None,
            has_audio: false,
            has_ended: false,
            granule: 0,
            skip_frames,
            frames_left: None,
        })
    }

    /// Queues the packets in `page`, and says whether it is the one that was due.
    fn take(&mut self, page: &Page) -> bool {
        let is_due = page.sequence == self.sequence.wrapping_add(1);
        self.sequence = page.sequence;
        if page.flags & CONTINUES == 0 {
            self.unfinished = Some(Vec::new());
        } else if !is_due {
            self.unfinished = None;
        }
        // Only tags can be this long, with their pictures, and nothing here reads them.
        let overlong = self.unfinished.take_if(|packet| packet.len() as u64 > MOST_PACKET_BYTES);
        let mut body = &page.body[..];
        for &length in &page.lacing {
            let segment;
            (segment, body) = body.split_at(length.into());
            self.unfinished.iter_mut().for_each(|packet| packet.extend_from_slice(segment));
            if length < 255 {
                self.packets.extend(self.unfinished.replace(Vec::new()));
            }
        }
        self.has_ended = page.flags & IS_LAST != 0;
        let is_trimmed = self.has_ended && is_due && self.codec != Codec::Flac;
        self.frames_left = page.granule.checked_sub(self.granule).filter(|_| is_trimmed);
        if !self.packets.is_empty() {
            self.granule = page.granule;
        }
        is_due && overlong.is_none()
    }

    /// None if `packet` is a header.
    fn decode(&mut self, packet: &[u8], block: &mut Block) -> Result<Option<Step>, Error> {
        let is_header = match self.codec {
            Codec::Vorbis => packet.first().is_none_or(|kind| kind & 1 == 1),
            Codec::Flac => packet.first() != Some(&0xff),
            _ => packet.starts_with(b"OpusTags"),
        };
        match &mut self.decoder {
            None if packet.starts_with(b"\x05vorbis") => {
                self.decoder = Some(vorbis::decoder(&self.identity, packet)?);
            }
            Some(decoder) if !is_header => {
                self.has_audio = true;
                block.packets.extend(packet);
                let step = decoder.decode(packet, block);
                if let Some(left) = &mut self.frames_left {
                    block.truncate(*left);
                    *left -= block.frames();
                }
                block.skip(&mut self.skip_frames);
                return Ok(Some(step));
            }
            _ => {}
        }
        Ok(None)
    }

    fn is_whole(&self) -> bool {
        // Android's recorder, which makes most voice notes, never marks the last page.
        let is_voice_note = self.codec == Codec::Opus && self.identity.get(9) == Some(&1);
        self.decoder.is_some() && (self.has_ended || is_voice_note && self.has_audio)
    }
}

struct Ogg {
    next: u64,
    stream: Stream,
    /// Whether bytes that are no page were passed since the stream's last one.
    passed_junk: bool,
}

impl Container for Ogg {
    fn read(&mut self, bytes: &mut Bytes, block: &mut Block) -> Result<Step, Error> {
        loop {
            while let Some(packet) = self.stream.packets.pop_front() {
                if let Some(step) = self.stream.decode(&packet, block)? {
                    return Ok(step);
                }
            }
            if self.next >= bytes.length() {
                let lost_last_page = self.passed_junk && !self.stream.has_ended;
                return Ok(Step::end(self.stream.is_whole() && !lost_last_page));
            }
            // Headers have no position. A tagger may have left their checksum wrong.
            let is_header =
                |page: &Page| !self.stream.has_audio && matches!(page.granule as i64, -1 | 0);
            let page = Page::at(bytes, self.next)?;
            let Some(page) = page.filter(|page| is_header(page) || page.is_intact()) else {
                self.next = bytes.find_text(self.next + 1..u64::MAX, &[MARK])?.unwrap_or(u64::MAX);
                self.passed_junk = true;
                continue;
            };
            let is_ours = page.serial == self.stream.serial;
            // The Vorbis codec of Windows pads with a second stream, which is not for hearing.
            if page.flags & IS_FIRST != 0 && page.serial != u32::MAX {
                let Ok(next) = Stream::choose(bytes, &mut self.next) else {
                    return Ok(Step::Damaged);
                };
                let before = std::mem::replace(&mut self.stream, next);
                if std::mem::take(&mut self.passed_junk) && !before.has_ended {
                    return Ok(Step::Damaged);
                }
                continue;
            }
            self.next += page.length();
            if is_ours {
                let (is_due, passed_junk) = (self.stream.take(&page), self.passed_junk);
                self.passed_junk = false;
                // A rip of a broadcast has the headers, and then goes on from where it joined.
                if !is_due && (self.stream.has_audio || passed_junk) {
                    return Ok(Step::Damaged);
                }
            }
        }
    }
}
