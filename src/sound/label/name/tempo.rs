//! The tempos that a name may give.

use std::ops::RangeInclusive;

use super::context::Context;
use super::signs::TempoSign;
use super::vocabulary::{is_counter, is_musical, is_rhythmic, is_unit};
use super::words::Name;
use crate::files::LABELLED_BPM;
use crate::sound::length::Length;
use crate::theory::Key;

/// Without "BPM", other numbers are more often counts, years or drum machines.
const BARE_BPM: RangeInclusive<f32> = 60.0..=200.0;
/// A hit that is shorter than this has a serial number, and no tempo.
const FEWEST_BEATS: f64 = 3.5;

fn spells_key(text: &str) -> bool {
    text.len() > 1 && text.parse::<Key>().is_ok()
}

impl Name {
    /// All but the plainest are doubtful, and that too if another is as plain.
    pub fn tempos(&self, context: &Context, has_key: bool) -> Vec<(TempoSign, f32)> {
        let finds = Vec::from_iter(self.places().filter_map(|place| {
            let bpm = self.at(place).number()?;
            Some((self.marked(place).or_else(|| self.bare(place, context, has_key))?, bpm))
        }));
        let is_plainest = |(sign, bpm)| finds.iter().all(|other| other.0 < sign || other.1 == bpm);
        let plainest = finds.iter().map(|find| find.0).max();
        let settled =
            finds.iter().map(|&find| match is_plainest(find) && Some(find.0) == plainest {
                true => find,
                false => (TempoSign::Doubtful, find.1),
            });
        settled.collect()
    }

    pub(super) fn has_tempo(&self) -> bool {
        self.places().any(|place| self.is_tempo_at(place))
    }

    /// Whether the word at `place` could be a tempo, or is the "BPM" of one.
    pub(super) fn is_tempo_at(&self, place: usize) -> bool {
        self.at(place).small == "bpm" || self.marked(place).is_some() || self.could_be_bare(place)
    }

    pub(super) fn marked(&self, place: usize) -> Option<TempoSign> {
        let (before, word, after) =
            (self.before(place), self.at(place), self.at(place.wrapping_add(1)));
        word.number().filter(|bpm| LABELLED_BPM.contains(bpm))?;
        // In `120BPM_45` and `45_bpm120`, the 45 is something else.
        let is_taken = |bpm: usize, other: usize| {
            self.at(other).is_number() && self.at(bpm.max(other)).is_joined()
        };
        if after.small.starts_with("bpm") && (after.is_joined() || !is_taken(place + 1, place + 2))
        {
            Some(if after.is_joined() { TempoSign::JoinedToBpm } else { TempoSign::BeforeBpm })
        } else if before.small.ends_with("bpm") || before.small == "tempo" {
            let is_free = !is_taken(place - 1, place.wrapping_sub(2));
            is_free.then_some(if word.is_joined() {
                TempoSign::JoinedToBpm
            } else {
                TempoSign::AfterBpm
            })
        } else {
            None
        }
    }

    pub(super) fn could_be_bare(&self, place: usize) -> bool {
        let (word, after) = (self.at(place), self.at(place.wrapping_add(1)));
        word.number().is_some_and(|bpm| BARE_BPM.contains(&bpm))
            && !word.text.starts_with('0')
            && !word.gap.ends_with('#')
            && !after.gap.starts_with('%')
            && (!is_unit(after.small) || after.text == "Db")
            && (!is_counter(self.before(place).small) || after.gap == "_" && spells_key(after.text))
    }

    fn bare(&self, place: usize, context: &Context, has_key: bool) -> Option<TempoSign> {
        let (before, word, after) = (self.before(place), self.at(place), self.at(place + 1));
        let beats = context.duration_s * f64::from(word.number()?) / 60.0;
        if !self.could_be_bare(place) || beats < FEWEST_BEATS {
            return None;
        }
        let is_beside_key = has_key && (spells_key(before.text) || spells_key(after.text));
        let is_free = |side: &str, is_joined: bool| {
            !is_joined || spells_key(side) || is_rhythmic(&side.to_lowercase())
        };
        let follows_a_word = is_beside_key && is_musical(before.small);
        if !is_free(after.text, after.is_joined()) {
            return None;
        }
        let is_set_off = word.gap.contains('_') && after.gap.contains('_');
        // Notes are numbered too.
        let is_of_a_loop = context.may_loop
            || self.has(is_rhythmic)
            || !context.is_one_note && (has_key || is_set_off || self.has(is_musical));
        let is_cut = Length::at(word.number()?, context.duration_s) == Length::Bars;
        let is_a_count =
            || !is_cut && context.neighbours.is_some_and(|all| all().count_by_number(self, place));
        // Of two numbers in a row, the one beside the key may as well be a count.
        let has_a_rival =
            self.could_be_bare(place.wrapping_sub(1)) || self.could_be_bare(place + 1);
        Some(match is_of_a_loop && (follows_a_word || is_free(before.text, word.is_joined())) {
            true if is_beside_key && !has_a_rival => TempoSign::Placed,
            true if !is_a_count() => TempoSign::Bare,
            _ => TempoSign::Doubtful,
        })
    }
}
