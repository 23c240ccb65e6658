//! MP3 and raw AAC, which have no signature or index, only a chain of frame headers.

use std::io::{self, BufReader, Read, Seek};

use super::Warning;
use super::sniff::Format;

/// Chance makes one header in a few kilobytes, but not this many that lead to each other.
const CHAIN: usize = 4;

/// How far past a break the chain is looked for again.
const BREAK_BYTES: u64 = 1 << 20;
const TAGS: [&[u8]; 4] = [b"TAG", b"APETAG", b"ID3", b"LYRICS"];

const LAYER_2_KBITS: [u16; 14] = [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
const LAYER_3_KBITS: [u16; 14] = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const LOW_RATE_KBITS: [u16; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

/// A frame's length in bytes, and the bits that all frames of a stream share.
fn frame(bytes: &[u8]) -> Option<(usize, [u8; 2], Format)> {
    let &[0xff, kind @ 0xe0..=0xff, rates, a, b, c] = bytes.first_chunk()? else { return None };
    let (version, layer) = (kind >> 3 & 3, 4 - (kind >> 1 & 3));
    if kind & 0xf6 == 0xf0 {
        let length = usize::from(a & 3) << 11 | usize::from(b) << 3 | usize::from(c >> 5);
        return (length > 7 && rates >> 2 & 15 < 13).then_some((
            length,
            [kind, rates],
            Format::Other,
        ));
    }
    let (kbits, samples, rate_divisor) = match (version, layer) {
        (3, 2) => (LAYER_2_KBITS, 1152, 1),
        (3, 3) => (LAYER_3_KBITS, 1152, 1),
        (2, 2) => (LOW_RATE_KBITS, 1152, 2),
        (2, 3) => (LOW_RATE_KBITS, 576, 2),
        (0, 3) => (LOW_RATE_KBITS, 576, 4),
        _ => return None,
    };
    let kbits = usize::from(*kbits.get(usize::from(rates >> 4).checked_sub(1)?)?);
    let rate_hz = [44_100, 48_000, 32_000].get(usize::from(rates >> 2 & 3))? / rate_divisor;
    let length = samples * kbits * 125 / rate_hz + usize::from(rates >> 1 & 1);
    Some((length, [kind & 0xfe, rates & 0x0c], Format::Mpeg))
}

pub fn first_frame(bytes: &[u8]) -> Option<(usize, Format)> {
    (0..bytes.len()).filter(|&start| bytes[start] == 0xff).find_map(|start| {
        let (mut end, stream, format) = frame(&bytes[start..])?;
        for _ in 1..CHAIN {
            // A very short file has fewer frames, and nothing else.
            if start == 0 && end == bytes.len() {
                break;
            }
            end += frame(bytes.get(start + end..)?).filter(|next| next.1 == stream)?.0;
        }
        Some((start, format))
    })
}

/// Follows the chain to its end, since symphonia passes over a break in it without a word.
pub fn find_damage(mut stream: impl Read + Seek) -> io::Result<Option<Warning>> {
    let total_bytes = stream.seek(io::SeekFrom::End(0))?;
    stream.rewind()?;
    let (mut stream, mut position, mut header) = (BufReader::new(stream), 0, [0; 6]);
    while position + header.len() as u64 <= total_bytes {
        stream.read_exact(&mut header)?;
        let Some((length, ..)) = frame(&header) else {
            let mut rest = Vec::new();
            stream.take(BREAK_BYTES).read_to_end(&mut rest)?;
            let is_tag = TAGS.iter().any(|tag| header.starts_with(tag));
            return Ok((!is_tag && first_frame(&rest).is_some()).then_some(Warning::DamagedFrames));
        };
        stream.seek_relative(length as i64 - header.len() as i64)?;
        position += length as u64;
    }
    Ok((position > total_bytes).then_some(Warning::CutShort))
}
