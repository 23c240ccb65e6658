use std::borrow::Cow;
use std::io::{self, Write};

use keyglass::files::is_unprintable;
use serde::Serialize;

use crate::record::{Names, Output, Record};

/// Scripts depend on these fields: add to them, but never change them.
#[derive(Serialize)]
struct Line<'a> {
    path: Cow<'a, str>,
    #[serde(flatten)]
    names: Names,
    confidence: Option<f32>,
    scale: Option<String>,
    notes_confidence: Option<f32>,
    doubtful: Option<bool>,
    bpm: Option<f32>,
    bpm_confidence: Option<f32>,
    tuning_cents: Option<f32>,
    chroma: Option<[f32; 12]>,
    error: Option<String>,
    warning: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    timeline: Option<Vec<Change>>,
}

#[derive(Serialize)]
struct Change {
    start_s: f64,
    #[serde(flatten)]
    names: Names,
}

pub struct Json<W> {
    writer: W,
    timeline: bool,
}

impl<W> Json<W> {
    pub fn new(writer: W, timeline: bool) -> Self {
        Self { writer, timeline }
    }
}

impl<W: Write> Output for Json<W> {
    fn write(&mut self, record: &Record<'_>) -> io::Result<()> {
        let reading = record.reading();
        let changes = record.changes().iter();
        let changes =
            changes.map(|c| Change { start_s: c.at_s.round(), names: Names::of(c.verdict) });
        let line = Line {
            path: record.path.to_string_lossy(),
            names: record.names(),
            confidence: reading.and_then(|reading| reading.confidence()),
            scale: record.scale(),
            notes_confidence: reading.and_then(|reading| reading.notes_confidence()),
            doubtful: record.doubtful,
            bpm: record.tempo().map(|tempo| tempo.bpm),
            bpm_confidence: record.tempo().map(|tempo| tempo.confidence),
            tuning_cents: reading.and_then(|reading| reading.tuning_cents),
            chroma: reading.map(|reading| reading.chroma).filter(|chroma| *chroma != [0.0; 12]),
            error: record.error(),
            warning: record.warning(),
            timeline: self.timeline.then(|| changes.collect()),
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
