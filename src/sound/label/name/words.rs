//! A name, cut into words and numbers.

use super::vocabulary;

/// What a name's file holds, as far as that tells what the name can mean.
#[derive(Clone, Copy)]
pub struct Contents {
    pub is_one_note: bool,
    pub may_loop: bool,
    pub duration_s: f64,
}

#[derive(Default)]
pub struct Word {
    pub text: String,
    pub small: String,
    /// What parts it from the word before: nothing in `808Am` or `keyCmin`.
    pub gap: String,
}

impl Word {
    pub fn is_joined(&self) -> bool {
        self.gap.is_empty() && !self.text.is_empty()
    }

    pub fn is_number(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn number(&self) -> Option<f32> {
        self.is_number().then(|| self.text.replace(',', ".").parse().ok())?
    }

    /// Whether it goes on a sentence: a word of no musical meaning, after a space.
    pub fn is_prose(&self) -> bool {
        self.gap == " " && !self.is_number() && !vocabulary::is_musical(&self.small)
    }
}

pub struct Name {
    words: Vec<Word>,
    /// Stands for the words before the first and after the last.
    nothing: Word,
    pub contents: Contents,
}

impl Name {
    pub fn new(file_name: &str, contents: Contents) -> Self {
        let is_extension = |end: &str| {
            (2..=4).contains(&end.len())
                && end.starts_with(|c: char| c.is_ascii_alphabetic() || c == '3')
                && end.chars().all(|c| c.is_ascii_alphanumeric())
                && !end.eq_ignore_ascii_case("bpm")
        };
        let stem = file_name.rsplit_once('.').filter(|(_, end)| is_extension(end));
        let stem = stem.map_or(file_name, |(stem, _)| stem).replace("%20", " ").replace("%23", "#");
        let letters: Vec<char> = stem.replace(['♯', '＃'], "#").replace('♭', "b").chars().collect();
        Self { words: cut(&letters), nothing: Word::default(), contents }
    }

    pub fn places(&self) -> std::ops::Range<usize> {
        0..self.words.len()
    }

    /// An empty word where there is none.
    pub fn at(&self, place: usize) -> &Word {
        self.words.get(place).unwrap_or(&self.nothing)
    }

    pub fn before(&self, place: usize) -> &Word {
        self.at(place.wrapping_sub(1))
    }

    pub fn has(&self, test: fn(&str) -> bool) -> bool {
        self.words.iter().any(|word| test(&word.small))
    }

    pub fn is_in_capitals(&self) -> bool {
        self.words.iter().all(|word| !word.text.contains(char::is_lowercase))
    }
}

fn cut(letters: &[char]) -> Vec<Word> {
    let (mut words, mut gap) = (Vec::<Word>::new(), "^".to_owned());
    for (index, &letter) in letters.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| letters[index]).filter(|_| gap.is_empty());
        let in_number = before.is_some_and(|c| c.is_ascii_digit());
        let is_sharp = letter == '#' && before.is_some_and(char::is_alphabetic);
        // As in 127.5, but not 01.140.
        let decimals = letters[index + 1..].iter().take_while(|c| c.is_ascii_digit()).count();
        let is_point = matches!(letter, '.' | ',') && in_number && (1..=2).contains(&decimals);
        if !letter.is_alphanumeric() && !is_sharp && !is_point {
            gap.push(letter);
            continue;
        }
        let goes_on = before.is_some_and(|before| match letter {
            '#' | '.' | ',' => true,
            '0'..='9' => in_number || matches!(before, '.' | ','),
            _ => !(in_number || letter.is_uppercase() && before.is_lowercase()),
        });
        if !goes_on {
            words.push(Word { gap: std::mem::take(&mut gap), ..Word::default() });
        }
        if let Some(word) = words.last_mut() {
            word.text.push(letter);
            word.small.extend(letter.to_lowercase());
        }
    }
    words
}

/// The one value that the strongest finds agree on. Names that list several chords give none.
pub fn surest<T: PartialEq + Copy, S: Ord + Copy>(
    finds: impl Iterator<Item = (S, T)>,
) -> Option<T> {
    let finds: Vec<_> = finds.collect();
    let &(strength, value) = finds.iter().max_by_key(|find| find.0)?;
    finds.iter().all(|find| find.0 < strength || find.1 == value).then_some(value)
}
