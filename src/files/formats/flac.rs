//! FLAC in a file of its own. Only the first of its metadata blocks is read.

use crate::files::bytes::{Bytes, after};
use crate::files::codecs::flac::Flac;
use crate::files::error::Error;
use crate::files::framing::flac_blocks::{self, STREAM_INFO, begins_frame, begins_stream};
use crate::files::source::{Block, Container, Opened, Step};

pub fn open(bytes: &mut Bytes, start: u64) -> Result<Opened, Error> {
    Ok(Stream::at(bytes, start)?.into())
}

struct Stream {
    decoder: Flac,
    /// No frame is longer than its samples would be if they were not compressed.
    most_frame_bytes: usize,
    next: u64,
    heard_frames: u64,
    /// Whether the bytes at `next` are where a frame should be, and not merely might be.
    in_step: bool,
    /// Whether some frames were found only after a search.
    has_gaps: bool,
    /// Whether what stands after the last good frame began as a frame does.
    ends_in_a_frame: bool,
}

impl Stream {
    fn at(bytes: &mut Bytes, start: u64) -> Result<Self, Error> {
        let decoder = Flac::new(after(bytes.at(start, STREAM_INFO.end)?, STREAM_INFO.start))?;
        let info = decoder.info();
        let frames = if info.max_block_size < 16 { 65_535 } else { info.max_block_size };
        let plain_bytes = frames * info.channels * (info.bits_per_sample + 1) / 8 + 1024;
        let first_frame = flac_blocks::walk(bytes, start)?.and_then(|b| Some(b.last()?.body.end));
        Ok(Self {
            most_frame_bytes: plain_bytes.max(info.max_frame_size.min(4 * plain_bytes)) as usize,
            decoder,
            next: first_frame.unwrap_or(start + STREAM_INFO.end as u64),
            heard_frames: 0,
            in_step: first_frame.is_some(),
            has_gaps: false,
            ends_in_a_frame: false,
        })
    }

    /// Bytes that are no frames are damage only if audio is missing: they may be a tag.
    fn ending(&self) -> Step {
        let promised = self.decoder.info().total_samples;
        match (promised, self.has_gaps) {
            (1.., _) if self.heard_frames >= promised => Step::End,
            (_, true) => Step::Damaged,
            (0, false) => Step::end(!self.ends_in_a_frame),
            (_, false) => Step::CutShort,
        }
    }
}

impl Container for Stream {
    fn read(&mut self, bytes: &mut Bytes, block: &mut Block) -> Result<Step, Error> {
        while self.next < bytes.length() {
            let window = bytes.at(self.next, self.most_frame_bytes)?;
            if let Some(length) = self.decoder.decode_first(window, block) {
                self.has_gaps |= !self.in_step && (self.heard_frames > 0 || self.ends_in_a_frame);
                (self.in_step, self.ends_in_a_frame) = (true, false);
                self.heard_frames += block.frames();
                self.next += length as u64;
                return Ok(Step::Audio);
            }
            self.ends_in_a_frame |= self.in_step && begins_frame(window);
            // Files that were joined end to end.
            if begins_stream(window)
                && let Ok(next) = Self::at(bytes, self.next)
            {
                if std::mem::replace(self, next).ending() != Step::End {
                    return Ok(Step::Damaged);
                }
                continue;
            }
            let begins = |bytes: &[u8]| begins_frame(bytes) || begins_stream(bytes);
            self.next = bytes.find(self.next + 1..u64::MAX, 8, begins)?.unwrap_or(u64::MAX);
            self.in_step = false;
        }
        let ending = self.ending();
        self.has_gaps = false;
        Ok(ending)
    }
}
