//! A reading, in the saved state.

use serde::{Deserialize, Serialize};

use crate::analysis::{Labels, Method, Reading, Tempo, Verdict};
use crate::theory::{Key, Scale};

/// The version of the whole state. Fields may be added without raising it.
const VERSION: u64 = 1;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SavedAnalysis {
    version: u64,
    status: String,
    key: Option<String>,
    camelot: Option<String>,
    root: Option<String>,
    scale: Option<String>,
    method: Option<String>,
    confidence: Option<f32>,
    chord: Option<String>,
    bpm: Option<f32>,
    bpm_confidence: Option<f32>,
    tuning_cents: Option<f32>,
    #[serde(default)]
    scores: [f32; Key::COUNT],
    root_chances: Option<[f32; 12]>,
    #[serde(default)]
    chroma: [f32; 12],
    #[serde(default)]
    heard_s: f32,
}

pub fn has_newer_version(json: &str) -> bool {
    #[derive(Deserialize)]
    struct Versioned {
        version: f64,
    }
    serde_json::from_str(json).is_ok_and(|saved: Versioned| saved.version > VERSION as f64)
}

pub fn verdict_of(status: &str, key: &Option<String>, root: &Option<String>) -> Option<Verdict> {
    Some(match status {
        "key" => Verdict::Key(key.as_ref()?.parse().ok()?),
        "note" => Verdict::Note(root.as_ref()?.parse().ok()?),
        "no_key" => Verdict::NoKey,
        "silence" => Verdict::Silence,
        "too_short" => Verdict::TooShort,
        _ => return None,
    })
}

/// A state without the roots' chances was saved where a root was judged by its share of the power.
fn by_its_power(verdict: Verdict, chroma: &[f32; 12]) -> [f32; 12] {
    let Verdict::Note(note) = verdict else { return [0.0; 12] };
    let is_wrong = 0.52 - 0.5 * chroma[note.index()].powi(2);
    std::array::from_fn(|root| match (root + 12 - note.index()) % 12 {
        0 => 1.0 - is_wrong,
        1 | 11 => is_wrong / 3.0,
        _ => is_wrong / 27.0,
    })
}

impl SavedAnalysis {
    pub fn of(reading: &Reading) -> Self {
        let Reading { verdict, scale, tempo, chord, method, .. } = *reading;
        let Labels { status, key, camelot, root } = verdict.labels();
        Self {
            version: VERSION,
            status: status.to_owned(),
            key,
            camelot,
            root,
            scale: scale.map(|scale| scale.to_string()),
            method: Some(if method == Method::Classic { "classic" } else { "learned" }.to_owned()),
            confidence: reading.confidence(),
            chord: chord.map(|chord| chord.spelled(None).label()),
            bpm: tempo.map(|tempo| tempo.bpm),
            bpm_confidence: tempo.map(|tempo| tempo.confidence),
            tuning_cents: reading.tuning_cents,
            scores: reading.scores,
            root_chances: Some(reading.root_chances),
            chroma: reading.chroma,
            heard_s: reading.heard_s,
        }
    }

    /// None if it is damaged.
    pub fn reading(&self) -> Option<Reading> {
        let verdict = verdict_of(&self.status, &self.key, &self.root)?;
        let method = match self.method.as_deref() {
            Some("classic") => Method::Classic,
            _ => Method::Learned,
        };
        // The scale may be missing, or one that we do not know.
        let scale = verdict.key().filter(|_| method == Method::Learned).map(|key| {
            let saved = self.scale.as_ref().and_then(|name| name.parse::<Scale>().ok());
            saved.filter(|scale| scale.mode() == key.mode).unwrap_or(Scale::plain(key.mode))
        });
        let tempo = self.bpm.zip(self.bpm_confidence).and_then(|(bpm, confidence)| {
            let is_sane = bpm.is_normal() && bpm > 0.0 && (0.0..=1.0).contains(&confidence);
            is_sane.then_some(Tempo { bpm, confidence })
        });
        let chord = verdict.key().and_then(|_| self.chord.as_ref()?.parse().ok());
        let &Self { version, scores, chroma, tuning_cents, heard_s, .. } = self;
        let root_chances = self.root_chances.unwrap_or_else(|| by_its_power(verdict, &chroma));
        let is_sane = version == VERSION
            && scores
                .iter()
                .chain(&root_chances)
                .chain(&chroma)
                .all(|share| (0.0..1.001).contains(share))
            && tuning_cents.is_none_or(|cents| cents.abs() <= 50.0)
            && (0.0..f32::MAX).contains(&heard_s);
        let reading = Reading { verdict, scale, tempo, chord, method, ..Reading::default() };
        is_sane.then_some(Reading {
            scores,
            root_chances,
            chroma,
            tuning_cents,
            heard_s,
            ..reading
        })
    }
}
