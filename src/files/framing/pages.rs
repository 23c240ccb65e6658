//! The pages of Ogg.

use symphonia::core::checksum::Crc32;
use symphonia::core::io::Monitor;

use crate::files::bytes::{Bytes, little};
use crate::files::error::Error;

pub const MARK: &[u8] = b"OggS\0";
pub const CONTINUES: u8 = 1;
pub const IS_FIRST: u8 = 2;
pub const IS_LAST: u8 = 4;
/// The position of a page on which no packet ends.
pub const NO_GRANULE: u64 = u64::MAX;
const HEADER_BYTES: usize = 27;

#[derive(Clone, Default)]
pub struct Page {
    pub flags: u8,
    pub granule: u64,
    pub serial: u32,
    pub sequence: u32,
    checksum: u32,
    /// The lengths of its segments. One under 255 ends a packet.
    pub lacing: Vec<u8>,
    pub body: Vec<u8>,
}

impl Page {
    /// None if no whole page begins at `start`.
    pub fn at(bytes: &mut Bytes, start: u64) -> Result<Option<Self>, Error> {
        let header = bytes.at(start, HEADER_BYTES + 255)?;
        let count = header.get(HEADER_BYTES - 1).filter(|_| header.starts_with(MARK));
        let Some(lacing) = count.and_then(|&count| header[HEADER_BYTES..].get(..count.into()))
        else {
            return Ok(None);
        };
        let mut page = Self {
            flags: header[5],
            granule: little(header, 6..14)?,
            serial: little(header, 14..18)? as u32,
            sequence: little(header, 18..22)? as u32,
            checksum: little(header, 22..26)? as u32,
            lacing: lacing.to_vec(),
            body: Vec::new(),
        };
        let body_bytes: u64 = page.lacing.iter().copied().map(u64::from).sum();
        page.body = bytes.copy(start + page.length()..start + page.length() + body_bytes)?;
        Ok((page.body.len() as u64 == body_bytes).then_some(page))
    }

    /// An empty page that comes next in the same stream.
    pub fn following(&self) -> Self {
        Self { serial: self.serial, sequence: self.sequence.wrapping_add(1), ..Self::default() }
    }

    pub fn length(&self) -> u64 {
        (HEADER_BYTES + self.lacing.len() + self.body.len()) as u64
    }

    pub fn is_intact(&self) -> bool {
        self.header()[22..26] == self.checksum.to_le_bytes()
    }

    /// All that stands before its body, with a checksum that is right for it.
    pub fn header(&self) -> Vec<u8> {
        let (serial, sequence) = (self.serial.to_le_bytes(), self.sequence.to_le_bytes());
        let (granule, count) = (self.granule.to_le_bytes(), [self.lacing.len() as u8]);
        let mut header =
            [MARK, &[self.flags], &granule, &serial, &sequence, &[0; 4], &count, &self.lacing]
                .concat();
        let mut checksum = Crc32::new(0);
        checksum.process_buf_bytes(&header);
        checksum.process_buf_bytes(&self.body);
        header[22..26].copy_from_slice(&checksum.crc().to_le_bytes());
        header
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Codec {
    Flac,
    Opus,
    Speex,
    Vorbis,
}

impl Codec {
    /// By a stream's first packet. None for video and the like.
    pub fn of(packet: &[u8]) -> Option<Self> {
        let marks: [(&[u8], _); 4] = [
            (b"\x7fFLAC", Self::Flac),
            (b"OpusHead", Self::Opus),
            (b"Speex", Self::Speex),
            (b"\x01vorbis", Self::Vorbis),
        ];
        marks.into_iter().find(|(mark, _)| packet.starts_with(mark)).map(|(_, codec)| codec)
    }
}
