//! FLAC: a Vorbis comment among the metadata blocks. Its seek table counts from the first frame.

use crate::files::bytes::{Bytes, Endian};
use crate::files::framing::flac_blocks::{self, IS_LAST};
use crate::files::tags::draft::{Draft, sized};
use crate::files::tags::refusal::Refusal;
use crate::files::tags::vorbis_comment;

const COMMENT: u8 = 4;

pub fn draft(bytes: &mut Bytes, start: u64, draft: &mut Draft) -> Result<(), Refusal> {
    let blocks = flac_blocks::walk(bytes, start)?;
    let blocks = blocks.ok_or(Refusal::Risk("the lengths of its metadata blocks are wrong"))?;
    draft.keep_range(0..start + 4);
    let with_length = |list: Vec<u8>| -> Result<_, Refusal> {
        Ok([sized(list.len() as u64, 3, Endian::Big)?, list].concat())
    };
    for block in &blocks {
        let field = block.body.start - 3..block.body.end;
        draft.keep(&[block.kind]);
        if block.kind == COMMENT {
            let list = vorbis_comment::rewrite(&draft.read(bytes, block.body.clone())?, draft)?;
            draft.edit(field, with_length(list)?);
        } else {
            draft.keep_range(field);
        }
    }
    let Some(last) = blocks.last() else { return Ok(()) };
    if blocks.iter().all(|block| block.kind != COMMENT) && !draft.values.is_empty() {
        let list = with_length(vorbis_comment::rewrite(vorbis_comment::EMPTY, draft)?)?;
        draft.edit(last.body.start - 4..last.body.start - 3, vec![last.kind]);
        draft.edit(last.body.end..last.body.end, [vec![COMMENT | IS_LAST], list].concat());
    }
    draft.keep_range(last.body.end..bytes.length());
    Ok(())
}
