//! The key or note in a name.

use super::context::Context;
use super::foreign;
use super::signs::KeySign;
use super::spelling::{Accidental, Spelt};
use super::vocabulary::{is_counter, is_english, is_musical};
use super::words::Name;
use crate::analysis::Verdict;
use crate::theory::{Camelot, Key, Mode};

impl Name {
    /// The one that the plainest finds agree on. A name that lists several chords has none.
    pub fn key(&self, context: &Context) -> Option<(KeySign, Verdict)> {
        let finds = Vec::from_iter(self.places().filter_map(|place| {
            let whole = |sign| move |key| (sign, Verdict::Key(key));
            let found = (foreign::key_at(self, place).map(whole(KeySign::Long)))
                .or_else(|| self.camelot(place, context).map(whole(KeySign::Camelot)))
                .or_else(|| Spelt::at(self, place)?.read(context))?;
            // Between two roots, one that is more than a letter goes first.
            let is_more = self.at(place).text.len() > 1 || self.at(place + 1).is_joined();
            Some(((found.0, self.is_marked(place), is_more && found.0 <= KeySign::Placed), found.1))
        }));
        let &(strength, value) = finds.iter().max_by_key(|find| find.0)?;
        finds.iter().all(|find| find.0 < strength || find.1 == value).then_some((strength.0, value))
    }

    /// As in `key C` or `keyCmin`.
    pub(super) fn is_marked(&self, place: usize) -> bool {
        let before = self.before(place).small;
        matches!(before, "key" | "root" | "note")
            || before == "of" && self.before(place - 1).small == "key"
    }

    pub(super) fn camelot(&self, place: usize, context: &Context) -> Option<Key> {
        let (number, letter) = (self.at(place), self.at(place + 1));
        let stands_alone =
            !number.is_joined() && letter.is_joined() && !self.at(place + 2).is_joined();
        if !number.is_number() || !stands_alone {
            return None;
        }
        let before = self.before(place).small;
        // "Loop 01b" is a version, and "Kit 2B" a folder.
        let is_code = match letter.text {
            "A" | "B" if context.is_folder() => place == 0 || self.has_tempo(),
            "A" | "B" => !is_counter(before) || self.has_tempo(),
            "a" | "b" => self.has_tempo() && !number.text.starts_with('0') && !context.is_drums,
            _ => false,
        };
        let code = format!("{}{}", number.text.trim_start_matches('0'), letter.text);
        code.parse().ok().filter(|_| is_code).map(Camelot::key)
    }
}

impl Spelt<'_> {
    pub(super) fn read(&self, context: &Context) -> Option<(KeySign, Verdict)> {
        let name = self.name;
        let key = |sign, mode| Some((sign, Verdict::Key(Key::new(self.pitch, mode))));
        // An apostrophe's `em`.
        if name.at(self.first).gap.ends_with(['\'', '’']) {
            return None;
        }
        if let Some((mode, last)) = self.long_mode() {
            return key(KeySign::Long, mode).filter(|_| !self.is_prose(last));
        }
        let (next, is_natural) = (name.at(self.last + 1), self.accidental == Accidental::None);
        let is_short = matches!(self.rest, "m" | "mi")
            || self.rest.is_empty() && !is_natural && next.text == "m";
        let is_shouted =
            self.rest == "M" && name.is_in_capitals() && (!is_natural || self.is_beside_tempo());
        if is_short || is_shouted {
            // Programs give folders names of random letters.
            let is_in_a_code =
                context.is_folder() && (name.at(self.first).is_joined() || next.is_joined());
            return key(
                self.short_sign().filter(|_| {
                    !is_in_a_code || self.is_beside_tempo() && name.has(|word| word == "bpm")
                })?,
                Mode::Minor,
            );
        }
        Some((self.root_sign(context)?, Verdict::Note(self.pitch)))
    }

    /// As in "A Minor Detail", "wait a min" or "as minor as", where the sentence ends at `last`.
    fn is_prose(&self, last: usize) -> bool {
        let (name, word) = (self.name, self.name.at(self.first));
        let is_a_word = matches!(word.small, "a" | "as")
            && self.first == self.last
            && name.at(self.first + 1).gap == " ";
        let follows_in = name.before(self.first).small == "in";
        let follows_prose = !self.is_capital() && word.gap == " ";
        let is_in_a_sentence = (name.at(last + 1).is_prose() || follows_prose) && !follows_in;
        is_a_word && is_in_a_sentence && !name.has_tempo() && !name.has(is_musical)
    }

    /// For `Am`, `am` or `F#m`. None where that is a word, an hour or a kind of synthesis.
    fn short_sign(&self) -> Option<KeySign> {
        let name = self.name;
        let (before, word, after) =
            (name.before(self.first), name.at(self.first), name.at(self.last + 1));
        let is_english = is_english(before.small, word.small, after.small);
        if self.accidental == Accidental::Plain || self.is_beside_tempo() && !is_english {
            return Some(KeySign::Short);
        }
        let is_small = !self.is_capital();
        let begins_a_sentence =
            self.first == 0 && after.is_prose() && matches!(word.small, "am" | "em");
        let is_synthesis = word.small == "fm"
            && !name.has_tempo()
            && (is_small || after.gap == " " && self.first == 0);
        // A pack's initials, such as `csm`, come first.
        let is_initials = self.accidental == Accidental::S && self.first == 0;
        if is_english || begins_a_sentence || is_synthesis || is_initials {
            return None;
        }
        if !is_small {
            // "3Am" is an hour.
            return (!self.is_suffix() || word.small != "am" || name.has(is_musical))
                .then_some(KeySign::Short);
        }
        let is_hour = word.small == "am"
            && before.number().is_some_and(|hour| hour <= 12.0)
            && !word.gap.contains('_');
        let is_of_a_sample = name.has_tempo()
            || name.has(is_musical) && self.first > 0
            || word.gap.contains('_') && after.text.is_empty();
        (is_of_a_sample && !is_hour && !self.is_suffix() && !after.is_prose())
            .then_some(KeySign::Small)
    }
}
