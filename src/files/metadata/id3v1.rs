//! ID3v1: the last 128 bytes of a file.

use super::fields::{Fields, unmarked_text};
use crate::files::bytes::Bytes;
use crate::files::error::Error;
use crate::files::framing::trailers::ID3V1_BYTES;

/// Its genres are numbered below this.
const GENRES: u8 = 192;

pub fn read(bytes: &mut Bytes, fields: &mut Fields) -> Result<(), Error> {
    let last = bytes.at(bytes.length().saturating_sub(ID3V1_BYTES), ID3V1_BYTES as usize)?;
    let Some(tag @ [b'T', b'A', b'G', .., is_comment, track, genre]) = last.first_chunk::<128>()
    else {
        return Ok(());
    };
    let places = [
        ("TITLE", 3..33),
        ("ARTIST", 33..63),
        ("ALBUM", 63..93),
        ("DATE", 93..97),
        ("COMMENT", 97..127),
    ];
    for (name, place) in places {
        let text = &tag[place];
        fields.add(name, &unmarked_text(text, text.contains(&0)));
    }
    if *is_comment == 0 && *track > 0 {
        fields.add("TRACKNUMBER", &track.to_string());
    }
    if *genre < GENRES {
        // As ID3v2.3 refers to one.
        fields.add("GENRE", &format!("({genre})"));
    }
    Ok(())
}
