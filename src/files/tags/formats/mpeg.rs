//! MP3 and raw AAC: ID3v2 before the audio.

use crate::files::bytes::Bytes;
use crate::files::framing::id3::{HEADER_BYTES, length};
use crate::files::metadata::{Fields, ape, id3v1};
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
    if next == 0 {
        if !draft.values.is_empty() && bytes.find_text(0..audio_start, &[b"ID3"])?.is_some() {
            return Err(Refusal::Risk("junk stands before its ID3 tag"));
        }
        // Players that find an ID3v2 tag no longer look at these.
        let mut hidden = Fields::default();
        ape::read(bytes, &mut hidden)?;
        id3v1::read(bytes, &mut hidden)?;
        let new = id3::rewrite(&id3::holding(&hidden)?, draft)?;
        draft.edit(0..0, new);
    }
    draft.keep_range(next..bytes.length());
    Ok(())
}
