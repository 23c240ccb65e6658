//! What the sound says of its label.

use super::analysed::Sound;
use super::label::Claim;
use super::weigh::{EVEN, weigh_key, weigh_tempo};
use crate::analysis::Verdict;

/// Of a labelled key or note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// It is what was heard.
    Agrees,
    /// The sound allows it.
    Plausible,
    /// The sound speaks against it.
    Differs,
}

impl Check {
    /// The `label_check` of the JSON output.
    pub fn status(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Plausible => "plausible",
            Self::Differs => "differs",
        }
    }
}

/// Which parts of a label the sound speaks against.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct Dispute {
    pub key: bool,
    pub tempo: bool,
}

impl Dispute {
    pub fn is_any(self) -> bool {
        self.key || self.tempo
    }
}

impl Sound {
    /// None without a labelled key or note.
    pub fn check(&self) -> Option<Check> {
        let (label, heard) = (self.label.key?.value, self.heard.verdict);
        let is_believed = |claim| weigh_key(claim, &self.heard, self.is_one_shot()).is_believed;
        Some(if label == heard || label.key().is_none() && label.root() == heard.root() {
            Check::Agrees
        } else if self.own_key_label().is_none_or(is_believed) {
            Check::Plausible
        } else {
            Check::Differs
        })
    }

    pub fn dispute(&self) -> Dispute {
        Dispute {
            key: self.check() == Some(Check::Differs),
            tempo: self.tempo_label().is_some_and(|(_, chance)| chance < EVEN),
        }
    }

    /// Makers give drums the key of their whole kit, and only a root is their own.
    pub(super) fn own_key_label(&self) -> Option<Claim<Verdict>> {
        self.label.key.filter(|claim| claim.value.key().is_none() || !self.is_drums())
    }

    /// With the chance that it is right. A one-shot has no use for one.
    pub(super) fn tempo_label(&self) -> Option<(Claim<f32>, f32)> {
        let claim = self.label.bpm.filter(|_| !self.is_one_shot())?;
        let duration_s = if self.is_midi { 0.0 } else { self.duration_s };
        let chance = weigh_tempo(claim, self.heard.tempo, duration_s);
        // With nothing against it, it is the best that there is.
        Some((claim, if self.heard.tempo.is_some() { chance } else { chance.max(EVEN) }))
    }
}
