//! The key or note in a name.

use super::tempo;
use super::vocabulary::{is_counter, is_english, is_musical, is_pitched};
use super::words::{Name, surest};
use crate::analysis::Verdict;
use crate::theory::{Camelot, Key, Mode, PitchClass};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Spelling {
    /// `C`
    Letter,
    /// `F#`, `Eb` or `C3`
    Note,
    /// `8A`
    Camelot,
    /// `am`
    Small,
    /// `Am`
    Short,
    /// `A min`
    Long,
}

/// A note's name at the start of a word, which may go on through the next, as in `a sharp`.
struct Note<'a> {
    name: &'a Name,
    first: usize,
    last: usize,
    pitch: PitchClass,
    /// 1 for a sharp, and -1 for a flat.
    accidental: i32,
    /// What is left of the last word.
    rest: &'a str,
}

pub fn read(name: &Name) -> Option<Verdict> {
    surest(name.places().filter_map(|place| {
        let in_letters = || Note::at(name, place).and_then(|note| note.read());
        let (spelling, verdict) = camelot(name, place).or_else(in_letters)?;
        Some(((spelling, is_marked(name, place)), verdict))
    }))
}

/// As in `key C` or `keyCmin`.
fn is_marked(name: &Name, place: usize) -> bool {
    let before = &name.before(place).small;
    ["key", "root", "note"].contains(&&**before)
        || before == "of" && name.before(place - 1).small == "key"
}

fn has_tempo(name: &Name) -> bool {
    name.places().any(|place| tempo::is_at(name, place))
}

fn camelot(name: &Name, place: usize) -> Option<(Spelling, Verdict)> {
    let (number, letter) = (name.at(place), name.at(place + 1));
    let stands_alone = !number.is_joined() && letter.is_joined() && !name.at(place + 2).is_joined();
    let is_code =
        matches!(&*letter.text, "A" | "B") || matches!(&*letter.text, "a" | "b") && has_tempo(name);
    let counts_a_part = is_counter(&name.before(place).small) && !has_tempo(name);
    if !number.is_number() || !stands_alone || !is_code || counts_a_part {
        return None;
    }
    let code: Camelot =
        format!("{}{}", number.text.trim_start_matches('0'), letter.text).parse().ok()?;
    Some((Spelling::Camelot, Verdict::Key(code.key())))
}

/// The mode that a word names in full, and that of a scale's third.
fn mode_of(word: &str) -> Option<Mode> {
    match word {
        "min" | "minor" | "aeolian" | "dorian" | "phrygian" => Some(Mode::Minor),
        "maj" | "major" | "ionian" | "lydian" | "mixolydian" => Some(Mode::Major),
        _ => None,
    }
}

fn take_accidental(text: &str) -> Option<(i32, &str)> {
    [("#", 1), ("sharp", 1), ("flat", -1), ("b", -1)].into_iter().find_map(|(sign, step)| {
        let (start, rest) = text.split_at_checked(sign.len())?;
        start.eq_ignore_ascii_case(sign).then_some((step, rest))
    })
}

impl<'a> Note<'a> {
    fn at(name: &'a Name, first: usize) -> Option<Self> {
        let text = &*name.at(first).text;
        // In `keycmin` and `KEYAM` no capital parts the two.
        let text = text
            .strip_prefix("key")
            .or(text.strip_prefix("KEY"))
            .filter(|rest| rest.len() > 1)
            .unwrap_or(text);
        let (letter, rest) = text.split_at_checked(1)?;
        let (natural, next) = (letter.parse::<PitchClass>().ok()?, name.at(first + 1));
        let is_spelt_out = next.small.starts_with("sharp") || next.small.starts_with("flat");
        let (last, (accidental, rest)) = match take_accidental(rest) {
            Some(found) => (first, found),
            None if rest.is_empty() && is_spelt_out => (first + 1, take_accidental(&next.text)?),
            // Samplers write Fs5 where a file's name cannot have a sharp.
            None if rest == "s" && next.is_joined() && next.is_number() => (first, (1, "")),
            None => (first, (0, rest)),
        };
        Some(Self { name, first, last, pitch: natural.transposed(accidental), accidental, rest })
    }

    fn read(&self) -> Option<(Spelling, Verdict)> {
        let name = self.name;
        let key = |spelling, mode| Some((spelling, Verdict::Key(Key::new(self.pitch, mode))));
        // The letter of `8A` or `4Gb`, or an apostrophe's `em`.
        let (word, before) = (name.at(self.first), name.before(self.first));
        let is_suffix =
            word.is_joined() && before.is_number() && !tempo::is_at(name, self.first - 1);
        if word.gap.ends_with(['\'', '’']) {
            return None;
        }
        if let Some((mode, last)) = self.long_mode() {
            return key(Spelling::Long, mode).filter(|_| !self.is_an_article(last));
        }
        let next = name.at(self.last + 1);
        let is_short = matches!(self.rest, "m" | "mi")
            || self.rest.is_empty() && self.accidental != 0 && next.text == "m";
        let is_shouted = self.rest == "M"
            && name.is_in_capitals()
            && (self.accidental != 0 || self.is_beside_tempo());
        if is_short || is_shouted {
            return key(self.short_spelling(is_suffix)?, Mode::Minor);
        }
        let is_a_root = ["", "dim", "sus", "aug"].contains(&self.rest)
            || self.rest == "M" && self.accidental == 1;
        let spelling = self.note_spelling().filter(|_| is_a_root && !is_suffix)?;
        Some((spelling, Verdict::Note(self.pitch)))
    }

    /// Also gives the place of its word.
    fn long_mode(&self) -> Option<(Mode, usize)> {
        if !self.rest.is_empty() {
            return Some((mode_of(&self.rest.to_lowercase())?, self.last));
        }
        let is_kind = ["harmonic", "melodic", "natural", "harm"]
            .contains(&&*self.name.at(self.last + 1).small);
        let place = self.last + 1 + usize::from(is_kind);
        Some((mode_of(&self.name.at(place).small)?, place))
    }

    /// As in "A Minor Detail" or "wait a min", where the sentence ends at `last`.
    fn is_an_article(&self, last: usize) -> bool {
        let (name, word) = (self.name, self.name.at(self.first));
        let is_a = word.small == "a" && self.accidental == 0 && name.at(self.first + 1).gap == " ";
        let follows_prose =
            word.text == "a" && word.gap == " " && name.before(self.first).small != "in";
        let is_in_a_sentence =
            name.at(last + 1).is_prose() && name.before(self.first).small != "in" || follows_prose;
        is_a && is_in_a_sentence && !has_tempo(name) && !name.has(is_musical)
    }

    /// For `Am`, `am` or `F#m`. None where that is a word, an hour or a kind of synthesis.
    fn short_spelling(&self, is_suffix: bool) -> Option<Spelling> {
        let name = self.name;
        let (before, word, after) =
            (name.before(self.first), name.at(self.first), name.at(self.last + 1));
        let is_small = word.text.starts_with(char::is_lowercase);
        if self.accidental == 1
            || self.is_beside_tempo() && !is_english(&before.small, &word.small, &after.small)
        {
            return Some(Spelling::Short);
        }
        let begins_a_sentence =
            self.first == 0 && after.is_prose() && matches!(&*word.small, "am" | "em");
        let is_synthesis = word.small == "fm"
            && (is_small && !has_tempo(name)
                || after.gap == " " && self.first == 0 && !has_tempo(name));
        if is_english(&before.small, &word.small, &after.small) || begins_a_sentence || is_synthesis
        {
            return None;
        }
        if !is_small {
            // "3Am" is an hour.
            return (!is_suffix || word.small != "am" || name.has(is_musical))
                .then_some(Spelling::Short);
        }
        let is_hour = word.small == "am"
            && before.number().is_some_and(|hour| hour <= 12.0)
            && !word.gap.contains('_');
        let is_of_a_sample = has_tempo(name)
            || name.has(is_musical) && self.first > 0
            || word.gap.contains('_') && after.text.is_empty();
        (is_of_a_sample && !is_hour && !is_suffix && !after.is_prose()).then_some(Spelling::Small)
    }

    fn note_spelling(&self) -> Option<Spelling> {
        let name = self.name;
        let (word, next) = (name.at(self.first), name.at(self.last + 1));
        let has_octave = next.is_joined() && next.text.len() == 1 && next.is_number();
        let after = name.at(self.last + 1 + usize::from(has_octave));
        let is_capital = word.text.starts_with(char::is_uppercase);
        let is_flat_word = self.accidental == -1
            && self.first == self.last
            && !word.text[1..].starts_with(['b', 'f']);
        let is_in_a_code = next.is_joined() && !has_octave && next.is_number()
            || has_octave && after.is_joined() && after.small.len() < 2 && after.small != "v";
        if is_flat_word
            || is_in_a_code
            || is_counter(&name.before(self.first).small)
                && !is_marked(name, self.first)
                && !self.is_beside_tempo()
        {
            return None;
        }
        let spelling =
            if self.accidental != 0 || has_octave { Spelling::Note } else { Spelling::Letter };
        if is_marked(name, self.first)
            || word.text.contains('#')
            || is_capital && self.is_beside_tempo() && !after.is_prose()
        {
            return Some(spelling);
        }
        let is_alone = self.first == 0 && after.text.is_empty();
        let follows_an_instrument = is_pitched(&name.before(self.first).small);
        if word.small == "a"
            && !has_octave
            && after.gap == " "
            && !after.is_number()
            && !follows_an_instrument
        {
            return None;
        }
        // A and B more often tell two versions of a loop apart.
        let is_a_version = self.accidental == 0 && matches!(&*word.small, "a" | "b");
        let is_plainly_flat = self.accidental == -1 && is_capital && (is_alone || self.first > 0);
        let is_of_an_instrument =
            name.has(is_pitched) && !is_a_version && (self.first > 0 || !after.is_prose());
        (name.contents.is_one_note || is_plainly_flat || is_of_an_instrument).then_some(spelling)
    }

    fn is_beside_tempo(&self) -> bool {
        [self.first.wrapping_sub(1), self.last + 1]
            .into_iter()
            .any(|place| tempo::is_at(self.name, place))
    }
}
