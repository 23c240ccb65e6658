//! The one answer to act on: the user's choice; else the label, unless the sound contradicts it; else
//! what was heard. It never allocates, since the audio thread needs it for the host.

use super::analysed::Sound;
use super::label::{Check, MakerLabel, Origin, keys_on};
use crate::analysis::{Reading, Tempo, Verdict};
use crate::theory::Key;

/// Below this chance a heard key is "Unsure".
const LEAST_SURE_KEY: f32 = 0.35;
/// Where a label gives a root alone, its share of the two modes' chances that a mode needs.
const LEAST_SURE_MODE: f32 = 2.0 / 3.0;
/// A label this near a heard tempo is the same one, and more exact.
const SAME_TEMPO: f32 = 0.01;
/// A chord or a stab has died away by then.
const LONGEST_ONE_SHOT_S: f64 = 4.0;
/// For what has no chance of its own: a label that the sound only allows, a note, or Classic's key.
const USUAL_TRUST: f32 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InUse {
    /// What was heard, with the key and the tempo in use.
    pub reading: Reading,
    pub key_source: Source,
    pub tempo_source: Source,
    /// Whether the key rests on a guess that is too weak to write down.
    pub is_key_doubtful: bool,
    /// How far the notes can be trusted, from 0 to 1.
    pub trust: f32,
    /// None for silence.
    pub kind: Option<SoundKind>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Heard,
    Label(Origin),
    Choice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SoundKind {
    Loop,
    OneShot,
    Drums,
}

impl Sound {
    pub fn in_use(&self) -> InUse {
        InUse::of(self, &self.label)
    }

    /// What was heard or chosen. The editor shows this, and the label beside it.
    pub fn heard_or_chosen(&self) -> Reading {
        InUse::of(self, &MakerLabel::default()).reading
    }
}

impl InUse {
    fn of(sound: &Sound, label: &MakerLabel) -> Self {
        let Sound { heard, choices, .. } = sound;
        let (verdict, key_source, is_key_doubtful) = match choices.key {
            Some(chosen) => (chosen, Source::Choice, false),
            None => weigh_key(heard, label),
        };
        let (tempo, tempo_source) = match choices.bpm.and_then(|bpm| heard.tempo?.counted_near(bpm))
        {
            Some(counted) => (Some(counted), Source::Choice),
            None => weigh_tempo(heard, label),
        };
        let mut reading = Reading { tempo, ..heard.with_answer(verdict) };
        let is_short = reading.chord.is_some() || sound.duration_s < LONGEST_ONE_SHOT_S;
        reading.chord = reading.chord.filter(|_| key_source != Source::Choice);
        let kind = match verdict {
            Verdict::Silence | Verdict::TooShort => None,
            Verdict::NoKey => Some(SoundKind::Drums),
            // Such as a tuned kick.
            Verdict::Note(_) if is_drums(heard, label) => Some(SoundKind::Drums),
            _ if tempo.is_some() => Some(SoundKind::Loop),
            Verdict::Key(_) if !is_short => Some(SoundKind::Loop),
            _ => Some(SoundKind::OneShot),
        };
        let trust = match key_source {
            Source::Choice => 1.0,
            Source::Label(_) if label.check(heard) == Some(Check::Agrees) => 1.0,
            Source::Label(_) => USUAL_TRUST,
            // A key's relative needs the same move.
            Source::Heard => heard.notes_confidence().unwrap_or(USUAL_TRUST),
        };
        Self { reading, key_source, tempo_source, is_key_doubtful, trust, kind }
    }

    /// The chance of a heard key, or the trust in a label or a choice.
    pub fn sureness(&self) -> Option<f32> {
        if self.key_source == Source::Heard { self.reading.confidence() } else { Some(self.trust) }
    }
}

/// The name must say so too, since a gritty bass can sound like drums.
fn is_drums(heard: &Reading, label: &MakerLabel) -> bool {
    heard.verdict == Verdict::NoKey && label.names_drums
}

/// Also returns whether it is doubtful.
fn weigh_key(heard: &Reading, label: &MakerLabel) -> (Verdict, Source, bool) {
    // Makers give a drum loop the key of its whole kit.
    let is_kit_key = |value: Verdict| value.key().is_some() && is_drums(heard, label);
    let claim = label.key.filter(|claim| !is_kit_key(claim.value));
    let Some(claim) = claim.filter(|_| label.check(heard) != Some(Check::Differs)) else {
        let is_doubtful = heard.chance().is_some_and(|chance| chance < LEAST_SURE_KEY);
        return (heard.verdict, Source::Heard, is_doubtful);
    };
    let (Verdict::Note(root), Verdict::Key(sound)) = (claim.value, heard.verdict) else {
        return (claim.value, Source::Label(claim.origin), false);
    };
    let ([major, minor], score) = (keys_on(root), |key: Key| heard.scores[key.index()]);
    let likelier = if score(major) > score(minor) { major } else { minor };
    let key = if sound.tonic == root { sound } else { likelier };
    let share = score(key) / (score(major) + score(minor));
    let is_doubtful = heard.chance().is_some() && share < LEAST_SURE_MODE;
    (Verdict::Key(key), Source::Label(claim.origin), is_doubtful)
}

/// A label settles half or double, but loses to another tempo that is sure.
pub(super) fn weigh_tempo(heard: &Reading, label: &MakerLabel) -> (Option<Tempo>, Source) {
    let Some(claim) = label.bpm else { return (heard.tempo, Source::Heard) };
    if let Some(sure) = heard.tempo.filter(|tempo| tempo.is_sure()) {
        let mut ways = [1.0, 0.5, 2.0].into_iter().map(|octave| octave * sure.bpm);
        if !ways.any(|bpm| (bpm - claim.value).abs() <= SAME_TEMPO * claim.value) {
            // A loop that was stretched a little is still counted as its maker counts it.
            let near = sure.counted_near(claim.value);
            let near = near.filter(|near| (0.4..2.5).contains(&(near.bpm / sure.bpm)));
            return (near.or(Some(sure)), Source::Heard);
        }
    }
    (Some(Tempo { bpm: claim.value, confidence: 1.0 }), Source::Label(claim.origin))
}
