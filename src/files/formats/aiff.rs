//! AIFF and AIFC.

use crate::files::bytes::{Bytes, Endian, big, part};
use crate::files::codecs::codes;
use crate::files::codecs::pcm::Form;
use crate::files::error::Error;
use crate::files::framing::chunks::Style;
use crate::files::framing::iff;
use crate::files::source::Opened;
use crate::files::uniform::Uniform;

const STYLE: Style = Style::Iff(Endian::Big);

pub fn open(bytes: &mut Bytes, start: u64) -> Result<Opened, Error> {
    let is_aifc = bytes.at(start + 8, 4)? == b"AIFC";
    let common = STYLE.find(bytes, start + 12, b"COMM")?.body(bytes)?;
    // An 80-bit float: a biased exponent, and a mantissa with the point after its first bit.
    let exponent = big(&common, 8..10)? as f64 - 16_383.0 - 63.0;
    let form = Form::new(big(&common, 10..18)? as f64 * exponent.exp2(), big(&common, 0..2)?)?;
    let code = if is_aifc { part(&common, 18..22)? } else { b"NONE" };
    let decoder = codes::apple(code, form, big(&common, 6..8)?)?;
    let sound = iff::audio_chunk(bytes, start)?;
    let skip = 8 + big(bytes.at(sound.start, 4)?, 0..4)?;
    let audio = iff::audio(bytes, start, &sound, skip)?;
    Ok(match decoder.unit() {
        Some(_) => Uniform::new(decoder, audio).into(),
        None => Opened::Wraps(audio),
    })
}
