//! MP3 and raw AAC: ID3v2 before the audio.

use crate::files::bytes::Bytes;
use crate::files::framing::id3::{HEADER_BYTES, length};
use crate::files::tags::draft::Draft;
use crate::files::tags::id3;
use crate::files::tags::refusal::Refusal;

pub fn draft(bytes: &mut Bytes, audio_start: u64, draft: &mut Draft) -> Result<(), Refusal> {
    let mut next = 0;
    // Where there are several, players disagree on which one counts, so each gets the values.
    while let Some(length) = length(bytes.at(next, HEADER_BYTES)?) {
        let tag = next..next + length;
        if tag.end > audio_start {
            return Err(Refusal::Risk("its ID3 tag claims some of its audio"));
        }
        next = tag.end;
        let new = id3::rewrite(&draft.read(bytes, tag.clone())?, draft)?;
        draft.edit(tag, new);
    }
    if next == 0 && !draft.values.is_empty() {
        if bytes.find_text(0..audio_start, &[b"ID3"])?.is_some() {
            return Err(Refusal::Risk("junk stands before its ID3 tag"));
        }
        let new = id3::rewrite(&first_tag(bytes)?, draft)?;
        draft.edit(0..0, new);
    }
    draft.keep_range(next..bytes.length());
    Ok(())
}

fn first_tag(bytes: &mut Bytes) -> Result<Vec<u8>, Refusal> {
    let last = bytes.at(bytes.length().saturating_sub(128), 128)?;
    let version_1 = last.first_chunk().filter(|tag| tag.starts_with(b"TAG"));
    version_1.map_or(Ok(id3::EMPTY.to_vec()), id3::from_version_1)
}
