//! Names a file's audio, whatever its name, its folder and its tags.
//!
//! The user's corrections are kept under it, so the way to work it out must never change. Decoders
//! of lossy audio round differently from one version to the next, so their packets are hashed. Plain
//! samples are hashed as numbers, which gives a WAV and its FLAC one name.

use std::fmt;
use std::hash::Hasher;
use std::str::FromStr;

use twox_hash::XxHash3_64;

use super::source::Block;

/// The same for any file with the same audio.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct SoundId(u64);

impl fmt::Display for SoundId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl FromStr for SoundId {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        u64::from_str_radix(text, 16).map(Self)
    }
}

#[derive(Default)]
pub struct SoundHasher {
    packets: Option<XxHash3_64>,
    /// One for each, so that the size of the blocks changes nothing.
    channels: Vec<XxHash3_64>,
    rate_hz: f64,
}

impl SoundHasher {
    pub fn watch(&mut self, block: &Block) {
        if self.packets.is_some() || !block.packets.is_empty() {
            return self.packets.get_or_insert_default().write(&block.packets);
        }
        self.rate_hz = block.rate_hz;
        self.channels.resize_with(self.channels.len().max(block.channels.len()), Default::default);
        for (hasher, samples) in self.channels.iter_mut().zip(&block.channels) {
            hasher.write(bytemuck::cast_slice(samples));
        }
    }

    pub fn finish(self) -> SoundId {
        let parts = self.packets.iter().chain(&self.channels).map(Hasher::finish);
        let parts = parts.chain([self.rate_hz.to_bits()]).flat_map(u64::to_le_bytes);
        SoundId(XxHash3_64::oneshot(&Vec::from_iter(parts)))
    }
}
