//! CAF's `info` chunk.

use std::borrow::Cow;

use super::fields::Fields;
use crate::files::bytes::{Bytes, after};
use crate::files::error::Error;
use crate::files::framing::chunks::Style;

pub fn read(bytes: &mut Bytes, start: u64, fields: &mut Fields) -> Result<(), Error> {
    let chunks = Style::Caf.chain(bytes, start + 8)?.0;
    let Some(info) = chunks.iter().find(|chunk| &chunk.id == b"info") else { return Ok(()) };
    let info = bytes.copy_tag(info.start..info.start + info.length)?;
    pairs(&info).for_each(|(name, text)| fields.add(&name, &text));
    Ok(())
}

/// Of a list: a count, and then names and texts that each end in a zero.
pub fn pairs(list: &[u8]) -> impl Iterator<Item = (Cow<'_, str>, Cow<'_, str>)> {
    let mut texts = after(list, 4).split(|&byte| byte == 0).map(String::from_utf8_lossy);
    std::iter::from_fn(move || texts.next().zip(texts.next()))
}
