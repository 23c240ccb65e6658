//! Vorbis's headers. symphonia decodes it, but limits each codebook and not their sum, so a few
//! kilobytes of header could ask it for 4 GB.

use std::io;

use symphonia::core::codecs::audio::well_known::CODEC_ID_VORBIS;
use symphonia::core::io::{BitReaderRtl, ReadBitsRtl};

use super::pcm::Form;
use super::symphonia::Symphonia;
use crate::files::bytes::{after, little, part};
use crate::files::error::Error;
use crate::files::limits::check_size;
use crate::files::source::Decoder;

/// Unpacked. Those of libvorbis fit at every quality.
const MOST_CODEBOOK_BYTES: u64 = 16 << 20;
/// A packet's type, and "vorbis".
const MARK_BYTES: usize = 7;

/// From the first and the third of its header packets. The second holds only tags.
pub fn decoder(identity: &[u8], setup: &[u8]) -> Result<Box<dyn Decoder>, Error> {
    Form::new(little(identity, 12..16)? as f64, little(identity, 11..12)?)?;
    let (mut bits, mut total) = (BitReaderRtl::new(after(setup, MARK_BYTES)), 0);
    let cut_short = |_| Error::damaged("its Vorbis codebooks are cut short");
    for _ in 0..=bits.read_bits_leq32(8).map_err(cut_short)? {
        total += pass_codebook(&mut bits).map_err(cut_short)?;
        check_size("unpacking its Vorbis codebooks", total, MOST_CODEBOOK_BYTES)?;
    }
    Ok(Box::new(Symphonia::with_header(CODEC_ID_VORBIS, &[identity, setup].concat())?))
}

/// From its three header packets, laced as Matroska and MP4 keep them.
pub fn with_laced_headers(headers: &[u8]) -> Result<Box<dyn Decoder>, Error> {
    let (mut rest, mut lengths) = (after(headers, 1), [0; 2]);
    for length in &mut lengths {
        let full = rest.iter().take_while(|&&byte| byte == 255).count();
        *length = 255 * full + little(rest, full..full + 1)? as usize;
        rest = after(rest, full + 1);
    }
    decoder(part(rest, 0..lengths[0])?, after(rest, lengths[0] + lengths[1]))
}

/// Returns about how many bytes it takes in memory. Section 3.2.1 of the specification has the fields.
fn pass_codebook(bits: &mut BitReaderRtl) -> io::Result<u64> {
    const ENTRY_BYTES: u64 = 16;
    bits.ignore_bits(24)?;
    let (dimensions, entries) = (bits.read_bits_leq32(16)?, bits.read_bits_leq32(24)?);
    let is_ordered = bits.read_bool()?;
    if is_ordered {
        bits.ignore_bits(5)?;
        let mut left = entries;
        while left > 0 {
            left = left.saturating_sub(bits.read_bits_leq32(left.ilog2() + 1)?);
        }
    } else {
        let is_sparse = bits.read_bool()?;
        for _ in 0..entries {
            if !is_sparse || bits.read_bool()? {
                bits.ignore_bits(5)?;
            }
        }
    }
    let vector_values = u64::from(entries) * u64::from(dimensions);
    let stored_values = match bits.read_bits_leq32(4)? {
        0 => return Ok(ENTRY_BYTES * u64::from(entries)),
        1 => {
            let fits = |side: &u32| side.checked_pow(dimensions).is_some_and(|all| all <= entries);
            (1..=entries).take_while(fits).count() as u64
        }
        _ => vector_values,
    };
    bits.ignore_bits(64)?;
    let value_bits = u64::from(bits.read_bits_leq32(4)?) + 1;
    bits.ignore_bits((1 + stored_values * value_bits).min(u32::MAX.into()) as u32)?;
    Ok(ENTRY_BYTES * u64::from(entries) + 4 * vector_values)
}
