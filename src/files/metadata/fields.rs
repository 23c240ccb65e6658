//! A tag's content, under the names that Vorbis comments give it.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

pub const KEY: &str = "INITIALKEY";
pub const BPM: &str = "BPM";
/// Where players look next.
pub const OTHER_KEY: &str = "KEY";
pub const OTHER_BPM: &str = "TEMPO";
/// Each repeats a value that Keyglass heard and wrote, so that it is not read back as a label.
pub const GUESSED_KEY: &str = "KEYGLASS_GUESSED_KEY";
pub const GUESSED_BPM: &str = "KEYGLASS_GUESSED_BPM";
/// Keyglass made this file of another, and wrote its name too.
pub const FITTED: &str = "KEYGLASS_FITTED";
pub const COMMENT: &str = "COMMENT";
const DATE: &str = "DATE";

/// More than any tagger writes.
const MOST_TEXTS: usize = 1000;
const MOST_TEXT_BYTES: usize = 64 << 10;
const MOST_PICTURES: usize = 8;
/// A title is short, so the detector needs telling that Windows-1252 is the likeliest.
const WESTERN_DOMAIN: &[u8] = b"uk";

/// Each name, its frame in ID3v2.3, and what other tags call it.
const NAMES: [(&str, &str, &[&str]); 16] = [
    (KEY, "TKEY", &["TKE", "INITIAL KEY", "INITIAL_KEY", "KEY SIGNATURE"]),
    (BPM, "TBPM", &["TBP", "IBPM"]),
    ("TITLE", "TIT2", &["TT2", "INAM", "NAME"]),
    ("ARTIST", "TPE1", &["TP1", "IART", "AUTH"]),
    ("ALBUM", "TALB", &["TAL", "IPRD"]),
    ("ALBUMARTIST", "TPE2", &["TP2", "ALBUM ARTIST", "ALBUM_ARTIST"]),
    ("COMPOSER", "TCOM", &["TCM", "IMUS"]),
    ("GROUPING", "TIT1", &["TT1", "GRP1"]),
    ("GENRE", "TCON", &["TCO", "IGNR"]),
    (DATE, "TYER", &["TYE", "TDRC", "ICRD", "YEAR"]),
    ("TRACKNUMBER", "TRCK", &["TRK", "IPRT", "ITRK", "TRACK"]),
    ("DISCNUMBER", "TPOS", &["TPA", "DISC"]),
    (COMMENT, "COMM", &["COM", "ICMT", "ANNO"]),
    ("COPYRIGHT", "TCOP", &["TCR", "ICOP", "(C) "]),
    ("ENCODER", "TSSE", &["TSS", "ISFT"]),
    ("PUBLISHER", "TPUB", &["TPB"]),
];

#[derive(Default)]
pub struct Fields {
    /// Each name, in capitals, with its text.
    pub texts: Vec<(String, String)>,
    pub pictures: Vec<Picture>,
}

pub struct Picture {
    /// As ID3 and FLAC number them.
    pub role: u8,
    pub bytes: Vec<u8>,
}

impl Picture {
    pub const FRONT_COVER: u8 = 3;

    pub fn mime_type(&self) -> &'static str {
        if self.bytes.starts_with(b"\x89PNG") { "image/png" } else { "image/jpeg" }
    }
}

fn known(name: &str) -> Option<&'static (&'static str, &'static str, &'static [&'static str])> {
    NAMES.iter().find(|(ours, frame, others)| {
        [ours, frame].into_iter().chain(*others).any(|one| one.eq_ignore_ascii_case(name))
    })
}

/// None for a name that has no frame of its own.
pub fn id3_frame_of(name: &str) -> Option<&'static str> {
    known(name).map(|known| known.1)
}

impl Fields {
    /// `name` is as any tag spells it. The first text under each name stays.
    pub fn add(&mut self, name: &str, text: &str) {
        let name =
            known(name).map_or_else(|| name.to_ascii_uppercase(), |known| known.0.to_owned());
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\0');
        let is_sane = (1..=MOST_TEXT_BYTES).contains(&text.len()) && name.len() < 256;
        if is_sane && self.texts.len() < MOST_TEXTS && self.get(&name).is_none() {
            self.texts.push((name, text.to_owned()));
        }
    }

    /// For a tag whose ids mean nothing to another kind unless they are known.
    pub fn add_if_known(&mut self, id: &[u8], text: &str) {
        if let Some(known) = str::from_utf8(id).ok().and_then(known) {
            self.add(known.0, text);
        }
    }

    pub fn add_picture(&mut self, role: u8, bytes: &[u8]) {
        if self.pictures.len() < MOST_PICTURES {
            self.pictures.push(Picture { role, bytes: bytes.to_vec() });
        }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.texts.iter().find(|text| text.0 == name).map(|text| &*text.1)
    }
}

/// Up to the first zero, from a tag that names no encoding. `is_whole` is false for a field of fixed
/// width that is full, and so may end within a letter.
pub fn unmarked_text(bytes: &[u8], is_whole: bool) -> String {
    let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, is_whole);
    let encoding = detector.guess(Some(WESTERN_DOMAIN), Utf8Detection::Allow);
    encoding.decode(bytes).0.trim_end_matches(char::REPLACEMENT_CHARACTER).to_owned()
}

#[test]
fn titles_without_an_encoding_are_right_in_utf_8_and_in_windows_1252() {
    for title in ["Café", "It’s", "Größe", "Björk", "São João", "£5 Beat", "Été à Paris", "½ Time"]
    {
        assert_eq!(unmarked_text(format!("{title}\0junk").as_bytes(), true), title);
        assert_eq!(unmarked_text(&encoding_rs::WINDOWS_1252.encode(title).0, true), title);
    }
    assert_eq!(unmarked_text(&"éé".as_bytes()[..3], false), "é");
}
