//! The tags of Matroska and WebM.

use super::fields::Fields;
use crate::files::bytes::Bytes;
use crate::files::error::Error;
use crate::files::framing::ebml::{self, MOST_HEADER_BYTES, SEGMENT, TAGS, all, find};

const TAG: u64 = 0x7373;
const SIMPLE_TAG: u64 = 0x67c8;
const NAME: u64 = 0x45a3;
const TEXT: u64 = 0x4487;

/// It stops at a cluster of no stated length. Whoever writes those puts the tags before them.
pub fn read(bytes: &mut Bytes, mut next: u64, fields: &mut Fields) -> Result<(), Error> {
    while let Some(header) = ebml::header(bytes.at(next, MOST_HEADER_BYTES)?) {
        let body = next + header.bytes as u64;
        next = match (header.id, header.length) {
            (SEGMENT, _) => body,
            (_, Some(length)) => body + length,
            (_, None) => break,
        };
        if header.id == TAGS {
            let tags = bytes.copy_tag(body..next)?;
            for simple in all(&tags, TAG).flat_map(|tag| all(tag, SIMPLE_TAG)) {
                let text = |id| String::from_utf8_lossy(find(simple, &[id]).unwrap_or_default());
                fields.add(&text(NAME), &text(TEXT));
            }
        }
    }
    Ok(())
}
