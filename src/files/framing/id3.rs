//! The outside of an ID3v2 tag, which may stand before or between audio of any format.

pub const HEADER_BYTES: usize = 10;
pub const HAS_FOOTER: u8 = 0x10;

/// The whole length of the tag that `bytes` begin with, if they do.
pub fn length(bytes: &[u8]) -> Option<u64> {
    let &[b'I', b'D', b'3', version @ 2..=4, _, flags, ref size @ ..] =
        bytes.first_chunk::<HEADER_BYTES>()?
    else {
        return None;
    };
    let has_footer = version == 4 && flags & HAS_FOOTER != 0;
    Some(syncsafe(size) + HEADER_BYTES as u64 * (1 + u64::from(has_footer)))
}

/// A number with seven bits in each byte.
pub fn syncsafe(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |size, &byte| size << 7 | u64::from(byte & 0x7f))
}
