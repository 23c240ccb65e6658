//! Where a track's packets lie: in the tables of the whole file, or of each fragment.

use std::collections::VecDeque;

use crate::files::bytes::{after, big};
use crate::files::error::Error;
use crate::files::framing::boxes::{all, find};

/// Packets of one length that follow each other.
#[derive(Clone, Copy)]
pub struct Run {
    pub start: u64,
    pub count: u64,
    pub packet_bytes: u64,
    /// Counts from one.
    pub description: u64,
}

impl Run {
    fn end(&self) -> u64 {
        self.start.saturating_add(self.count.saturating_mul(self.packet_bytes))
    }
}

/// The numbers in a table, each `width` bytes wide.
fn numbers(table: &[u8], width: usize) -> VecDeque<u64> {
    table.chunks_exact(width).filter_map(|number| big(number, 0..width).ok()).collect()
}

pub struct Tables {
    chunk_starts: VecDeque<u64>,
    /// Rows of three: from which chunk on, how many packets each has, and their description.
    chunk_forms: VecDeque<u64>,
    /// Zero where each packet has its own.
    fixed_bytes: u64,
    packet_bytes: VecDeque<u64>,
    chunks_read: u64,
    pub packets_left: u64,
}

impl Tables {
    /// From the body of an `stbl` box.
    pub fn new(tables: &[u8]) -> Result<Self, Error> {
        let lost = || Error::damaged("part of its index is lost");
        let rows = |id, width| find(tables, &[id]).map(|table| numbers(after(table, 8), width));
        let (sizes, fixed_bytes, width) = match (find(tables, &[b"stsz"]), find(tables, &[b"stz2"]))
        {
            (Some(sizes), _) => (sizes, big(sizes, 4..8)?, 4),
            (_, Some(sizes @ [_, _, _, _, _, _, _, bits @ (8 | 16), ..])) => (sizes, 0, bits / 8),
            _ => return Err(lost()),
        };
        Ok(Self {
            chunk_starts: rows(b"stco", 4).or_else(|| rows(b"co64", 8)).ok_or_else(lost)?,
            chunk_forms: rows(b"stsc", 4).ok_or_else(lost)?,
            fixed_bytes,
            packet_bytes: numbers(after(sizes, 12), width.into()),
            chunks_read: 0,
            packets_left: big(sizes, 8..12)?,
        })
    }

    /// Queues the packets of the next chunk. None after the last.
    pub fn next_chunk(&mut self, runs: &mut VecDeque<Run>) -> Option<()> {
        let mut start = self.chunk_starts.pop_front()?;
        self.chunks_read += 1;
        while self.chunk_forms.get(3).is_some_and(|&first| first <= self.chunks_read) {
            self.chunk_forms.drain(..3);
        }
        let count = self.packets_left.min(*self.chunk_forms.get(1)?);
        let description = *self.chunk_forms.get(2)?;
        if self.fixed_bytes > 0 {
            runs.push_back(Run { start, count, packet_bytes: self.fixed_bytes, description });
            self.packets_left -= count;
            return Some(());
        }
        for packet_bytes in self.packet_bytes.drain(..self.packet_bytes.len().min(count as usize)) {
            runs.push_back(Run { start, count: 1, packet_bytes, description });
            start = start.saturating_add(packet_bytes);
            self.packets_left -= 1;
        }
        Some(())
    }
}

/// The fields of a box that has each of them only if a flag says so.
struct Flagged<'a> {
    flags: u64,
    rest: &'a [u8],
}

impl<'a> Flagged<'a> {
    /// Also gives the one field that is always there.
    fn new(body: &'a [u8]) -> Result<(Self, u64), Error> {
        Ok((Self { flags: big(body, 1..4)?, rest: after(body, 8) }, big(body, 4..8)?))
    }

    fn take(&mut self, flag: u64, width: usize) -> Result<Option<u64>, Error> {
        if self.flags & flag == 0 {
            return Ok(None);
        }
        let number = big(self.rest, 0..width)?;
        self.rest = &self.rest[width..];
        Ok(Some(number))
    }
}

/// Queues the packets of `track_id` in the fragment that begins at `start`.
///
/// `defaults` is the body of the file's `mvex` box.
pub fn fragment(
    fragment: &[u8],
    start: u64,
    defaults: &[u8],
    track_id: u64,
    runs: &mut VecDeque<Run>,
) -> Result<(), Error> {
    const FROM_THE_FRAGMENT: u64 = 0x2_0000;
    const ANY_FIELD_OF_A_PACKET: u64 = 0xf00;
    // Unless it says otherwise, each track's data follows the last one's.
    let mut next = start;
    for track in all(fragment, b"traf") {
        let (mut header, id) = Flagged::new(find(track, &[b"tfhd"]).unwrap_or_default())?;
        let usual = all(defaults, b"trex").find(|usual| big(usual, 4..8).ok() == Some(id));
        let usual = |range| big(usual.unwrap_or_default(), range).unwrap_or(0);
        let base = if header.flags & FROM_THE_FRAGMENT == 0 { next } else { start };
        let base = header.take(1, 8)?.unwrap_or(base);
        let description = header.take(2, 4)?.unwrap_or(usual(8..12));
        header.take(8, 4)?;
        let usual_bytes = header.take(0x10, 4)?.unwrap_or(usual(16..20));
        next = base;
        for table in all(track, b"trun") {
            let (mut table, count) = Flagged::new(table)?;
            if let Some(offset) = table.take(1, 4)? {
                next = base.saturating_add_signed((offset as i32).into());
            }
            table.take(4, 4)?;
            let is_even = table.flags & ANY_FIELD_OF_A_PACKET == 0;
            let (rows, count) = if is_even { (1, count) } else { (count, 1) };
            for _ in 0..rows {
                table.take(0x100, 4)?;
                let packet_bytes = table.take(0x200, 4)?.unwrap_or(usual_bytes);
                table.take(0x400, 4)?;
                table.take(0x800, 4)?;
                let run = Run { start: next, count, packet_bytes, description };
                runs.extend((id == track_id).then_some(run));
                next = run.end();
            }
        }
    }
    Ok(())
}
