//! Matroska and WebM, read from front to back as one flat row of elements.

mod track;

use std::collections::VecDeque;
use std::ops::Range;

use self::track::Track;
use crate::files::bytes::{Bytes, after};
use crate::files::error::Error;
use crate::files::framing::ebml::{
    self, BLOCK, BLOCK_GROUP, CLUSTER, CRC, HEAD, PASSED_OVER, SEGMENT, SIMPLE_BLOCK, TRACK_ENTRY,
    TRACKS, VOID,
};
use crate::files::limits::MOST_PACKET_BYTES;
use crate::files::source::{Block, Container, Opened, Step};

/// Ids that are long enough to be searched for.
const SEARCHABLE_IDS: [&[u8]; 2] =
    [&(CLUSTER as u32).to_be_bytes(), &(TRACKS as u32).to_be_bytes()];
/// Setting up a decoder takes about as long as reading this much.
const DECODER_SET_UP_BYTES: u64 = 64 << 10;

pub fn open(bytes: &mut Bytes, start: u64) -> Result<Opened, Error> {
    let mut reader = Matroska { next: start, last_start: start, ..Matroska::default() };
    while reader.track.is_none() {
        if let Some(Step::End | Step::CutShort) = reader.next_element(bytes)? {
            return Err(Error::damaged("its list of tracks is lost"));
        }
    }
    Ok(reader.into())
}

#[derive(Default)]
struct Matroska {
    next: u64,
    /// Of the last element that was understood.
    last_start: u64,
    /// As far as any element has claimed to reach.
    promised_end: u64,
    /// None outside a cluster.
    cluster_end: Option<u64>,
    track: Option<Track>,
    packets: VecDeque<Range<u64>>,
}

impl Matroska {
    /// Passes one element, and queues its packets. Gives a step if it found damage or the end.
    fn next_element(&mut self, bytes: &mut Bytes) -> Result<Option<Step>, Error> {
        let start = self.next;
        if start >= bytes.length() {
            return Ok(Some(Step::end(self.promised_end <= bytes.length())));
        }
        let Some(header) = ebml::header(bytes.at(start, ebml::MOST_HEADER_BYTES)?) else {
            return self.resynchronise(bytes);
        };
        let body = start + header.bytes as u64;
        let end = header.length.map(|length| body + length);
        match (header.id, end) {
            (SEGMENT | CLUSTER | BLOCK_GROUP, _) => {
                self.promised_end = self.promised_end.max(end.unwrap_or(0));
                if header.id == CLUSTER {
                    self.cluster_end = Some(end.unwrap_or(u64::MAX));
                }
                self.next = body;
            }
            (BLOCK | SIMPLE_BLOCK, Some(end)) if end > bytes.length() => {
                self.promised_end = self.promised_end.max(end);
                return self.resynchronise(bytes);
            }
            (BLOCK | SIMPLE_BLOCK, Some(end)) => {
                (self.last_start, self.next) = (start, end);
                return Ok(self
                    .queue_packets(bytes, body..end)?
                    .is_none()
                    .then_some(Step::Damaged));
            }
            // A search may have found its id in the table of contents.
            (TRACKS, Some(end))
                if matches!(ebml::unsigned(bytes.at(body, 1)?), TRACK_ENTRY | CRC | VOID) =>
            {
                let list = bytes.copy_up_to(MOST_PACKET_BYTES, "its list of tracks", body..end)?;
                bytes.effort.spend(DECODER_SET_UP_BYTES)?;
                self.track = Some(Track::choose(&list)?);
                self.next = end;
            }
            (id, Some(end))
                if end <= bytes.length()
                    && (id == HEAD || PASSED_OVER.iter().any(|known| known.1 == id)) =>
            {
                // Only the segment's own children have ids of four bytes.
                self.cluster_end.take_if(|_| id > 0xff_ffff);
                self.next = end;
            }
            _ => return self.resynchronise(bytes),
        }
        self.last_start = start;
        Ok(None)
    }

    /// The last element's length may be what is wrong, so the search starts within it.
    fn resynchronise(&mut self, bytes: &mut Bytes) -> Result<Option<Step>, Error> {
        let lost_at = self.next;
        let found = bytes.find_text(self.last_start + 1..u64::MAX, &SEARCHABLE_IDS)?;
        self.next = found.unwrap_or(u64::MAX);
        self.last_start = self.next;
        let is_cut = found.is_none() && self.promised_end > bytes.length();
        let is_lost = match self.cluster_end.take() {
            // After a cluster of no stated length, a little junk at the very end may be a tag.
            Some(u64::MAX) => found.is_some() || bytes.length() - lost_at > 1 << 16,
            Some(end) => lost_at < end || found.is_some(),
            None => false,
        };
        Ok((is_lost && !is_cut).then_some(Step::Damaged))
    }

    /// None if the block makes no sense.
    fn queue_packets(&mut self, bytes: &mut Bytes, body: Range<u64>) -> Result<Option<()>, Error> {
        let length = body.end - body.start;
        let Some((number, width)) = ebml::number(bytes.at(body.start, 8)?) else { return Ok(None) };
        if self.track.as_ref().is_none_or(|track| track.number != number) {
            return Ok(Some(()));
        } else if length > MOST_PACKET_BYTES {
            return Ok(None);
        }
        bytes.effort.spend(length)?;
        // Two bytes of time stand between the track's number and the flags.
        let lengths = packet_lengths(after(bytes.at(body.start, length as usize)?, width + 2));
        Ok(lengths.map(|lengths| {
            let mut start = body.end - lengths.iter().sum::<u64>();
            for length in lengths {
                self.packets.push_back(start..start + length);
                start += length;
            }
        }))
    }
}

/// From a block's flags on. Several packets may be laced into one block, in three ways.
fn packet_lengths(block: &[u8]) -> Option<Vec<u64>> {
    let (flags, rest) = block.split_first()?;
    let lacing = flags >> 1 & 3;
    if lacing == 0 {
        return Some(vec![rest.len() as u64]);
    }
    let (&others, mut rest) = rest.split_first()?;
    let mut lengths: Vec<u64> = Vec::new();
    for _ in 0..others {
        let (length, width) = match (lacing, lengths.last()) {
            (1, _) => {
                let full = rest.iter().position(|&byte| byte < 255)?;
                (255 * full as u64 + u64::from(rest[full]), full + 1)
            }
            (2, _) => (rest.len() as u64 / (u64::from(others) + 1), 0),
            (_, None) => ebml::number(rest)?,
            (_, Some(last)) => {
                let (biased, width) = ebml::number(rest)?;
                (last.checked_add(biased)?.checked_sub((1 << (7 * width - 1)) - 1)?, width)
            }
        };
        lengths.push(length);
        rest = &rest[width..];
    }
    let last = lengths.iter().try_fold(rest.len() as u64, |left, &n| left.checked_sub(n))?;
    lengths.push(last);
    Some(lengths)
}

impl Container for Matroska {
    fn read(&mut self, bytes: &mut Bytes, block: &mut Block) -> Result<Step, Error> {
        loop {
            if let Some((packet, track)) = self.packets.pop_front().zip(self.track.as_mut()) {
                let packet = bytes.at(packet.start, (packet.end - packet.start) as usize)?;
                block.packets.extend(packet);
                let step = match &track.stripped[..] {
                    [] => track.decoder.decode(packet, block),
                    stripped => track.decoder.decode(&[stripped, packet].concat(), block),
                };
                block.skip(&mut track.skip_frames);
                return Ok(step);
            }
            if let Some(step) = self.next_element(bytes)? {
                return Ok(step);
            }
        }
    }
}
