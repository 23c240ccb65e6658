//! What is asked for, and what becomes of each tag.

use super::draft::{Draft, Field};
use crate::files::metadata::{key_in_tag, number_in_tag};
use crate::files::sniff::Format;
use crate::theory::{Key, Mode, Notation};

#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    /// None leaves the file's key as it is.
    pub key: Option<Key>,
    /// Names are written as `F#m` and `Bb`.
    pub notation: Notation,
    /// ID3 and MP4 have room for whole numbers alone.
    pub bpm: Option<f32>,
    /// Whether to replace what is there. A tempo that agrees stays, as does half or double it.
    pub overwrite: bool,
    /// Whether only to find out what would be written.
    pub dry_run: bool,
    /// Whether `overwrite` also leaves the same key in another notation.
    pub keeps_notation: bool,
    /// Whether the key is only held against the file's, and never written.
    pub withholds_key: bool,
    /// The same, for the tempo.
    pub withholds_bpm: bool,
    /// Whether the key is marked as a guess of ours.
    pub is_key_guessed: bool,
    /// The same, for the tempo.
    pub is_bpm_guessed: bool,
}

/// What became of one tag, or would.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub field: Field,
    /// Our value, as it is written.
    pub ours: String,
    /// What the file had. It is the user's text, and may hold anything.
    pub found: Option<String>,
    /// Whether that is a guess of ours, from an earlier run.
    pub found_our_guess: bool,
    pub action: Action,
    /// Why some programs will not see what is written.
    pub caveat: Option<&'static str>,
}

/// What is done about one tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Ours is written.
    Write,
    /// The file's stays, and means the same as ours.
    Agree,
    /// The file's stays, and differs from ours.
    Differ,
    /// The file has none, and ours is withheld.
    Leave,
}

impl Request {
    /// `key`, as it would be written.
    pub fn spell(&self, key: Key) -> String {
        match (self.notation, key.mode) {
            (Notation::Names, Mode::Major) => key.to_string().replace(" major", ""),
            (Notation::Names, Mode::Minor) => key.to_string().replace(" minor", "m"),
            (notation, _) => notation.write(key),
        }
    }

    pub(super) fn decide(&self, format: Format, before: &Draft) -> Vec<Change> {
        let key = self.key.map(|key| {
            self.change(before, Field::Key, self.spell(key), |text| key_in_tag(text) == Some(key))
        });
        let bpm = self.bpm.map(|bpm| {
            let has_fractions = matches!(format, Format::Flac | Format::Ogg);
            let ours = if has_fractions { bpm } else { bpm.round() };
            let is_akin = |found: f32| {
                [0.5f32, 1.0, 2.0].iter().any(|way| (found - way * bpm).abs() <= 0.5 * way.max(1.0))
            };
            let agrees = |text: &str| number_in_tag(text).is_some_and(is_akin);
            self.change(before, Field::Bpm, ours.to_string(), agrees)
        });
        key.into_iter().chain(bpm).collect()
    }

    /// What is written, and then the marks. A value that is no guess takes its old mark away.
    pub(super) fn values(&self, changes: &[Change]) -> Vec<(Field, String)> {
        let written = || changes.iter().filter(|change| change.action == Action::Write);
        let marks = written().map(|Change { field, ours, .. }| {
            let is_guess =
                if *field == Field::Key { self.is_key_guessed } else { self.is_bpm_guessed };
            (field.mark(), if is_guess { ours.clone() } else { String::new() })
        });
        written().map(|change| (change.field, change.ours.clone())).chain(marks).collect()
    }

    fn change(
        &self,
        before: &Draft,
        field: Field,
        ours: String,
        agrees: impl Fn(&str) -> bool,
    ) -> Change {
        let (found, is_key) = (before.found(field), field == Field::Key);
        let is_withheld = if is_key { self.withholds_key } else { self.withholds_bpm };
        let differing = found.iter().find(|text| !agrees(text));
        let is_respelt = is_key && !self.keeps_notation && found.iter().any(|text| *text != ours);
        let is_replaced = self.overwrite && (differing.is_some() || is_respelt);
        let action = match differing {
            _ if !is_withheld && (found.is_empty() || is_replaced) => Action::Write,
            _ if found.is_empty() => Action::Leave,
            Some(_) => Action::Differ,
            None => Action::Agree,
        };
        let found = differing.or(found.first());
        let found_our_guess = found.is_some_and(|text| before.found(field.mark()).contains(text));
        let found = found.map(|text| (*text).to_owned());
        let caveat = before.caveat.filter(|_| action == Action::Write);
        Change { field, ours, found, found_our_guess, action, caveat }
    }
}
