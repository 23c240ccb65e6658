//! Tells what became of a file's tags, and where each value came from.

use keyglass::analysis::Verdict;
use keyglass::files::tags::{Action, Change, Field, Refusal, Request};
use keyglass::sound::{Origin, PLACED, Sound, Source};
use serde::Serialize;

/// More of a tag that is already there is not worth showing.
const MOST_SHOWN_LETTERS: usize = 40;

#[derive(Default, Serialize)]
pub struct Tagged {
    pub status: &'static str,
    pub note: String,
    pub key_before: Option<String>,
    pub bpm_before: Option<String>,
    /// Whether a key or tempo that stays is not ours.
    pub differs: bool,
    /// Whether a key or tempo was left out as too unsure.
    #[serde(skip)]
    pub is_doubtful: bool,
}

impl Tagged {
    pub fn left(cause: &str) -> Self {
        Self { status: "left", note: format!("left: {cause}"), ..Self::default() }
    }

    /// For a sound with neither a key nor a tempo in use.
    pub fn of_nothing_known(sound: &Sound) -> Self {
        let used = sound.in_use();
        let key = match used.reading.verdict {
            Verdict::Silence => return Self::left("no key or tempo"),
            _ if used.is_drums => "drums have no key",
            Verdict::Note(_) => "a root alone is no key",
            _ => "no pitch was heard",
        };
        let tempo =
            if sound.is_one_shot() { "a one-shot has no tempo" } else { "no tempo was heard" };
        Self::left(&format!("{key}, and {tempo}"))
    }

    pub fn refused(refusal: &Refusal) -> Self {
        Self { status: "refused", note: format!("not tagged: {refusal}"), ..Self::default() }
    }

    pub fn is_refused(&self) -> bool {
        self.status == "refused"
    }

    pub fn is_written(&self) -> bool {
        matches!(self.status, "written" | "would_write")
    }
}

/// How the sound differs from a labelled key, unless that label is too weak to keep a key from being written.
pub fn strong_dispute(sound: &Sound) -> Option<String> {
    let is_strong = sound.label.key.is_some_and(|claim| claim.reliability >= PLACED);
    sound.difference().filter(|_| is_strong && sound.choices.key.is_none())
}

pub struct TagNote<'a> {
    pub sound: &'a Sound,
    pub request: &'a Request,
}

/// What was heard, beside a value that the file's own tag gave.
enum Disagreement {
    Other(String),
    /// "half of" or "double", and the tempo.
    Counted(&'static str, f32),
}

impl TagNote<'_> {
    pub fn of(&self, changes: &[Change]) -> Tagged {
        let has = |action| changes.iter().any(|change| change.action == action);
        let status = match has(Action::Write) {
            true if self.request.dry_run => "would_write",
            true => "written",
            false if has(Action::Agree) || has(Action::Differ) => "unchanged",
            false => "left",
        };
        let before = |field| changes.iter().find(|change| change.field == field)?.found.clone();
        let is_other = |change| matches!(self.disagreement(change), Some(Disagreement::Other(_)));
        let mut left = changes.iter().filter(|change| change.action == Action::Leave);
        Tagged {
            status,
            note: changes.iter().map(|change| self.clause(change)).collect::<Vec<_>>().join("; "),
            key_before: before(Field::Key),
            bpm_before: before(Field::Bpm),
            differs: changes.iter().any(is_other),
            is_doubtful: left.any(|change| self.dispute(change.field).is_none()),
        }
    }

    /// For a file whose tags could not be looked at.
    pub fn of_nothing_to_write(&self) -> Tagged {
        let dispute = self.dispute(Field::Key);
        let tagged = Tagged::left(dispute.as_deref().unwrap_or("unsure"));
        Tagged { is_doubtful: dispute.is_none(), ..tagged }
    }

    fn clause(&self, change: &Change) -> String {
        let unit = if change.field == Field::Bpm { " BPM" } else { "" };
        let ours = format!("{}{unit}", change.ours);
        let found = change.found.as_deref().unwrap_or_default();
        let found: String = found.chars().take(MOST_SHOWN_LETTERS).collect();
        match (change.action, self.disagreement(change)) {
            (Action::Write, _) => {
                let verb = if self.request.dry_run { "would write" } else { "wrote" };
                let over = if found.is_empty() { found } else { format!(" over {found}") };
                let caveat = change.caveat.map(|caveat| format!(", but {caveat}"));
                let source = self.source_words(change.field);
                format!("{verb} {ours}{over} {source}{}", caveat.unwrap_or_default())
            }
            (Action::Leave, _) => {
                let cause = self.dispute(change.field);
                format!("left out {ours}, which {}", cause.as_deref().unwrap_or("is unsure"))
            }
            (Action::Differ, _) if change.found_our_guess => {
                format!("kept our earlier guess of {found}{unit}, which differs from {ours}")
            }
            (_, Some(Disagreement::Other(ours))) => {
                let is_in_use = change.action == Action::Agree;
                let why = if is_in_use { ", though the sound allows it" } else { "" };
                format!("kept {found}{unit}, which differs from our {ours}{why}")
            }
            (_, Some(Disagreement::Counted(way, bpm))) => {
                format!("has {found}{unit}, {way} our {bpm}")
            }
            _ if change.found_our_guess => format!("has {found}{unit}, our earlier guess"),
            _ => format!("has {found}{unit}"),
        }
    }

    fn source_words(&self, field: Field) -> String {
        let heard_mode =
            self.request.key.filter(|_| field == Field::Key && self.sound.in_use().is_mode_heard);
        match (self.source(field), heard_mode) {
            (Source::Label(origin), Some(key)) => {
                format!("with the root from {origin} and {} as heard", key.mode)
            }
            (Source::Label(origin), None) => format!("from {origin}"),
            _ => "as heard".to_owned(),
        }
    }

    fn source(&self, field: Field) -> Source {
        let used = self.sound.in_use();
        if field == Field::Key { used.key_source } else { used.tempo_source }
    }

    /// How the sound and a labelled key differ, if that is what keeps a key from being written.
    fn dispute(&self, field: Field) -> Option<String> {
        strong_dispute(self.sound).filter(|_| field == Field::Key && !self.request.overwrite)
    }

    /// A tag that is in use agrees with itself, so it is held against the sound.
    fn disagreement(&self, change: &Change) -> Option<Disagreement> {
        let heard = &self.sound.heard;
        if change.action == Action::Differ {
            return Some(Disagreement::Other(change.ours.clone()));
        }
        if change.action != Action::Agree || self.source(change.field) != Source::Label(Origin::Tag)
        {
            return None;
        }
        if change.field == Field::Key {
            let key = heard.verdict.key().filter(|&key| Some(key) != self.request.key)?;
            return Some(Disagreement::Other(self.request.spell(key)));
        }
        let tempo = heard.tempo?;
        match tempo.counted_near(self.request.bpm?).map(|counted| counted.bpm / tempo.bpm) {
            Some(1.0) => None,
            Some(0.5) => Some(Disagreement::Counted("half of", tempo.bpm)),
            Some(2.0) => Some(Disagreement::Counted("double", tempo.bpm)),
            _ => Some(Disagreement::Other(format!("{}?", tempo.bpm))),
        }
    }
}
