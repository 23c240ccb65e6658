use std::borrow::Cow;
use std::io::{self, Write};

use keyglass::analysis::Labels;
use keyglass::files::is_unprintable;
use keyglass::sound::InUse;
use serde::Serialize;

use crate::record::{FitFields, LabelFields, Lists, Output, Record, chord_label};
use crate::tag_note::Tagged;

/// Scripts depend on these fields: add to them, but never change them.
#[derive(Serialize)]
struct Line<'a> {
    path: Cow<'a, str>,
    #[serde(flatten)]
    labels: Labels,
    confidence: Option<f32>,
    scale: Option<String>,
    notes_confidence: Option<f32>,
    doubtful: Option<bool>,
    bpm: Option<f32>,
    bpm_confidence: Option<f32>,
    chord: Option<String>,
    tuning_cents: Option<f32>,
    chroma: Option<[f32; 12]>,
    error: Option<String>,
    warning: Option<String>,
    duration_s: Option<f64>,
    alternatives: Vec<Alternative>,
    #[serde(flatten)]
    label: LabelFields,
    #[serde(flatten)]
    fit: FitFields,
    kind: Option<&'static str>,
    instrument: Option<&'static str>,
    in_use: Option<InUseFields>,
    export: Option<String>,
    favourite: bool,
    root_confidence: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    timeline: Option<Vec<Change>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    chords: Option<Vec<ChordChange>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tags: Option<&'a Tagged>,
}

#[derive(Serialize)]
struct InUseFields {
    key: Option<String>,
    root: Option<String>,
    bpm: Option<f32>,
    confidence: Option<f32>,
    key_source: &'static str,
    bpm_source: &'static str,
}

impl InUseFields {
    fn of(used: &InUse) -> Self {
        let Labels { key, root, .. } = used.reading.verdict.labels();
        Self {
            key,
            root,
            bpm: used.reading.tempo.map(|tempo| tempo.bpm),
            confidence: used.chance,
            key_source: used.key_source.status(),
            bpm_source: used.tempo_source.status(),
        }
    }
}

#[derive(Serialize)]
struct Alternative {
    key: String,
    camelot: String,
    confidence: f32,
}

#[derive(Serialize)]
struct ChordChange {
    start_s: f64,
    chord: String,
}

#[derive(Serialize)]
struct Change {
    start_s: f64,
    #[serde(flatten)]
    labels: Labels,
}

pub struct Json<W> {
    writer: W,
    lists: Lists,
}

impl<W> Json<W> {
    pub fn new(writer: W, lists: Lists) -> Self {
        Self { writer, lists }
    }
}

impl<W: Write> Output for Json<W> {
    fn write(&mut self, record: &Record<'_>) -> io::Result<()> {
        let reading = record.reading();
        let changes = record.changes().into_iter();
        let changes =
            changes.map(|(at_s, key)| Change { start_s: at_s.round(), labels: key.labels() });
        let chord_change = |(start_s, chord)| ChordChange { start_s, chord: chord_label(chord) };
        let alternatives = record.alternatives().map(|(key, confidence)| Alternative {
            key: key.to_string(),
            camelot: key.camelot().to_string(),
            confidence,
        });
        let line = Line {
            path: record.path.to_string_lossy(),
            labels: record.labels(),
            confidence: reading.and_then(|reading| reading.confidence()),
            scale: record.scale(),
            notes_confidence: reading.and_then(|reading| reading.notes_confidence()),
            doubtful: record.doubtful,
            bpm: record.tempo().map(|tempo| tempo.bpm),
            bpm_confidence: record.tempo().map(|tempo| tempo.confidence),
            chord: record.only_chord().map(|chord| chord.label()),
            tuning_cents: reading.and_then(|reading| reading.tuning_cents),
            chroma: reading.map(|reading| reading.chroma).filter(|chroma| *chroma != [0.0; 12]),
            error: record.error(),
            warning: record.warning(),
            duration_s: record.duration_s(),
            alternatives: alternatives.collect(),
            label: record.label_fields(),
            fit: record.fit_fields(),
            kind: record.kind(),
            instrument: record.instrument(),
            in_use: record.sound().map(|sound| InUseFields::of(&sound.in_use())),
            export: record.export(),
            favourite: record.is_favourite,
            root_confidence: reading.and_then(|reading| reading.root_confidence()),
            timeline: self.lists.timeline.then(|| changes.collect()),
            chords: self
                .lists
                .chords
                .then(|| record.chord_changes().into_iter().map(chord_change).collect()),
            tags: record.tags.as_ref(),
        };
        // JSON itself lets DEL and the C1 controls through, and terminals obey them.
        let mut text = String::new();
        for c in serde_json::to_string(&line)?.chars() {
            match is_unprintable(c) {
                true => text += &format!("\\u{:04x}", u32::from(c)),
                false => text.push(c),
            }
        }
        writeln!(self.writer, "{text}")
    }
}
