//! A key and a tempo, as tags spell them.

use std::ops::RangeInclusive;

use crate::theory::Key;

/// A label outside this is some other number.
pub const LABELLED_BPM: RangeInclusive<f32> = 30.0..=300.0;

/// Also `Am +50`, with its cents, and two names for one key, as in `8A - Am` or `Am (8A)`.
pub fn key_in_tag(text: &str) -> Option<Key> {
    let text = text.trim().trim_end_matches("cents").trim_end_matches("ct").trim_end();
    let without_digits = text.trim_end_matches(|c: char| c.is_ascii_digit());
    let without_cents = without_digits.strip_suffix(['+', '-', '−']);
    let text = without_cents.filter(|_| without_digits != text).unwrap_or(text);
    let names = text.split(" - ").flat_map(|part| part.split(['/', '(', ')', ',', ';', '\0']));
    let mut keys = names.filter(|name| !name.trim().is_empty()).map(|name| name.parse().ok());
    let first = keys.next()??;
    keys.all(|other| other == Some(first)).then_some(first)
}

pub fn number_in_tag(text: &str) -> Option<f32> {
    text.to_lowercase().replace("bpm", "").replace(',', ".").trim().parse().ok()
}

pub fn tempo_in_tag(text: &str) -> Option<f32> {
    number_in_tag(text).filter(|bpm| LABELLED_BPM.contains(bpm))
}

#[test]
fn tags_are_read_as_programs_write_them() {
    for text in ["Am", " a minor", "8A", "1m", "Am +50", "Am-12 cents", "8A - Am", "Am (8A)", "A-"]
    {
        assert_eq!(key_in_tag(text), "Am".parse().ok(), "{text}");
    }
    for text in ["", "o", "Am/C", "eyJrZXkiOiI4QSJ9", "unknown", "-1"] {
        assert_eq!(key_in_tag(text), None, "{text}");
    }
    assert_eq!(["127,98", "127.98 BPM"].map(tempo_in_tag), [Some(127.98); 2]);
    assert_eq!(["0", "fast", "NaN", "12800"].map(tempo_in_tag), [None; 4]);
}
