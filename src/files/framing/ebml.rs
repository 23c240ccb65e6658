//! Matroska's elements: an id, a length and a body.

pub const HEAD: u64 = 0x1a45_dfa3;
pub const SEGMENT: u64 = 0x1853_8067;
pub const TRACKS: u64 = 0x1654_ae6b;
pub const TAGS: u64 = 0x1254_c367;
pub const CLUSTER: u64 = 0x1f43_b675;
pub const BLOCK_GROUP: u64 = 0xa0;
pub const BLOCK: u64 = 0xa1;
pub const SIMPLE_BLOCK: u64 = 0xa3;
pub const TRACK_ENTRY: u64 = 0xae;
pub const VOID: u64 = 0xec;
pub const CRC: u64 = 0xbf;
/// All else that may stand in a segment, a cluster or a block group. Any other id is damage.
pub const PASSED_OVER: [(&str, u64); 22] = [
    ("SeekHead", 0x114d_9b74),
    ("Info", 0x1549_a966),
    ("Cues", 0x1c53_bb6b),
    ("Attachments", 0x1941_a469),
    ("Chapters", 0x1043_a770),
    ("Tags", TAGS),
    ("Void", VOID),
    ("CRC-32", CRC),
    ("Timestamp", 0xe7),
    ("Position", 0xa7),
    ("PrevSize", 0xab),
    ("EncryptedBlock", 0xaf),
    ("SilentTracks", 0x5854),
    ("BlockDuration", 0x9b),
    ("ReferencePriority", 0xfa),
    ("ReferenceBlock", 0xfb),
    ("ReferenceVirtual", 0xfd),
    ("BlockVirtual", 0xa2),
    ("CodecState", 0xa4),
    ("Slices", 0x8e),
    ("BlockAdditions", 0x75a1),
    ("DiscardPadding", 0x75a2),
];
pub const MOST_HEADER_BYTES: usize = 12;

/// A number whose leading zeros give its width, without the bit that ends them, and that width.
pub fn number(bytes: &[u8]) -> Option<(u64, usize)> {
    let width = bytes.first()?.leading_zeros() as usize + 1;
    let digits = bytes.get(..width).filter(|_| width <= 8)?;
    Some((unsigned(digits) ^ 1 << (7 * width), width))
}

pub fn unsigned(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

pub struct Header {
    pub id: u64,
    pub bytes: usize,
    /// Of its body. None where it was written to a pipe.
    pub length: Option<u64>,
}

pub fn header(bytes: &[u8]) -> Option<Header> {
    let (_, id_bytes) = number(bytes)?;
    let (length, width) = number(&bytes[id_bytes..])?;
    let length = Some(length).filter(|&length| length != (1 << (7 * width)) - 1);
    Some(Header { id: unsigned(&bytes[..id_bytes]), bytes: id_bytes + width, length })
}

/// The bodies of the elements in `bytes` that have this `id`.
pub fn all(mut bytes: &[u8], id: u64) -> impl Iterator<Item = &[u8]> {
    let children = std::iter::from_fn(move || {
        let header = header(bytes)?;
        let (rest, body) = (&bytes[header.bytes..], header.length?);
        let body = &rest[..body.min(rest.len() as u64) as usize];
        bytes = &rest[body.len()..];
        Some((header.id, body))
    });
    children.filter(move |child| child.0 == id).map(|child| child.1)
}

/// The body of the element at the end of `path`.
pub fn find<'a>(bytes: &'a [u8], path: &[u64]) -> Option<&'a [u8]> {
    path.iter().try_fold(bytes, |bytes, &id| all(bytes, id).next())
}
