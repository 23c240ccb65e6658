//! Tells a file's format from its bytes.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use super::{Error, mpeg};

/// How much junk may stand before an MP3's first frame: more, if its name says that it is audio.
const JUNK_BYTES: u64 = 64 << 10;
const NAMED_JUNK_BYTES: u64 = 16 << 20;

const EXTENSIONS: &str = "aa aac aax ac3 aif aifc aiff alac amr ape au bwf caf dff dsf dts flac \
    m4a m4b m4p mka mp2 mp3 mpc ncw oga ogg opus rcy rex rf64 rx2 snd tta w64 wav wave wma wv";

/// Audio that is worth naming in an error, by how it begins.
const UNSUPPORTED: [(&[u8], &str); 13] = [
    (b"wvpk", "WavPack"),
    (b"MAC ", "Monkey's Audio"),
    (b"\x30\x26\xb2\x75\x8e\x66\xcf\x11", "Windows Media Audio (WMA)"),
    (b"riff\x2e\x91\xcf\x11", "Wave64"),
    (b".snd\0", "Sun AU"),
    (b"DSD \x1c", "DSD"),
    (b"FRM8", "DSD"),
    (b"TTA1", "True Audio"),
    (b"MPCK", "Musepack"),
    (b"#!AMR", "AMR"),
    (b"CAT \0", "ReCycle (REX)"),
    (b"\x01\xa8\x9e\xd6", "Kontakt (NCW)"),
    (b"\x7f\xfe\x80\x01", "DTS"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Wav,
    Aiff,
    Caf,
    Mp4,
    Mpeg,
    /// FLAC, Ogg, Matroska or raw AAC.
    Other,
}

/// Whether the name says that this is audio. Such a file in a folder is never skipped in silence.
pub fn has_audio_extension(path: &Path) -> bool {
    let mut known = EXTENSIONS.split_whitespace();
    path.extension().is_some_and(|extension| known.any(|k| extension.eq_ignore_ascii_case(k)))
}

/// Up to `count` bytes from `offset`.
pub fn read_at(file: &mut File, offset: u64, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(count.min(JUNK_BYTES) as usize);
    file.seek(SeekFrom::Start(offset))?;
    file.take(count).read_to_end(&mut bytes).map(|_| bytes)
}

pub fn contains(bytes: &[u8], text: &[u8]) -> bool {
    bytes.windows(text.len()).any(|window| window == text)
}

/// The format of what begins at `start`, and where its own bytes begin after any tags and junk.
pub fn sniff(file: &mut File, mut start: u64, named_audio: bool) -> Result<(Format, u64), Error> {
    let first = start;
    let mut head = read_at(file, start, 64)?;
    while let [b'I', b'D', b'3', 2..=4, _, flags, a, b, c, d, ..] = head[..] {
        let size = [a, b, c, d].iter().fold(0, |size, &byte| size << 7 | u64::from(byte & 0x7f));
        start += size + if flags & 0x10 == 0 { 10 } else { 20 };
        head = read_at(file, start, 64)?;
    }
    if let Some(format) = by_signature(&head)? {
        return Ok((format, start));
    }
    // A tag's size may be wrong, so the last search starts from before it.
    let tagged = start > first;
    let wide = named_audio || tagged;
    let searches = [
        (start, JUNK_BYTES, true),
        (start, NAMED_JUNK_BYTES, wide),
        (first, NAMED_JUNK_BYTES, tagged),
    ];
    for (from, count, _) in searches.into_iter().filter(|search| search.2) {
        if let Some((offset, format)) = mpeg::first_frame(&read_at(file, from, count)?) {
            return Ok((format, from + offset as u64));
        }
    }
    Err(if tagged { Error::damaged("no audio follows its ID3 tag") } else { Error::NotAudio })
}

fn by_signature(head: &[u8]) -> Result<Option<Format>, Error> {
    if let Some((_, name)) = UNSUPPORTED.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(Error::Unsupported((*name).to_owned()));
    }
    let word = |index: usize| head.get(4 * index..4 * index + 4).unwrap_or_default();
    Ok(Some(match (word(0), word(1), word(2)) {
        (b"RIFF" | b"RIFX" | b"RF64" | b"BW64", _, b"WAVE") => Format::Wav,
        (b"FORM", _, b"AIFF" | b"AIFC") => Format::Aiff,
        (b"caff", ..) => Format::Caf,
        (b"OggS", ..) if contains(head, b"OpusHead") => {
            return Err(Error::Unsupported("Opus".into()));
        }
        (b"OggS", ..) if contains(head, b"Speex") => {
            return Err(Error::Unsupported("Speex".into()));
        }
        (b"OggS" | b"fLaC" | b"\x1a\x45\xdf\xa3", ..) => Format::Other,
        (_, b"ftyp", b"M4P " | b"aax " | b"aaxc") => return Err(Error::CopyProtected),
        (_, b"ftyp", b"heic" | b"heix" | b"mif1" | b"msf1" | b"avif" | b"avis" | b"crx ") => {
            return Err(Error::NotAudio);
        }
        (_, b"ftyp", _) => Format::Mp4,
        // Pictures, archives, MIDI and sound banks may hold bytes that look like MP3.
        (b"\x89PNG" | b"PK\x03\x04" | b"MThd" | b"RIFF" | b"%PDF" | [0xff, 0xd8, 0xff, _], ..) => {
            return Err(Error::NotAudio);
        }
        _ => return Ok(None),
    }))
}
