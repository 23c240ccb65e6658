//! Every key and tempo that is written inside a file. Which of them counts is not decided here.

use super::fields::{BPM, Fields, KEY, OTHER_BPM, OTHER_KEY};
use super::sampler::SamplerChunks;
use super::values::{key_in_tag, tempo_in_tag};
use crate::theory::Key;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct Embedded {
    pub tag_key: Option<Key>,
    pub tag_bpm: Option<f32>,
    pub chunks: SamplerChunks,
    pub midi_key: Option<Key>,
    pub midi_bpm: Option<f32>,
}

impl Embedded {
    pub fn in_tags(fields: &Fields) -> Self {
        Self {
            tag_key: [KEY, OTHER_KEY].iter().find_map(|name| key_in_tag(fields.get(name)?)),
            tag_bpm: [BPM, OTHER_BPM].iter().find_map(|name| tempo_in_tag(fields.get(name)?)),
            ..Self::default()
        }
    }
}
