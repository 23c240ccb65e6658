//! CAF's `info` chunk: a count, and then names and texts that each end in a zero.

use super::fields::Fields;
use crate::files::bytes::{Bytes, after};
use crate::files::error::Error;
use crate::files::framing::chunks::Style;

pub fn read(bytes: &mut Bytes, start: u64, fields: &mut Fields) -> Result<(), Error> {
    let chunks = Style::Caf.chain(bytes, start + 8)?.0;
    let Some(info) = chunks.iter().find(|chunk| &chunk.id == b"info") else { return Ok(()) };
    let info = bytes.copy_tag(info.start..info.start + info.length)?;
    let mut texts = after(&info, 4).split(|&byte| byte == 0).map(String::from_utf8_lossy);
    while let Some((name, text)) = texts.next().zip(texts.next()) {
        fields.add(&name, &text);
    }
    Ok(())
}
