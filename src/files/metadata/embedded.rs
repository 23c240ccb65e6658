//! Every key and tempo that is written inside a file. Which of them counts is not decided here.

use super::fields::{BPM, FITTED, Fields, GUESSED_BPM, GUESSED_KEY, KEY, OTHER_BPM, OTHER_KEY};
use super::sampler::SamplerChunks;
use super::values::{key_in_tag, number_in_tag, tempo_in_tag};
use crate::theory::{Key, PitchClass};

/// A program that saves a tag again may round its tempo.
const ROUNDING_BPM: f32 = 0.5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct Embedded {
    /// Neither is one that Keyglass guessed and wrote.
    pub tag_key: Option<Key>,
    pub tag_bpm: Option<f32>,
    pub chunks: SamplerChunks,
    pub midi_key: Option<Key>,
    pub midi_bpm: Option<f32>,
    /// Whether a MIDI file's notes are a drum kit's.
    pub plays_a_kit: bool,
    /// Of a file that Keyglass has fitted.
    pub fitted: Option<Guesses>,
}

/// What a fitted file's name and chunk say, although Keyglass only heard it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct Guesses {
    pub root: Option<PitchClass>,
    pub bpm: Option<f32>,
}

impl Embedded {
    pub fn in_tags(fields: &Fields) -> Self {
        let key = |name| key_in_tag(fields.get(name)?);
        let bpm = |name| tempo_in_tag(fields.get(name)?);
        let is_other_bpm =
            |found: &f32| bpm(GUESSED_BPM).is_none_or(|ours| (found - ours).abs() > ROUNDING_BPM);
        Self {
            tag_key: key(KEY).or(key(OTHER_KEY)).filter(|&found| Some(found) != key(GUESSED_KEY)),
            tag_bpm: bpm(BPM).or(bpm(OTHER_BPM)).filter(is_other_bpm),
            fitted: fields.get(FITTED).map(|_| Guesses {
                root: key(GUESSED_KEY).map(|key| key.tonic),
                bpm: fields.get(GUESSED_BPM).and_then(number_in_tag),
            }),
            ..Self::default()
        }
    }
}
