//! Picks a decoder by a track's sample description.

use crate::files::bytes::{Endian, after, big};
use crate::files::codecs::pcm::{self, Form, Number};
use crate::files::codecs::{codes, flac, opus, symphonia};
use crate::files::error::Error;
use crate::files::framing::boxes::{Atom, find};
use crate::files::source::Decoder;

const IS_FLOAT: u64 = 1;
const IS_BIG_ENDIAN: u64 = 2;
const IS_SIGNED: u64 = 4;

/// `time_scale` stands in for a rate that does not fit in the description's 16 bits.
pub fn decoder(entry: Atom<'_>, time_scale: u64) -> Result<Box<dyn Decoder>, Error> {
    let body = entry.body;
    let version = big(body, 8..10)?;
    let (rate_hz, channels, bits) = match (version, big(body, 24..26)?) {
        (2, _) => (f64::from_bits(big(body, 32..40)?), big(body, 40..44)?, big(body, 48..52)?),
        (_, 1000..) if time_scale <= 0xffff || time_scale == 90_000 || time_scale > 768_000 => {
            (big(body, 24..26)? as f64, big(body, 16..18)?, big(body, 18..20)?)
        }
        _ => (time_scale as f64, big(body, 16..18)?, big(body, 18..20)?),
    };
    let form = || Form::new(rate_hz, channels);
    // QuickTime's versions have more fields than ISO's, and may put their boxes in one more.
    let starts = [[28, 28], [44, 28], [64, 64]][version.min(2) as usize];
    let child = |id: &[u8; 4]| {
        let places = starts.iter().map(|&start| after(body, start));
        let found = places.flat_map(|boxes| [find(boxes, &[id]), find(boxes, &[b"wave", id])]);
        let lost = || Error::damaged(format!("its '{}' box is lost", id.escape_ascii()));
        found.flatten().next().ok_or_else(lost)
    };
    match entry.id {
        b"mp4a" => codes::mpeg4(after(child(b"esds")?, 4), form()?),
        b"alac" => symphonia::alac(after(child(b"alac")?, 4)),
        b"fLaC" => flac::decoder(child(b"dfLa")?),
        // Its frames to skip are in the edit list as well.
        b"Opus" => Ok(opus::with_fields(child(b"dOps")?, Endian::Big)?.0),
        b"ms\0\x02" => codes::wave(child(b"ms\0\x02")?, Endian::Little),
        b"ms\0\x11" => codes::wave(child(b"ms\0\x11")?, Endian::Little),
        b"lpcm" => {
            let flags = big(body, 52..56)?;
            let number = match (flags & IS_FLOAT, flags & IS_SIGNED) {
                (0, 0) => Number::Unsigned,
                (0, _) => Number::Signed,
                _ => Number::Float,
            };
            let endian = if flags & IS_BIG_ENDIAN == 0 { Endian::Little } else { Endian::Big };
            pcm::decoder(form()?, number, bits.div_ceil(8), endian)
        }
        b"ipcm" | b"fpcm" => {
            let config = child(b"pcmC")?;
            let number = if entry.id == b"fpcm" { Number::Float } else { Number::Signed };
            let endian = if big(config, 4..5)? & 1 == 0 { Endian::Big } else { Endian::Little };
            pcm::decoder(form()?, number, big(config, 5..6)? / 8, endian)
        }
        // The code backwards is the same samples in the other byte order.
        &[a @ (b'i' | b'f'), b, c, d] if matches!(child(b"enda"), Ok([_, 1, ..])) => {
            codes::apple(&[d, c, b, a], form()?, bits)
        }
        code => codes::apple(code, form()?, bits),
    }
}
