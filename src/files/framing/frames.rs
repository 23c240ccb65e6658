//! The frames of MP3 and raw AAC, which have no signature or index, only a chain of headers.

/// Chance makes one header in a few kilobytes, but not this many that lead to each other.
const CHAIN: usize = 4;
/// More than a chain of the longest frames.
pub const CHAIN_BYTES: usize = CHAIN << 13;
pub const HEADER_BYTES: usize = 7;
const SYNC_AND_LAYER: u8 = 0xf6;
const ADTS: u8 = 0xf0;
const MPEG_1: u8 = 3;
const MPEG_2: u8 = 2;
const MPEG_2_5: u8 = 0;

const LAYER_1_KBITS: [u16; 14] =
    [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448];
const LAYER_2_KBITS: [u16; 14] = [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
const LAYER_3_KBITS: [u16; 14] = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const LOW_RATE_KBITS: [u16; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Mpeg { layer: u8 },
    Adts,
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub length: usize,
    pub samples: u64,
    pub kind: Kind,
    /// The bits that all frames of a stream share.
    pub stream: [u8; 3],
}

impl Frame {
    /// The frame that `bytes` begin with, by its header alone.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let &[0xff, kind @ 0xe0..=0xff, rates, a, b, c] = bytes.first_chunk()? else { return None };
        if kind & SYNC_AND_LAYER == ADTS {
            let length = usize::from(a & 3) << 11 | usize::from(b) << 3 | usize::from(c >> 5);
            let stream = [kind, rates & 0xfd, a & 0xc0];
            let is_valid = length > HEADER_BYTES && rates >> 2 & 15 < 13;
            return is_valid.then_some(Self { length, samples: 1024, kind: Kind::Adts, stream });
        }
        let (version, layer) = (kind >> 3 & 3, 4 - (kind >> 1 & 3));
        let (kbits, samples, rate_divisor) = match (version, layer) {
            (MPEG_1, 1) => (LAYER_1_KBITS, 384, 1),
            (MPEG_1, 2) => (LAYER_2_KBITS, 1152, 1),
            (MPEG_1, 3) => (LAYER_3_KBITS, 1152, 1),
            (MPEG_2, 2) => (LOW_RATE_KBITS, 1152, 2),
            (MPEG_2, 3) => (LOW_RATE_KBITS, 576, 2),
            (MPEG_2_5, 3) => (LOW_RATE_KBITS, 576, 4),
            _ => return None,
        };
        let kbits = usize::from(*kbits.get(usize::from(rates >> 4).checked_sub(1)?)?);
        let rate_hz = [44_100, 48_000, 32_000].get(usize::from(rates >> 2 & 3))? / rate_divisor;
        let slot_bytes = if layer == 1 { 4 } else { 1 };
        let slots = samples * kbits * 125 / rate_hz / slot_bytes + usize::from(rates >> 1 & 1);
        let (kind, stream) = (Kind::Mpeg { layer }, [kind & 0xfe, rates & 0x0c, 0]);
        Some(Self { length: slots * slot_bytes, samples: samples as u64, kind, stream })
    }
}

/// How many frames of one stream follow each other, up to a chain, and the bytes after them.
fn follow(mut bytes: &[u8]) -> (usize, &[u8]) {
    let Some(first) = Frame::parse(bytes) else { return (0, bytes) };
    for count in 0..CHAIN {
        match Frame::parse(bytes).filter(|next| next.stream == first.stream) {
            Some(next) if next.length <= bytes.len() => bytes = &bytes[next.length..],
            _ => return (count, bytes),
        }
    }
    (CHAIN, bytes)
}

/// For a search among junk. Layer 1 is left out, since quiet samples look like its headers.
#[inline]
pub fn begins_chain(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, ..0xfe, ..]) && follow(bytes).0 == CHAIN
}

/// For where a stream is expected. A very short one has fewer frames, and then a tag or nothing.
pub fn begins_stream(bytes: &[u8]) -> bool {
    let (count, rest) = follow(bytes);
    count == CHAIN || count > 0 && (rest.is_empty() || rest.starts_with(b"TAG"))
}
