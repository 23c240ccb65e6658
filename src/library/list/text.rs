//! Names as a search compares them.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// In small letters, without accents, and with one space round each word and each number.
pub fn searchable(text: &str) -> String {
    let mut plain = String::with_capacity(text.len() + 8);
    plain.push(' ');
    if text.is_ascii() {
        text.chars().for_each(|c| add(&mut plain, c.to_ascii_lowercase()));
    } else {
        let letters = text.nfkd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase);
        letters.for_each(|c| add(&mut plain, c));
    }
    add(&mut plain, ' ');
    plain
}

fn add(plain: &mut String, c: char) {
    let c = match c {
        '\'' | '’' => return,
        '♯' => '#',
        '♭' => 'b',
        '#' | '&' | '+' => c,
        '–' | '—' => ' ',
        _ if c.is_ascii_punctuation() || c.is_whitespace() || c.is_control() => ' ',
        _ => c,
    };
    let last = plain.chars().next_back().unwrap_or(' ');
    if last != ' ' && (c == ' ' || c.is_ascii_digit() != last.is_ascii_digit()) {
        plain.push(' ');
    }
    if c != ' ' {
        plain.push(c);
    }
}

#[test]
fn a_name_is_the_same_however_it_is_written() {
    for name in ["Café_Kick01.wav", "CAFE\u{301} - kick 01 (wav)", "Ｃafé\nKick’\t０１ wav"]
    {
        assert_eq!(searchable(name), " cafe kick 01 wav ", "{name}");
    }
    assert_eq!(["", "__", "ベース F♯"].map(searchable), [" ", " ", " ヘース f# "]);
}
