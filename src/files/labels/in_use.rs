//! The answer to act on: the user's choice; else the label, unless the sound contradicts it; else what
//! was heard.

use super::check::{Check, keys_on};
use super::label::{MakerLabel, Origin};
use crate::analysis::{Reading, Verdict};
use crate::theory::Key;

/// Below this chance a heard key is "Unsure".
const LEAST_SURE_KEY: f32 = 0.35;
/// Where a label gives a root alone, its share of the two modes' chances that a mode needs.
const LEAST_SURE_MODE: f32 = 2.0 / 3.0;
/// A label this near a heard tempo is the same one, and more exact.
const SAME_TEMPO: f32 = 0.01;

/// An answer to act on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct InUse<T> {
    /// The answer.
    pub value: T,
    /// Where it came from.
    pub source: Source,
    /// Whether it rests on a guess that is too weak to write down.
    pub is_doubtful: bool,
}

/// Where an answer came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// The sound alone.
    Heard,
    /// The file's label.
    Label(Origin),
    /// The user.
    Choice,
}

impl MakerLabel {
    /// The key or note to act on, where the user may have chosen one.
    pub fn key_in_use_with(&self, heard: &Reading, choice: Option<Verdict>) -> InUse<Verdict> {
        let chosen = |value| InUse { value, source: Source::Choice, is_doubtful: false };
        choice.map_or_else(|| self.key_in_use(heard), chosen)
    }

    /// The key or note to act on.
    pub fn key_in_use(&self, heard: &Reading) -> InUse<Verdict> {
        let Some(claim) = self.key.filter(|_| self.check(heard) != Some(Check::Differs)) else {
            let is_doubtful = heard.chance().is_some_and(|chance| chance < LEAST_SURE_KEY);
            return InUse { value: heard.verdict, source: Source::Heard, is_doubtful };
        };
        let (value, is_doubtful) = match (claim.value, heard.verdict) {
            (Verdict::Note(root), Verdict::Key(sound)) => {
                let ([major, minor], score) = (keys_on(root), |key: Key| heard.scores[key.index()]);
                let likelier = if score(major) > score(minor) { major } else { minor };
                let key = if sound.tonic == root { sound } else { likelier };
                let share = score(key) / (score(major) + score(minor));
                (Verdict::Key(key), heard.chance().is_some() && share < LEAST_SURE_MODE)
            }
            (label, _) => (label, false),
        };
        InUse { value, source: Source::Label(claim.origin), is_doubtful }
    }

    /// The tempo to act on. A label settles half or double, but gives way to another that is sure.
    pub fn tempo_in_use(&self, heard: &Reading) -> Option<InUse<f32>> {
        let as_heard = |bpm, is_doubtful| InUse { value: bpm, source: Source::Heard, is_doubtful };
        let Some(claim) = self.bpm else {
            return heard.tempo.map(|tempo| as_heard(tempo.bpm, !tempo.is_sure()));
        };
        let labelled = claim.value;
        if let Some(sure) = heard.tempo.filter(|tempo| tempo.is_sure()) {
            let mut ways = [1.0, 0.5, 2.0].into_iter().map(|octave| octave * sure.bpm);
            if !ways.any(|bpm| (bpm - labelled).abs() <= SAME_TEMPO * labelled) {
                // A loop that was stretched a little is still counted as its maker counts it.
                let near = sure
                    .counted_near(labelled)
                    .filter(|near| (0.4..2.5).contains(&(near.bpm / sure.bpm)));
                return Some(as_heard(near.unwrap_or(sure).bpm, false));
            }
        }
        Some(InUse { value: labelled, source: Source::Label(claim.origin), is_doubtful: false })
    }
}
