//! What a list needs of a sound, in so few bytes that it can hold a million.

use super::analysed::Sound;
use super::check::{Check, Dispute};
use super::fit::{Fit, Project};
use super::in_use::{InUse, Source};
use super::instrument::Instrument;
use super::kind::Kind;
use crate::analysis::{Reading, Tempo, Verdict};
use crate::theory::Scale;

/// Its answer is the one in use.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct Brief {
    pub verdict: Verdict,
    pub tempo: Option<Tempo>,
    pub chance: Option<f32>,
    pub key_source: Source,
    pub tempo_source: Source,
    pub kind: Option<Kind>,
    pub instrument: Option<Instrument>,
    pub is_midi: bool,
    pub is_key_confirmed: bool,
    pub dispute: Dispute,
    scale: Option<Scale>,
    tuning_cents: f32,
    is_drums: bool,
    is_key_unknown: bool,
    is_tempo_kept: bool,
}

impl Brief {
    pub fn of(sound: &Sound) -> Self {
        let (used, dispute, choices) = (sound.in_use(), sound.dispute(), sound.choices);
        Self {
            verdict: used.reading.verdict,
            tempo: used.reading.tempo,
            chance: used.chance,
            key_source: used.key_source,
            tempo_source: used.tempo_source,
            kind: sound.kind,
            instrument: sound.instrument,
            is_midi: sound.is_midi,
            is_key_confirmed: matches!(used.key_source, Source::Label(_))
                && sound.check() == Some(Check::Agrees),
            // A choice settles it.
            dispute: Dispute {
                key: dispute.key && choices.key.is_none(),
                tempo: dispute.tempo && choices.bpm.or(choices.kept_bpm).is_none(),
            },
            scale: used.reading.scale,
            tuning_cents: used.reading.tuning_cents.unwrap_or(0.0),
            is_drums: used.is_drums,
            is_key_unknown: used.is_key_unknown,
            is_tempo_kept: used.is_tempo_kept,
        }
    }

    /// With all that a move goes by, but no other key's score.
    pub fn in_use(&self) -> InUse {
        let &Self { verdict, scale, tempo, chance, key_source, tempo_source, .. } = self;
        let tuning_cents = Some(self.tuning_cents);
        InUse {
            reading: Reading { verdict, scale, tempo, tuning_cents, ..Reading::default() },
            key_source,
            tempo_source,
            chance,
            is_mode_heard: false,
            is_drums: self.is_drums,
            is_key_unknown: self.is_key_unknown,
            is_tempo_kept: self.is_tempo_kept,
        }
    }

    /// None for silence.
    pub fn fit(&self, project: Project) -> Option<Fit> {
        Fit::new(&self.in_use(), self.kind, self.is_midi, project)
    }
}
