//! A tag's content, under the names that Vorbis comments give it.

pub const KEY: &str = "INITIALKEY";
pub const BPM: &str = "BPM";
/// Where players look next.
pub const OTHER_KEY: &str = "KEY";
pub const OTHER_BPM: &str = "TEMPO";
pub const COMMENT: &str = "COMMENT";
const DATE: &str = "DATE";

/// More than any tagger writes.
const MOST_TEXTS: usize = 1000;
const MOST_TEXT_BYTES: usize = 64 << 10;
const MOST_PICTURES: usize = 8;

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

/// Up to the first zero, from a tag that states no encoding: UTF-8 if it can be, else Windows's Latin.
pub fn unmarked_text(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        // A field of fixed width may end within a letter.
        Err(error) if error.error_len().is_none() && !bytes[..error.valid_up_to()].is_ascii() => {
            String::from_utf8_lossy(&bytes[..error.valid_up_to()]).into_owned()
        }
        Err(_) => {
            let special = |byte: u8| FROM_0X80.chars().nth(byte.checked_sub(0x80)?.into());
            bytes.iter().map(|&byte| special(byte).unwrap_or(byte.into())).collect()
        }
    }
}

#[test]
fn text_without_an_encoding_is_utf_8_where_it_can_be() {
    assert_eq!(unmarked_text("Café\0junk".as_bytes()), "Café");
    assert_eq!(unmarked_text(b"Caf\xe9"), "Café");
    assert_eq!(unmarked_text(b"It\x92s"), "It’s");
    assert_eq!(unmarked_text(&"éé".as_bytes()[..3]), "é");
}
