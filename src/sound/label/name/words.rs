//! A name, cut into words and numbers.

use std::ops::Range;

use super::vocabulary;

/// It follows a key or a tempo that Keyglass only guessed, in the name of a fitted file.
pub const GUESS_MARK: &str = "(guess)";

#[derive(Clone, Copy, Default)]
pub struct Word<'a> {
    pub text: &'a str,
    /// With A to Z in small letters.
    pub small: &'a str,
    /// What parts it from the word before: nothing in `808Am` or `keyCmin`.
    pub gap: &'a str,
}

impl Word<'_> {
    pub fn is_joined(&self) -> bool {
        self.gap.is_empty() && !self.text.is_empty()
    }

    pub fn is_number(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn number(&self) -> Option<f32> {
        self.is_number()
            .then(|| self.text.parse().or_else(|_| self.text.replace(',', ".").parse()).ok())?
    }

    /// Whether it goes on a sentence: a word of no musical meaning, after a space.
    pub fn is_prose(&self) -> bool {
        self.gap == " " && !self.is_number() && !vocabulary::is_musical(self.small)
    }
}

pub struct Name {
    /// It begins with a mark, so that the first word has a gap too.
    text: String,
    small: String,
    words: Vec<Range<usize>>,
}

impl Name {
    pub fn of_file(file_name: &str) -> Self {
        let is_extension = |end: &str| {
            (2..=4).contains(&end.len())
                && end.starts_with(|c: char| c.is_ascii_alphabetic() || c == '3')
                && end.chars().all(|c| c.is_ascii_alphanumeric())
                && !end.eq_ignore_ascii_case("bpm")
        };
        let stem = file_name.rsplit_once('.').filter(|(_, end)| is_extension(end));
        Self::of_folder(stem.map_or(file_name, |(stem, _)| stem))
    }

    pub fn of_folder(name: &str) -> Self {
        let plain = |letter| match letter {
            '♯' | '＃' => '#',
            '♭' => 'b',
            _ => letter,
        };
        let mut text = String::with_capacity(name.len() + 1);
        text.extend("^".chars().chain(name.chars().map(plain)));
        if text.contains('%') {
            text = text.replace("%20", " ").replace("%23", "#");
        }
        Self { words: cut(&text), small: text.to_ascii_lowercase(), text }
    }

    pub fn places(&self) -> Range<usize> {
        0..self.words.len()
    }

    /// An empty word where there is none.
    pub fn at(&self, place: usize) -> Word<'_> {
        let Some(word) = self.words.get(place) else { return Word::default() };
        let gap_start = self.words.get(place.wrapping_sub(1)).map_or(0, |before| before.end);
        let gap = &self.text[gap_start..word.start];
        Word { text: &self.text[word.clone()], small: &self.small[word.clone()], gap }
    }

    pub fn before(&self, place: usize) -> Word<'_> {
        self.at(place.wrapping_sub(1))
    }

    pub fn after_the_last_word(&self) -> &str {
        &self.text[self.words.last().map_or(0, |word| word.end)..]
    }

    pub fn is_guess_mark(&self, place: usize) -> bool {
        let from_its_bracket =
            self.words.get(place).and_then(|word| self.text.get(word.start - 1..));
        from_its_bracket.is_some_and(|text| text.starts_with(GUESS_MARK))
    }

    /// Whether the key is marked as a guess, and whether the tempo is.
    pub fn guesses(&self) -> [bool; 2] {
        let marks = || self.places().filter(|&place| self.is_guess_mark(place));
        [false, true]
            .map(|is_tempo| marks().any(|place| (self.before(place).small == "bpm") == is_tempo))
    }

    pub fn has(&self, test: fn(&str) -> bool) -> bool {
        self.places().any(|place| test(self.at(place).small))
    }

    /// Whether a folder's name only sorts a kit's files, as "Stems" and "Dry Loops" do.
    pub fn is_only_a_heading(&self) -> bool {
        let is_heading = |word: Word| {
            word.is_number()
                || vocabulary::is_heading(word.small)
                || vocabulary::is_musical(word.small)
        };
        self.places().map(|place| self.at(place)).all(is_heading)
    }

    pub fn is_in_capitals(&self) -> bool {
        !self.text.contains(char::is_lowercase)
    }
}

fn cut(text: &str) -> Vec<Range<usize>> {
    // `before` is None after a gap.
    let (mut words, mut before) = (Vec::<Range<usize>>::with_capacity(16), None::<char>);
    for (start, letter) in text.char_indices() {
        let end = start + letter.len_utf8();
        // macOS writes an accent after its letter.
        if let ('\u{300}'..='\u{36f}', Some(word)) = (letter, before.and(words.last_mut())) {
            word.end = end;
            continue;
        }
        let in_number = before.is_some_and(|c| c.is_ascii_digit());
        let is_in_a_word = match letter {
            '#' => before.is_some_and(char::is_alphabetic),
            // As in 127.5, but not 01.140.
            '.' | ',' => {
                in_number
                    && (1..=2).contains(&text[end..].bytes().take_while(u8::is_ascii_digit).count())
            }
            _ => letter.is_alphanumeric(),
        };
        let goes_on = before.is_some_and(|before| match letter {
            '#' | '.' | ',' => true,
            '0'..='9' => in_number || matches!(before, '.' | ','),
            _ => !(in_number || letter.is_uppercase() && before.is_lowercase()),
        });
        match words.last_mut() {
            _ if !is_in_a_word => {}
            Some(word) if goes_on => word.end = end,
            _ => words.push(start..end),
        }
        before = is_in_a_word.then_some(letter);
    }
    words
}
