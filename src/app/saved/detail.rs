//! What is saved of a sound beside its reading: the user's choice, the timeline and the chords.

use serde::{Deserialize, Serialize};

use super::analysis::verdict_of;
use crate::analysis::{Anchor, ChordSpan, HostBars, Meters, Reading, Section, Segment, Verdict};
use crate::sound::{Choices, Sound};

/// For each sound, which keeps the state small. A file's later ones are left out.
pub const MOST_CHORDS: usize = 512;
const MOST_KEYS: usize = 64;
/// Far beyond the end of any song.
const MOST_BEATS: f32 = 1e7;
const NO_CHORD: &str = "N";

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedDetail {
    chosen_key: Option<String>,
    chosen_note: Option<String>,
    timeline: Vec<SavedKey>,
    chords: Vec<SavedChord>,
    chords_end_s: f32,
    /// Each anchor's time, beat and tempo.
    host_bars: Vec<[f32; 3]>,
    /// Of the whole song, where it has just one.
    host_meter: Option<[u8; 2]>,
    /// Or else each section's beat, bar and meter.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    host_meters: Vec<(f32, Option<i32>, [u8; 2])>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct SavedKey {
    end_s: f32,
    status: String,
    key: Option<String>,
    root: Option<String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct SavedChord {
    start_s: f32,
    chord: String,
    #[serde(default, skip_serializing_if = "is_false")]
    unsure: bool,
    #[serde(default, skip_serializing_if = "is_false")]
    gap: bool,
}

fn is_false(flag: &bool) -> bool {
    !flag
}

fn rounded(number: f32) -> f32 {
    ((f64::from(number) * 100.0).round() / 100.0) as f32
}

/// Whether they are times that follow each other.
fn are_in_order(times_s: impl Iterator<Item = f32>) -> bool {
    [0.0].into_iter().chain(times_s).chain([1e9]).is_sorted()
}

impl SavedDetail {
    pub fn of(sound: &Sound) -> Self {
        let key = |segment: &Segment| {
            let names = segment.verdict.labels();
            let (end_s, status) = (rounded(segment.end_s), names.status.to_owned());
            SavedKey { end_s, status, key: names.key, root: names.root }
        };
        let chord = |span: &ChordSpan| SavedChord {
            start_s: rounded(span.start_s),
            chord: span.chord.map_or(NO_CHORD.to_owned(), |chord| chord.spelled(None).label()),
            unsure: span.chord.is_some() && !span.is_sure(),
            gap: span.is_gap,
        };
        let chords = &sound.chords[..sound.chords.len().min(MOST_CHORDS)];
        let bars = sound.bars.clone().unwrap_or_default();
        let anchors = bars.anchors().iter().filter(|_| !chords.is_empty());
        let host_bars: Vec<_> = anchors.map(|at| [at.at_s, at.beat, at.bpm]).collect();
        let sections = bars.meters.noted().iter().filter(|_| !host_bars.is_empty());
        let mut host_meters = Vec::from_iter(sections.map(|own| (own.beat, own.bar, own.meter)));
        let first = bars.meters.at(0.0);
        if host_meters.len() == 1 && first.has_bar_line_at(0.0) && first.bar_at(0.0) == Some(0) {
            host_meters.clear();
        }
        let chosen_note = sound.choices.key.filter(|chosen| chosen.key().is_none());
        Self {
            chosen_key: sound.choices.key.and_then(|chosen| chosen.labels().key),
            chosen_note: chosen_note.and_then(|chosen| chosen.labels().root),
            timeline: sound.timeline.iter().take(MOST_KEYS).map(key).collect(),
            chords: chords.iter().map(chord).collect(),
            chords_end_s: chords.last().map_or(0.0, |last| rounded(last.end_s)),
            host_meter: (!host_bars.is_empty() && host_meters.is_empty()).then_some(first.meter),
            host_meters,
            host_bars,
        }
    }

    /// Without any part that is damaged.
    pub fn sound(&self, heard: Reading) -> Sound {
        let key = self.chosen_key.as_ref().and_then(|key| key.parse().ok()).map(Verdict::Key);
        let note = self.chosen_note.as_ref().and_then(|note| note.parse().ok()).map(Verdict::Note);
        Sound {
            heard,
            choices: Choices { key: key.or(note), ..Choices::default() },
            timeline: self.timeline().unwrap_or_default(),
            chords: self.chords().unwrap_or_default(),
            bars: self.bars().map(Box::new),
            ..Sound::default()
        }
    }

    fn timeline(&self) -> Option<Vec<Segment>> {
        let (keys, mut end_s) = (self.timeline.iter().take(MOST_KEYS), 0.0);
        are_in_order(keys.clone().map(|key| key.end_s)).then_some(())?;
        keys.map(|key| {
            let start_s = std::mem::replace(&mut end_s, key.end_s);
            Some(Segment { verdict: verdict_of(&key.status, &key.key, &key.root)?, start_s, end_s })
        })
        .collect()
    }

    fn chords(&self) -> Option<Vec<ChordSpan>> {
        let times_s = self.chords.iter().map(|chord| chord.start_s).chain([self.chords_end_s]);
        let span = |(saved, end_s): (&SavedChord, f32)| ChordSpan {
            chord: saved.chord.parse().ok(),
            start_s: saved.start_s,
            end_s,
            is_gap: saved.gap,
            chance: f32::from(!saved.unsure),
        };
        let spans = self.chords.iter().zip(times_s.clone().skip(1)).take(MOST_CHORDS).map(span);
        are_in_order(times_s).then(|| spans.collect())
    }

    fn bars(&self) -> Option<HostBars> {
        let anchors = self.host_bars.iter().map(|&[at_s, beat, bpm]| Anchor { at_s, beat, bpm });
        let is_sane = |anchor: Anchor| anchor.bpm == 0.0 || (1.0..=1000.0).contains(&anchor.bpm);
        let only = self.host_meter.map(|meter| Section { meter, ..Section::COMMON_TIME });
        let sections =
            self.host_meters.iter().map(|&(beat, bar, meter)| Section { beat, bar, meter });
        let sections = Vec::from_iter(only.into_iter().chain(sections));
        let is_whole = |own: &Section| Section::is_meter(own.meter) && own.beat.abs() < MOST_BEATS;
        (anchors.clone().all(is_sane) && sections.iter().all(is_whole))
            .then(|| HostBars::of(anchors, Meters::of(sections)))
    }
}
