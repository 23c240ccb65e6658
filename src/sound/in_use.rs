//! The one answer to act on: the user's choice, or else the likelier of the label and what was heard.
//! It never allocates, since the audio thread needs it for the host.

use super::analysed::{Choices, Sound};
use super::instrument::Instrument;
use super::label::Origin;
use super::weigh::{EVEN, is_same_pulse, tuning_as, weigh_key};
use crate::analysis::{Reading, Tempo, Verdict};
use crate::theory::Scale;

/// With less than this chance, a key is a guess.
pub const LIKELY: f32 = 0.55;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InUse {
    /// What was heard, with the key, its tuning and the tempo in use.
    pub reading: Reading,
    pub key_source: Source,
    pub tempo_source: Source,
    /// That the key or root is right. None without one, and for a key that Classic heard.
    pub chance: Option<f32>,
    /// Whether the label gave a root alone, and the sound major or minor.
    pub is_mode_heard: bool,
    /// Whether it is left at its pitch, whatever root it has.
    pub is_drums: bool,
    /// Whether it has a pitch, and nothing says which.
    pub is_key_unknown: bool,
    /// Whether the user has said by ear how its beats lie on the project's.
    pub is_tempo_kept: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub enum Source {
    Heard,
    Label(Origin),
    Choice,
}

impl Source {
    /// As the JSON output has it.
    pub fn status(self) -> &'static str {
        match self {
            Self::Heard => "heard",
            Self::Label(_) => "label",
            Self::Choice => "choice",
        }
    }
}

impl InUse {
    pub fn is_key_a_guess(&self) -> bool {
        self.reading.verdict.root().is_some() && self.chance.is_none_or(|chance| chance < LIKELY)
    }

    pub fn is_tempo_a_guess(&self) -> bool {
        self.reading.tempo.is_some_and(|tempo| !tempo.is_sure())
    }

    fn heard(heard: Reading) -> Self {
        Self {
            reading: heard,
            key_source: Source::Heard,
            tempo_source: Source::Heard,
            chance: heard.answer_chance(),
            is_mode_heard: false,
            is_drums: false,
            is_key_unknown: false,
            is_tempo_kept: false,
        }
    }
}

impl Sound {
    pub fn in_use(&self) -> InUse {
        self.in_use_with(self.choices)
    }

    /// As it would be with other choices.
    pub fn in_use_with(&self, choices: Choices) -> InUse {
        let mut used = InUse::heard(self.heard);
        if self.heard.verdict == Verdict::Silence {
            return used;
        }
        self.use_key_label(&mut used);
        self.use_tempo_label(&mut used);
        self.use_choices(choices, &mut used);
        used.is_key_unknown = used.reading.verdict.root().is_none()
            && self.instrument.is_some_and(Instrument::has_pitch);
        used
    }

    /// What was heard or chosen. The editor shows this, and the label beside it.
    pub fn heard_or_chosen(&self) -> Reading {
        let mut used = InUse::heard(self.heard);
        self.use_choices(self.choices, &mut used);
        used.reading
    }

    fn use_key_label(&self, used: &mut InUse) {
        let is_one_shot = self.is_one_shot();
        if let Some(claim) = self.own_key_label()
            && let weighed = weigh_key(claim, &self.heard, is_one_shot)
            && weighed.is_believed
        {
            used.reading = self.heard.with_answer(weighed.verdict);
            // Its maker's key says where its home is, whichever mode we hear on that.
            used.reading.scale = weighed.verdict.key().map(|key| Scale::plain(key.mode));
            used.reading.tuning_cents = weighed.tuning_cents;
            (used.key_source, used.chance) = (Source::Label(claim.origin), Some(weighed.chance));
            used.is_mode_heard = weighed.verdict != claim.value;
        }
        used.is_drums = self.is_drums();
        let has_no_key = match used.reading.verdict {
            Verdict::Key(_) => used.is_drums,
            // A drum clip's notes choose the drums.
            Verdict::Note(_) => used.is_drums && self.is_midi,
            // A click is too short to analyse, and still a sample.
            Verdict::TooShort => self.instrument.is_some(),
            _ => false,
        };
        if has_no_key {
            let root = self.own_key_label().filter(|_| used.is_mode_heard).map(|root| root.value);
            used.reading = used.reading.with_answer(root.unwrap_or(Verdict::NoKey));
            (used.chance, used.is_mode_heard) = (root.and(used.chance), false);
        }
    }

    fn use_tempo_label(&self, used: &mut InUse) {
        let heard = self.heard.tempo.filter(|_| !self.is_one_shot());
        (used.reading.tempo, used.tempo_source) = match self.tempo_label() {
            Some((claim, confidence)) if confidence >= EVEN => {
                (Some(Tempo { bpm: claim.value, confidence }), Source::Label(claim.origin))
            }
            // A loop that was stretched a little is still counted as its maker counts it.
            Some((claim, _)) if heard.is_some_and(|heard| is_same_pulse(heard, claim.value)) => {
                (heard.and_then(|heard| heard.counted_near(claim.value)), Source::Heard)
            }
            _ => (heard, Source::Heard),
        };
    }

    fn use_choices(&self, choices: Choices, used: &mut InUse) {
        if let Some(chosen) = choices.key {
            let (_, tuning_cents) = tuning_as(chosen, &self.heard, self.is_one_shot());
            let tempo = used.reading.tempo;
            used.reading =
                Reading { chord: None, tuning_cents, tempo, ..self.heard.with_answer(chosen) };
            (used.key_source, used.chance, used.is_mode_heard) = (Source::Choice, Some(1.0), false);
            // Whoever gives it a key knows better than we do. A root may be a tuned kick's.
            used.is_drums &= chosen.key().is_none() && self.label.names_drums;
        }
        if let Some(counted) = choices.bpm.and_then(|bpm| self.heard.tempo?.counted_near(bpm)) {
            (used.reading.tempo, used.tempo_source) = (Some(counted), Source::Choice);
        }
        if let Some(bpm) = choices.kept_bpm {
            (used.reading.tempo, used.tempo_source) =
                (Some(Tempo { bpm, confidence: 1.0 }), Source::Choice);
            used.is_tempo_kept = true;
        }
    }
}
