//! FLAC: a Vorbis comment among the metadata blocks. Its seek table counts from the first frame.

use crate::files::bytes::{Bytes, Endian};
use crate::files::framing::flac_blocks::{self, COMMENT, IS_LAST, PICTURE};
use crate::files::metadata::{Fields, Picture, id3v2};
use crate::files::tags::draft::{Draft, sized};
use crate::files::tags::refusal::Refusal;
use crate::files::tags::vorbis_comment;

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
    if blocks.iter().all(|block| block.kind != COMMENT) {
        // Players that find a comment no longer look at an ID3 tag.
        let mut hidden = Fields::default();
        id3v2::read_leading(bytes, &mut hidden)?;
        let list = vorbis_comment::rewrite(&vorbis_comment::holding(&hidden)?, draft)?;
        let mut added = Vec::new();
        if blocks.iter().all(|block| block.kind != PICTURE) {
            for picture in &hidden.pictures {
                added.extend([vec![PICTURE], with_length(picture_block(picture)?)?].concat());
            }
        }
        added.extend([vec![COMMENT | IS_LAST], with_length(list)?].concat());
        draft.edit(last.body.start - 4..last.body.start - 3, vec![last.kind]);
        draft.edit(last.body.end..last.body.end, added);
    }
    draft.keep_range(last.body.end..bytes.length());
    Ok(())
}

fn picture_block(picture: &Picture) -> Result<Vec<u8>, Refusal> {
    let number = |number: usize| sized(number as u64, 4, Endian::Big);
    let (role, kind) = (number(picture.role.into())?, picture.mime_type().as_bytes());
    // No description, and no size or colours, which players take from the picture.
    let unstated = [0; 20];
    let length = number(picture.bytes.len())?;
    Ok([&role, &number(kind.len())?, kind, &unstated, &length, &picture.bytes].concat())
}
