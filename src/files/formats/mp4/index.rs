//! Where a track's packets lie: in the tables of the whole file, or of each fragment.

use std::collections::VecDeque;

use crate::files::bytes::{after, big};
use crate::files::error::Error;
use crate::files::framing::boxes::{all, find};
use crate::files::limits::{MOST_INDEX_BYTES, check_size, few_tracks};

/// Packets of one length that follow each other.
#[derive(Clone, Copy, Default)]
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

/// Numbers of one width, which are read where they lie.
struct Table {
    bytes: Vec<u8>,
    width: usize,
    next: usize,
}

impl Table {
    fn new(bytes: &[u8], width: usize) -> Self {
        Self { bytes: bytes.to_vec(), width, next: 0 }
    }

    fn peek(&self, ahead: usize) -> Option<u64> {
        let start = (self.next + ahead) * self.width;
        big(self.bytes.get(start..start + self.width)?, 0..self.width).ok()
    }

    fn take(&mut self) -> Option<u64> {
        self.peek(0).inspect(|_| self.next += 1)
    }
}

pub struct Tables {
    chunk_starts: Table,
    /// Rows of three: from which chunk on, how many packets each has, and their description.
    chunk_forms: Table,
    /// Zero where each packet has its own.
    fixed_bytes: u64,
    packet_bytes: Table,
    chunks_read: u64,
    /// What is left of the present chunk.
    chunk: Run,
    pub packets_left: u64,
}

impl Tables {
    /// From the body of an `stbl` box.
    pub fn new(tables: &[u8]) -> Result<Self, Error> {
        check_size("the index of its audio", tables.len() as u64, MOST_INDEX_BYTES)?;
        let lost = || Error::damaged("part of its index is lost");
        let rows = |id, width| find(tables, &[id]).map(|table| Table::new(after(table, 8), width));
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
            packet_bytes: Table::new(after(sizes, 12), width.into()),
            chunks_read: 0,
            chunk: Run::default(),
            packets_left: big(sizes, 8..12)?,
        })
    }

    /// The next packets, which may be none. None after the last.
    pub fn next_run(&mut self) -> Option<Run> {
        if self.chunk.count == 0 {
            self.chunk = self.next_chunk()?;
        }
        let run = match self.chunk {
            Run { count: 1.., packet_bytes: 0, .. } => {
                Run { count: 1, packet_bytes: self.packet_bytes.take()?, ..self.chunk }
            }
            whole => whole,
        };
        (self.chunk.start, self.chunk.count) = (run.end(), self.chunk.count - run.count);
        self.packets_left -= run.count;
        Some(run)
    }

    fn next_chunk(&mut self) -> Option<Run> {
        let start = self.chunk_starts.take()?;
        self.chunks_read += 1;
        while self.chunk_forms.peek(3).is_some_and(|first| first <= self.chunks_read) {
            self.chunk_forms.next += 3;
        }
        let count = self.packets_left.min(self.chunk_forms.peek(1)?);
        let description = self.chunk_forms.peek(2)?;
        Some(Run { start, count, packet_bytes: self.fixed_bytes, description })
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

/// What a track's fragments hold to, where they do not say otherwise.
#[derive(Clone, Copy, Default)]
pub struct Usual {
    track_id: u64,
    description: u64,
    packet_bytes: u64,
}

impl Usual {
    /// One for each track, from the body of an `mvex` box.
    pub fn all(defaults: &[u8]) -> Result<Vec<Self>, Error> {
        few_tracks(all(defaults, b"trex").map(|usual| {
            let field = |range| big(usual, range).unwrap_or(0);
            Self { track_id: field(4..8), description: field(8..12), packet_bytes: field(16..20) }
        }))
    }
}

/// Queues the packets of `track_id` in the fragment that begins at `start`.
pub fn fragment(
    fragment: &[u8],
    start: u64,
    defaults: &[Usual],
    track_id: u64,
    runs: &mut VecDeque<Run>,
) -> Result<(), Error> {
    // The flags of `tfhd`, and then of `trun`. Each but the last of either says that a field is present.
    const BASE_OFFSET: u64 = 1;
    const DESCRIPTION: u64 = 2;
    const USUAL_DURATION: u64 = 8;
    const USUAL_SIZE: u64 = 0x10;
    const FROM_THE_FRAGMENT: u64 = 0x2_0000;
    const DATA_OFFSET: u64 = 1;
    const FIRST_FLAGS: u64 = 4;
    const DURATION: u64 = 0x100;
    const SIZE: u64 = 0x200;
    const FLAGS: u64 = 0x400;
    const TIME_OFFSET: u64 = 0x800;
    const ANY_FIELD_OF_A_PACKET: u64 = DURATION | SIZE | FLAGS | TIME_OFFSET;
    // Unless it says otherwise, each track's data follows the last one's.
    let mut next = start;
    for track in all(fragment, b"traf") {
        let (mut header, id) = Flagged::new(find(track, &[b"tfhd"]).unwrap_or_default())?;
        let usual = defaults.iter().find(|usual| usual.track_id == id).copied().unwrap_or_default();
        let base = if header.flags & FROM_THE_FRAGMENT == 0 { next } else { start };
        let base = header.take(BASE_OFFSET, 8)?.unwrap_or(base);
        let description = header.take(DESCRIPTION, 4)?.unwrap_or(usual.description);
        header.take(USUAL_DURATION, 4)?;
        let usual_bytes = header.take(USUAL_SIZE, 4)?.unwrap_or(usual.packet_bytes);
        next = base;
        for table in all(track, b"trun") {
            let (mut table, count) = Flagged::new(table)?;
            if let Some(offset) = table.take(DATA_OFFSET, 4)? {
                next = base.saturating_add_signed((offset as i32).into());
            }
            table.take(FIRST_FLAGS, 4)?;
            let is_even = table.flags & ANY_FIELD_OF_A_PACKET == 0;
            let (rows, count) = if is_even { (1, count) } else { (count, 1) };
            for _ in 0..rows {
                table.take(DURATION, 4)?;
                let packet_bytes = table.take(SIZE, 4)?.unwrap_or(usual_bytes);
                table.take(FLAGS, 4)?;
                table.take(TIME_OFFSET, 4)?;
                let run = Run { start: next, count, packet_bytes, description };
                runs.extend((id == track_id).then_some(run));
                next = run.end();
            }
        }
    }
    Ok(())
}
