//! WavPack. A hybrid file is heard without its correction file.

use oxideav_wavpack::{WavPackBlock, parse_block};

use crate::files::bytes::{Bytes, little};
use crate::files::codecs::pcm::{Form, deinterleave};
use crate::files::error::Error;
use crate::files::limits::MOST_PACKET_BYTES;
use crate::files::source::{Block, Container, Opened, Step};

const MARK: &[u8] = b"wvpk";
const IS_FIRST_OF_SET: u32 = 1 << 11;
const IS_LAST_OF_SET: u32 = 1 << 12;
const IS_DSD: u32 = 1 << 31;
/// The most that WavPack's own encoder allows.
const MOST_BLOCK_FRAMES: u32 = 1 << 18;

pub fn open(_: &mut Bytes, start: u64) -> Result<Opened, Error> {
    Ok(WavPack { next: start, rate_hz: 0.0, due_frame: None, total_frames: None, is_cut: false }
        .into())
}

struct WavPack {
    next: u64,
    /// An unusual rate is given in the first block alone.
    rate_hz: f64,
    due_frame: Option<u32>,
    total_frames: Option<u32>,
    is_cut: bool,
}

impl WavPack {
    /// Adds the one or two channels of `member` to `block`. False if it is damaged.
    fn decode(&mut self, member: &WavPackBlock<'_>, block: &mut Block) -> Result<bool, Error> {
        let (header, flags) = (&member.header, &member.header.flags);
        if flags.raw & IS_DSD != 0 {
            return Err(Error::unsupported("DSD in WavPack"));
        }
        if self.due_frame.is_none() && member.packed_samples().is_none() {
            // It is the correction file that lies beside a hybrid one.
            return Err(Error::NotAudio);
        }
        self.rate_hz = member.sample_rate().ok().flatten().map_or(self.rate_hz, f64::from);
        let Ok((samples, true)) = member.decode_member_samples_muted() else { return Ok(false) };
        let form = Form { rate_hz: self.rate_hz, channels: if flags.mono { 1 } else { 2 } };
        // ffmpeg leaves junk above the bits of a sample, which this drops.
        let spare_bits = 24 - 8 * flags.bytes_per_sample_minus_one;
        let mut pair = Block::default();
        deinterleave(&samples, form, &mut pair, |word| match flags.float_data {
            true => f32::from_bits(word as u32),
            false => (word << spare_bits) as f32 / 2_147_483_648.0,
        });
        let fits = pair.frames() == u64::from(header.block_samples)
            && (block.channels.is_empty() || block.frames() == pair.frames());
        block.rate_hz = self.rate_hz;
        block.channels.append(&mut pair.channels);
        Error::check_limits(self.rate_hz, block.channels.len()).map(|()| fits)
    }
}

impl Container for WavPack {
    fn read(&mut self, bytes: &mut Bytes, block: &mut Block) -> Result<Step, Error> {
        block.channels.clear();
        while let Some(start) = bytes.find_text(self.next..u64::MAX, &[MARK])? {
            let length = little(bytes.at(start, 8)?, 4..8).map_or(0, |length| length + 8);
            self.is_cut = start == self.next && start + length.max(32) > bytes.length();
            self.next = start + 1;
            let reach = length.min(MOST_PACKET_BYTES).min(bytes.length() - start);
            bytes.effort.spend(reach)?;
            let whole = bytes.at(start, reach as usize)?;
            let Ok((member, _)) = parse_block(whole) else { continue };
            let header = &member.header;
            self.next = start + length;
            if !(1..=MOST_BLOCK_FRAMES).contains(&header.block_samples) {
                continue;
            }
            if header.flags.raw & IS_FIRST_OF_SET != 0 {
                // An index of zero begins the file, or another that was joined to it.
                if header.block_index == 0 {
                    self.total_frames =
                        Some(header.total_samples).filter(|n| (1..u32::MAX).contains(n));
                } else if self.due_frame.is_some_and(|due| due != header.block_index) {
                    (self.next, self.due_frame) = (start, Some(header.block_index));
                    return Ok(Step::Damaged);
                }
                block.channels.clear();
            }
            let is_sound = self.decode(&member, block)?;
            self.due_frame = Some(header.block_index.wrapping_add(header.block_samples));
            if !is_sound {
                return Ok(Step::Damaged);
            } else if header.flags.raw & IS_LAST_OF_SET != 0 {
                return Ok(Step::Audio);
            }
        }
        self.next = u64::MAX;
        Ok(Step::end(match (self.due_frame, self.total_frames) {
            (Some(heard), Some(total)) => heard >= total && block.channels.is_empty(),
            (heard, _) => heard.is_some() && !self.is_cut,
        }))
    }
}
