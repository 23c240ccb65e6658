//! Tells a file's format from its bytes.

use std::path::Path;

use super::bytes::{Bytes, after};
use super::error::Error;
use super::framing::{flac_blocks, frames, id3};

/// How much junk may stand before an MP3's first frame: more, if its name says that it is audio.
const JUNK_BYTES: u64 = 64 << 10;
const NAMED_JUNK_BYTES: u64 = 16 << 20;

const EXTENSIONS: &str = "3ga aa aac aax ac3 adts aif aifc aiff alac amr ape au bwf caf dff dsf \
    dts eac3 ec3 flac m4a m4b m4p m4r mid midi mka mlp mp1 mp2 mp3 mpa mpc ncw ofr oga ogg opus ra rcy rex \
    rf64 rx2 shn snd spx tak thd tta voc w64 wav wave weba wma wv";

/// What may hold audio that we cannot decode: where its mark is, the mark, and its name.
const UNSUPPORTED: [(usize, &[u8], &str); 36] = [
    (0, b"MAC ", "Monkey's Audio"),
    (0, b"\x30\x26\xb2\x75\x8e\x66\xcf\x11", "Windows Media Audio (WMA) or Video (WMV)"),
    (0, b"DSD \x1c", "DSD"),
    (0, b"FRM8", "DSD"),
    (0, b"TTA1", "True Audio"),
    (0, b"MPCK", "Musepack"),
    (0, b"MP+\x07", "Musepack"),
    (0, b"MP+\x17", "Musepack"),
    (0, b"tBaK", "TAK"),
    (0, b"OFR ", "OptimFROG"),
    (0, b"ajkg", "Shorten"),
    (0, b"#!AMR", "AMR"),
    (0, b"ADIF", "AAC in ADIF"),
    (0, b"CAT \0", "ReCycle (REX)"),
    (0, b"\x01\xa8\x9e\xd6", "Kontakt (NCW)"),
    (0, b"\x7f\xfe\x80\x01", "DTS"),
    (0, b"\xff\x1f\x00\xe8", "DTS"),
    (0, b"DTSHDHDR", "DTS"),
    (4, b"\xf8\x72\x6f\xba", "Dolby TrueHD"),
    (4, b"\xf8\x72\x6f\xbb", "Dolby TrueHD (MLP)"),
    (0, b"FLV\x01", "Flash Video (FLV)"),
    (0, b"\0\0\x01\xba", "An MPEG program stream (MPG, VOB)"),
    (0, b"\x06\x0e\x2b\x34\x02\x05\x01\x01", "MXF"),
    (0, b"nut/multimedia", "NUT"),
    (0, b".RMF", "RealMedia"),
    (0, b".ra\xfd", "RealAudio"),
    (0, b"Creative Voice File", "Creative Voice (VOC)"),
    (0, b".SoX", "The format of SoX"),
    (0, b"NIST_1A", "NIST SPHERE"),
    (0, b"\x64\xa3\x01\0", "IRCAM"),
    (0, b"ea3\x03", "Sony ATRAC (OMA)"),
    (4, b"\x57\x90\x75\x36", "Audible (AA)"),
    (8, b"AVI LIST", "AVI"),
    (8, b"XWMAfmt ", "Windows Media Audio (xWMA)"),
    (8, b"8SVXVHDR", "Amiga 8SVX"),
    (8, b"sfbkLIST", "A SoundFont"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Aiff,
    Au,
    Caf,
    Flac,
    Matroska,
    Midi,
    Mp4,
    /// MP3, its elders, and raw AAC.
    Mpeg,
    Ogg,
    Wav,
    Wave64,
    WavPack,
}

/// Whether the name says that this is audio. Such a file in a folder is never skipped in silence.
pub fn has_audio_extension(path: &Path) -> bool {
    let mut known = EXTENSIONS.split_whitespace();
    path.extension().is_some_and(|extension| known.any(|k| extension.eq_ignore_ascii_case(k)))
}

/// The format of what begins at `first`, and where its own bytes begin after any tags and junk.
pub fn sniff(bytes: &mut Bytes, first: u64, named_audio: bool) -> Result<(Format, u64), Error> {
    let mut start = first;
    while let Some(length) = id3::length(bytes.at(start, id3::HEADER_BYTES)?) {
        start += length;
    }
    let tagged = start > first;
    if tagged && !is_mp4(bytes.at(start, 8)?) {
        // Some taggers leave their padding out of the tag's size.
        let padding = start..start + NAMED_JUNK_BYTES;
        start = bytes.find(padding, 1, |bytes| bytes[0] != 0)?.unwrap_or(start);
    }
    if let Some(format) = by_signature(bytes.at(start, frames::CHAIN_BYTES)?)? {
        return Ok((format, start));
    }
    let junk = if named_audio || tagged { NAMED_JUNK_BYTES } else { JUNK_BYTES };
    let begins = |bytes: &[u8]| frames::begins_chain(bytes) || flac_blocks::begins_stream(bytes);
    // A tag's size may be too large, so the last search starts from before it.
    for from in [start, first].into_iter().take(1 + usize::from(tagged)) {
        if let Some(start) = bytes.find(from..from + junk, frames::CHAIN_BYTES, begins)? {
            let is_flac = flac_blocks::begins_stream(bytes.at(start, 8)?);
            return Ok((if is_flac { Format::Flac } else { Format::Mpeg }, start));
        }
    }
    Err(if tagged { Error::damaged("no audio follows its ID3 tag") } else { Error::NotAudio })
}

fn by_signature(head: &[u8]) -> Result<Option<Format>, Error> {
    if let Some(name) = unsupported(head) {
        return Err(Error::unsupported(name));
    }
    let word = |index: usize| head.get(4 * index..4 * index + 4).unwrap_or_default();
    Ok(Some(match (word(0), word(1), word(2)) {
        (b"RIFF" | b"RIFX" | b"RF64" | b"BW64", _, b"WAVE") => Format::Wav,
        (b"riff", b"\x2e\x91\xcf\x11", _) => Format::Wave64,
        (b"FORM", _, b"AIFF" | b"AIFC") => Format::Aiff,
        (b".snd", [0, ..], _) => Format::Au,
        (b"caff", [0, ..], _) => Format::Caf,
        (b"MThd", ..) | (b"RIFF", _, b"RMID") => Format::Midi,
        (b"fLaC", ..) => Format::Flac,
        (b"OggS", ..) => Format::Ogg,
        (b"wvpk", ..) => Format::WavPack,
        (b"\x1a\x45\xdf\xa3", ..) => Format::Matroska,
        (_, b"ftyp", b"M4P " | b"aax " | b"aaxc") => return Err(Error::CopyProtected),
        (_, b"ftyp", b"heic" | b"heix" | b"mif1" | b"msf1" | b"avif" | b"avis" | b"crx ") => {
            return Err(Error::NotAudio);
        }
        _ if is_mp4(head) => Format::Mp4,
        (b"RIFF", _, b"RMP3" | b"CDXA") => return Ok(None),
        // Pictures and archives may hold bytes that look like MP3.
        (b"\x89PNG" | b"PK\x03\x04" | b"RIFF" | b"%PDF" | [0xff, 0xd8, 0xff, _], ..) => {
            return Err(Error::NotAudio);
        }
        _ if frames::begins_stream(head) => Format::Mpeg,
        _ => return Ok(None),
    }))
}

/// Old QuickTime has no `ftyp`, and a box's size tells it from text with these words in it.
fn is_mp4(head: &[u8]) -> bool {
    match head.get(4..8).unwrap_or_default() {
        b"ftyp" | b"styp" => true,
        b"moov" | b"mdat" | b"wide" | b"free" | b"skip" | b"pnot" => head[0] < b'\t',
        _ => false,
    }
}

fn unsupported(head: &[u8]) -> Option<&'static str> {
    if let Some(known) = UNSUPPORTED.iter().find(|(at, mark, _)| after(head, *at).starts_with(mark))
    {
        return Some(known.2);
    }
    let repeats =
        |first: usize, step: usize| (0..4).all(|n| head.get(first + n * step) == Some(&0x47));
    let recurs = |count: usize| after(head, 16).windows(count).any(|next| next == &head[..count]);
    match *head {
        [0x0b, 0x77, _, _, _, ..=0x87, ..] => Some("Dolby Digital"),
        [0x56, high @ 0xe0..=0xff, low, ..]
            if after(head, 3 + (usize::from(high & 0x1f) << 8 | usize::from(low))).first()
                == Some(&0x56) =>
        {
            Some("AAC in LATM")
        }
        [0xff, 0xfa | 0xfb | 0xf2 | 0xf3, ..0x0c, ..] if recurs(3) => Some("Free-format MP3"),
        // Text may have a G every 188 letters, but no zeros.
        _ if (repeats(0, 188) || repeats(4, 192)) && head.contains(&0) => {
            Some("An MPEG transport stream (TS, M2TS)")
        }
        _ => None,
    }
}
