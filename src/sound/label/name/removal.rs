//! A name without the key and the tempo that it spells.

use std::ops::RangeInclusive;

use super::context::Context;
use super::foreign;
use super::neighbours::Neighbours;
use super::signs::KeySign;
use super::spelling::Spelt;
use super::words::Name;
use crate::theory::PitchClass;

/// Stands for a word that goes.
const GONE: char = '\0';

impl Name {
    /// A bare letter or number goes only if it is `root`, or half, double or just one of `tempos`.
    pub fn without_labels(&self, root: Option<PitchClass>, tempos: &[f32]) -> String {
        let neighbours = Neighbours::default();
        let context =
            Context { is_pitched: true, neighbours: Some(&|| &neighbours), ..Context::FOLDER };
        let labels = self.places().filter_map(|place| {
            self.key_words(place, root, &context).or_else(|| self.tempo_words(place, tempos))
        });
        let (labels, mut text) = (Vec::from_iter(labels), String::new());
        for place in self.places() {
            let (word, mark) = (self.at(place), self.is_guess_mark(place));
            text += word.gap;
            match mark || labels.iter().any(|words| words.contains(&place)) {
                true => text.push(GONE),
                false => text += word.text,
            }
        }
        closed_up(&(text + self.after_the_last_word())[1..])
    }

    fn key_words(
        &self,
        place: usize,
        root: Option<PitchClass>,
        context: &Context,
    ) -> Option<RangeInclusive<usize>> {
        let last = if foreign::key_at(self, place).is_some() {
            let is_mode =
                |word: &str| ["dur", "moll", "ma", "mi", "me"].iter().any(|end| word.contains(end));
            let is_own_end = ["dur", "moll"].iter().any(|end| self.at(place).small.ends_with(end));
            (place + usize::from(!is_own_end)..).take(3).find(|&at| is_mode(self.at(at).small))?
        } else if self.camelot(place, context).is_some() {
            place + 1
        } else {
            let spelt = Spelt::at(self, place)?;
            let is_plain = spelt.read(context).is_some_and(|read| {
                read.0 > KeySign::Placed
                    || read.0 == KeySign::Placed && self.at(place).text.len() > 1
            });
            let is_root = Some(spelt.pitch) == root && matches!(spelt.rest, "" | "m");
            let next = self.at(spelt.last + 1);
            let has_more = next.is_joined() && next.text.len() == 1 || next.text == "m";
            let last = spelt.long_mode().map_or(spelt.last + usize::from(has_more), |mode| mode.1);
            (is_plain || is_root).then_some(last)?
        };
        let lead = match (self.is_marked(place), self.before(place).small) {
            (true, "of") => 2,
            (true, _) | (_, "in") => 1,
            _ => 0,
        };
        Some(place - lead..=last)
    }

    fn tempo_words(&self, place: usize, tempos: &[f32]) -> Option<RangeInclusive<usize>> {
        let number = self.at(place).number()?;
        let is_own =
            |bpm: &f32| [0.5, 1.0, 2.0].iter().any(|way| (way * bpm - number).abs() <= 0.5);
        let is_unit = |at: usize| matches!(self.at(at).small, "bpm" | "tempo");
        (self.marked(place).is_some() || self.could_be_bare(place) && tempos.iter().any(is_own))
            .then(|| match is_unit(place + 1) {
                true => place..=place + 1,
                false => place - usize::from(is_unit(place.wrapping_sub(1)))..=place,
            })
    }
}

/// Each run of words that have gone leaves one of the marks round it, and no empty brackets.
fn closed_up(text: &str) -> String {
    let (is_mark, mut closed) = (|c: char| " _-,.@".contains(c), String::new());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once(GONE) {
        closed += before;
        let marks = closed.split_off(closed.trim_end_matches(is_mark).len());
        rest = after.trim_start_matches(|c| is_mark(c) || c == GONE);
        let is_inside = [closed.ends_with(['(', '[', '{']), rest.starts_with([')', ']', '}'])];
        if is_inside == [true; 2] {
            closed.pop();
            return closed_up(&format!("{closed}{GONE}{}", &rest[1..]));
        }
        if is_inside == [false; 2] && !closed.is_empty() && !rest.is_empty() {
            closed += if marks.is_empty() { " " } else { &marks };
        }
    }
    closed + rest
}
