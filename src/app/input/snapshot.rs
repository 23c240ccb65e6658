//! What crosses from the audio thread to the others, through a triple buffer.

use crate::analysis::{Analyzer, ChordLog, History, HostBars, Reading, Timeline};

#[derive(Clone, Copy, Default)]
pub struct Snapshot {
    pub reading: Reading,
    pub timeline: Timeline,
    pub chords: ChordLog,
    pub bars: HostBars,
    pub history: History,
    /// How many resets came before it.
    pub resets: u64,
    /// Whether audio has given an answer since the last of them.
    pub answered: bool,
    /// In semitones, if this sound is the one before it, transposed.
    pub moved_by: Option<i32>,
}

impl Snapshot {
    pub fn of(analyzer: &Analyzer, bars: HostBars, resets: u64, was_answered: bool) -> Self {
        let (reading, history) = (analyzer.reading(), *analyzer.history());
        let (timeline, chords) = (*analyzer.timeline(), *analyzer.chords());
        let answered = was_answered || reading.verdict.is_answer();
        Self { reading, timeline, chords, bars, history, resets, answered, moved_by: None }
    }
}
