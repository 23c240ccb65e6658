//! Whether a note's name without a mode is the sound's root.

use super::context::Context;
use super::signs::KeySign;
use super::spelling::{Accidental, Spelt};
use super::vocabulary::{is_counter, is_musical, is_pitched};
use super::words::Word;

impl Spelt<'_> {
    pub(super) fn root_sign(&self, context: &Context) -> Option<KeySign> {
        let name = self.name;
        if !self.could_be_a_root() {
            return None;
        }
        if name.is_marked(self.first) || self.accidental == Accidental::Plain {
            return Some(KeySign::Placed);
        }
        let is_counted = is_counter(name.before(self.first).small);
        if is_counted && (self.is_a_or_b() || !self.is_beside_tempo()) {
            return None;
        }
        let Some(neighbours) = context.neighbours else { return self.sign_in_a_folder() };
        let sign = self.sign_in_a_file(context);
        if sign == Some(KeySign::Placed) && (self.has_octave() || !self.is_a_or_b()) {
            return sign;
        }
        let is_a_version =
            self.accidental == Accidental::None && neighbours().count_by_letter(name, self.first);
        if is_a_version && !self.has_octave() {
            return sign.filter(|_| !context.is_drums).map(|_| KeySign::Doubtful);
        }
        let is_a_word =
            self.is_an_article() && self.first == 0 || context.is_drums && self.is_a_or_b();
        let is_a_habit = !is_a_word && neighbours().have_notes_at(name, self.first);
        if is_a_habit { Some(KeySign::Placed) } else { sign }
    }

    /// It is not part of a code, a word or a pair of initials.
    fn could_be_a_root(&self) -> bool {
        let (word, next, after) =
            (self.name.at(self.first), self.name.at(self.last + 1), self.after());
        let is_chord = matches!(self.rest, "" | "dim" | "sus" | "aug")
            || self.rest == "M" && self.accidental == Accidental::Plain;
        // Nobody names a sample C flat.
        let is_initials = self.accidental == Accidental::Flat
            && (!word.text[1..].starts_with('b') || self.pitch.is_natural())
            || word.gap.ends_with('&')
            || after.gap.starts_with(['&', '\'', '’']);
        let is_in_a_code = if self.has_octave() {
            after.is_joined() && after.small.len() < 2 && after.small != "v"
        } else {
            next.is_joined() && next.is_number()
        };
        is_chord && !is_initials && !is_in_a_code && !self.is_suffix()
    }

    fn sign_in_a_file(&self, context: &Context) -> Option<KeySign> {
        let (name, word, after) = (self.name, self.name.at(self.first), self.after());
        let is_last = (self.last + 1..name.places().end).all(|at| name.at(at).is_number());
        let is_beside_tempo = self.is_beside_tempo() && (!after.is_prose() || after.small == "bpm");
        let is_of_an_instrument =
            (context.is_pitched || name.has(is_pitched)) && (self.first > 0 || !after.is_prose());
        let is_electric = word.small == "e" && is_pitched(after.small) && !self.has_octave();
        let is_in_a_title = !context.is_pitched
            && !self.has_octave()
            && !word.gap.contains(['_', '-'])
            && !name.has(is_musical)
            && !name.has_tempo();
        Some(match self.accidental {
            _ if is_electric => is_beside_tempo.then_some(KeySign::Lone)?,
            _ if context.is_drums && self.is_a_or_b() && !context.is_one_note => return None,
            _ if self.has_octave() && (context.is_one_note || is_of_an_instrument) => {
                KeySign::Placed
            }
            // "as", and a pack's initials.
            Accidental::S if !is_last && (!is_beside_tempo || self.first == 0) => {
                return None;
            }
            Accidental::S if word.small == "as" && word.gap == " " => return None,
            _ if is_beside_tempo && (self.is_capital() || !self.is_a_or_b()) => KeySign::Placed,
            _ if is_beside_tempo => KeySign::Lone,
            Accidental::Flat if self.is_capital() && (self.first > 0 || is_last) => KeySign::Placed,
            _ if self.is_capital() && is_last && name.before(self.first).small == "in" => {
                KeySign::Placed
            }
            _ if self.is_an_article() => return None,
            _ if is_of_an_instrument && (context.is_one_note || !self.is_a_or_b()) => {
                KeySign::OfAnInstrument
            }
            _ if context.is_one_note => KeySign::Lone,
            _ if !is_last || context.is_drums || is_in_a_title => return None,
            _ if self.is_a_or_b() && is_of_an_instrument && name.has_tempo() => KeySign::Lone,
            _ if self.is_a_or_b() => KeySign::Doubtful,
            _ => KeySign::Lone,
        })
    }

    /// "F Horn" and "Kit B" are folders too, so it must end the name or stand by a tempo.
    fn sign_in_a_folder(&self) -> Option<KeySign> {
        let (word, before) = (self.name.at(self.first), self.name.before(self.first));
        let is_counted = matches!(before.small, "kit" | "pack" | "folder") || word.is_joined();
        Some(match self.accidental {
            _ if !self.is_capital() || is_counted => return None,
            _ if self.is_beside_tempo() && !self.after().is_prose() => KeySign::Placed,
            _ if !self.after().text.is_empty() => return None,
            Accidental::None if self.is_a_or_b() || self.has_octave() => KeySign::Doubtful,
            // Libraries are sorted by their first letters.
            Accidental::None if self.first == 0 => KeySign::Lone,
            _ => KeySign::Placed,
        })
    }

    fn has_octave(&self) -> bool {
        let next = self.name.at(self.last + 1);
        next.is_joined() && next.text.len() == 1 && next.is_number()
    }

    /// The word after it and its octave.
    fn after(&self) -> Word<'_> {
        self.name.at(self.last + 1 + usize::from(self.has_octave()))
    }

    /// Those two more often tell two versions apart.
    fn is_a_or_b(&self) -> bool {
        matches!(self.name.at(self.first).small, "a" | "b") && self.first == self.last
    }

    fn is_an_article(&self) -> bool {
        let after = self.after();
        self.name.at(self.first).small == "a"
            && !self.has_octave()
            && after.gap == " "
            && !after.is_number()
            && !is_pitched(self.name.before(self.first).small)
    }
}
