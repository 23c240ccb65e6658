//! MP4, M4A and QuickTime, whole or in fragments. Only the boxes of one audio track are read.

mod description;
mod index;

use std::collections::VecDeque;

use self::index::{Run, Tables, Usual};
use crate::files::bytes::{Bytes, after, big};
use crate::files::error::Error;
use crate::files::framing::boxes::{all, children, find, handler, top_box};
use crate::files::limits::{MOST_HEADER_BYTES, MOST_PACKET_BYTES, few_tracks};
use crate::files::source::{Block, Container, Decoder, Opened, Step, first_playable};
use crate::files::uniform;

/// An edit that skips more than this is the user's, and not the encoder's delay.
const MOST_DELAY_FRAMES: u64 = 8192;
const MOST_DESCRIPTIONS: usize = 16;

pub fn open(bytes: &mut Bytes, start: u64) -> Result<Opened, Error> {
    let mut next = start;
    let movie = loop {
        let top = top_box(bytes, next)?
            .ok_or_else(|| Error::damaged("its index is lost, as when it is cut short"))?;
        next = top.body.end;
        if &top.id == b"moov" {
            break bytes.copy_up_to(MOST_HEADER_BYTES, "its index", top.body)?;
        }
    };
    let mut tracks = few_tracks(all(&movie, b"trak").filter(|t| handler(t) == Some(b"soun")))?;
    if tracks.is_empty() && (next > bytes.length() || children(&movie).any(|atom| atom.overruns)) {
        return Err(Error::damaged("part of its index is lost"));
    }
    // The default track is the one that is enabled.
    tracks.sort_by_cached_key(
        |track| !matches!(find(track, &[b"tkhd"]), Some([_, _, _, on, ..]) if on & 1 == 1),
    );
    Ok(Mp4 {
        track: first_playable(tracks.into_iter().map(Track::new))?,
        start,
        fragment_defaults: find(&movie, &[b"mvex"]).map(Usual::all).transpose()?,
        next_box: next,
        promised_end: 0,
        runs: VecDeque::new(),
        skip_frames: 0,
        bytes_left: bytes.length(),
    }
    .into())
}

struct Track {
    id: u64,
    /// One for each description. The first is sound.
    decoders: Vec<Result<Box<dyn Decoder>, Error>>,
    tables: Tables,
    time_scale: u64,
    /// These two are in the track's time scale.
    delay: Option<u64>,
    last_duration: Option<u64>,
}

impl Track {
    fn new(track: &[u8]) -> Result<Self, Error> {
        // Both have two times before the field, which are wider in version 1.
        let field = |header: Option<&[u8]>| match header.unwrap_or_default() {
            header @ [1, ..] => big(header, 20..24),
            header => big(header, 12..16),
        };
        let time_scale = field(find(track, &[b"mdia", b"mdhd"]))?;
        let tables = find(track, &[b"mdia", b"minf", b"stbl"]).unwrap_or_default();
        let entries = children(after(find(tables, &[b"stsd"]).unwrap_or_default(), 8));
        let mut decoders = entries.map(|entry| description::decoder(entry, time_scale));
        let first =
            decoders.next().ok_or_else(|| Error::damaged("part of its index is lost"))??;
        let delay = match find(track, &[b"edts", b"elst"]).unwrap_or_default() {
            edits @ [1, ..] => big(edits, 16..24),
            edits => big(edits, 12..16),
        };
        let durations = after(find(tables, &[b"stts"]).unwrap_or_default(), 8);
        Ok(Self {
            id: field(find(track, &[b"tkhd"]))?,
            decoders: [Ok(first)].into_iter().chain(decoders.take(MOST_DESCRIPTIONS)).collect(),
            tables: Tables::new(tables)?,
            time_scale,
            delay: delay.ok(),
            last_duration: durations.last_chunk().map(|&last| u32::from_be_bytes(last).into()),
        })
    }
}

struct Mp4 {
    track: Track,
    /// Offsets count from here, which is not zero if a tagger has put ID3 in front.
    start: u64,
    /// None if the file has no fragments.
    fragment_defaults: Option<Vec<Usual>>,
    next_box: u64,
    promised_end: u64,
    runs: VecDeque<Run>,
    skip_frames: u64,
    /// An index that points at the same bytes over and over must not hang us.
    bytes_left: u64,
}

impl Mp4 {
    /// Queues more packets, or gives a step if it found damage or the end.
    fn read_index(&mut self, bytes: &mut Bytes) -> Result<Option<Step>, Error> {
        bytes.effort.step()?;
        if let Some(run) = self.track.tables.next_run() {
            self.runs.push_back(run);
            return Ok(None);
        }
        let Some(defaults) = &self.fragment_defaults else {
            return Ok(Some(Step::end(self.track.tables.packets_left == 0)));
        };
        let Some(top) = top_box(bytes, self.next_box)? else {
            let ends_in_a_header =
                matches!(bytes.at(self.next_box, 8)?, rest @ [0, ..] if rest.len() < 8);
            let is_whole = self.promised_end <= bytes.length() && !ends_in_a_header;
            let found = bytes.find_text(self.next_box.saturating_add(5)..u64::MAX, &[b"moof"])?;
            self.next_box = found.map_or(u64::MAX, |id| id - 4);
            return Ok(Some(found.map_or(Step::end(is_whole), |_| Step::Damaged)));
        };
        self.next_box = top.body.end;
        match &top.id {
            b"moof" if top.body.end > bytes.length() => return Ok(Some(Step::CutShort)),
            b"moof" => {
                let start = top.start - self.start;
                let fragment =
                    bytes.copy_up_to(MOST_PACKET_BYTES, "a fragment's index", top.body)?;
                let outcome =
                    index::fragment(&fragment, start, defaults, self.track.id, &mut self.runs);
                return Ok(outcome.is_err().then_some(Step::Damaged));
            }
            // It lists the lengths of the fragments after it.
            b"sidx" => {
                let list = bytes.copy(top.body)?;
                let rows = after(&list, if list.first() == Some(&0) { 24 } else { 32 }).chunks(12);
                let lengths = rows.filter_map(|row| big(row, 0..4).ok()).map(|n| n & 0x7fff_ffff);
                self.promised_end = self.next_box.saturating_add(lengths.sum());
            }
            _ => {}
        }
        Ok(None)
    }

    /// Takes off what the encoder added, so that a loop has its true length.
    fn trim(&mut self, block: &mut Block, has_units: bool) {
        let frames_per_tick = block.rate_hz / self.track.time_scale as f64;
        let frames = |ticks: u64| (ticks as f64 * frames_per_tick).round() as u64;
        let is_last = self.runs.is_empty() && self.track.tables.packets_left == 0;
        if is_last && !has_units && self.fragment_defaults.is_none() {
            block.truncate(self.track.last_duration.filter(|&n| n > 0).map_or(u64::MAX, frames));
        }
        if let Some(delay) = self.track.delay.take().map(frames) {
            self.skip_frames = if delay <= MOST_DELAY_FRAMES { delay } else { 0 };
        }
        block.skip(&mut self.skip_frames);
    }
}

impl Container for Mp4 {
    fn read(&mut self, bytes: &mut Bytes, block: &mut Block) -> Result<Step, Error> {
        let mut run = loop {
            match self.runs.pop_front() {
                Some(run) if run.count > 0 && run.packet_bytes > 0 => break run,
                Some(_) => {}
                None => match self.read_index(bytes)? {
                    Some(step) => return Ok(step),
                    None => continue,
                },
            }
        };
        let decoder = self.track.decoders.get_mut(run.description.saturating_sub(1) as usize);
        let Some(Ok(decoder)) = decoder.filter(|_| run.packet_bytes <= MOST_PACKET_BYTES) else {
            return Ok(Step::Damaged);
        };
        let (unit, mut taken) = (decoder.unit(), 1);
        if let Some((unit_bytes, unit_frames)) = unit {
            // Old QuickTime counts frames, and gives them all a length of one.
            let units = match run.packet_bytes < unit_bytes as u64 {
                true => run.count / unit_frames as u64,
                false => run.count * (run.packet_bytes / unit_bytes as u64),
            };
            (run.count, run.packet_bytes) = (units, unit_bytes as u64);
            taken = units.min((uniform::packet_bytes(unit_bytes) / unit_bytes) as u64);
        }
        let length = taken * run.packet_bytes;
        let packet = bytes.at(self.start.saturating_add(run.start), length as usize)?;
        // What there is of the last units is heard before the file is called short.
        let is_cut = packet.len() < length as usize && (unit.is_none() || packet.is_empty());
        if is_cut || packet.len() as u64 > self.bytes_left {
            return Ok(Step::CutShort);
        }
        self.bytes_left -= packet.len() as u64;
        if run.count > taken || packet.len() < length as usize {
            let count = (run.count - taken).max(1);
            self.runs.push_front(Run { start: run.start.saturating_add(length), count, ..run });
        }
        block.packets.extend(packet);
        let step = decoder.decode(packet, block);
        self.trim(block, unit.is_some());
        Ok(step)
    }
}
