use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

use super::decoding::Decoding;
use super::error::{Error, Warning};
use super::labels::{self, MakerLabel};
use crate::analysis::{Analyzer, ChordLog, ChordSpan, Listen, Method, Reading, Timeline, Verdict};

/// A key must hold this long to count as a change.
const SHORTEST_KEY_S: f32 = 10.0;
/// About how long after a change the timeline notices it.
const LAG_S: f64 = 3.5;
/// And at the most. A file's last key has no later one whose lag would make that time up.
const LONGEST_LAG_S: f32 = 9.0;
/// The chance at which a short last key counts, and once the key before has been left for a while.
const SURE_LAST_KEY: f32 = 0.6;
const LIKELY_LAST_KEY: f32 = 0.35;
const A_WHILE_S: f32 = 7.0;
/// Chords stay in the Analyzer for as long as is safe, since a late change of tuning renames them.
const OPEN_CHORDS: usize = 256;

/// Where a new answer begins.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct KeyChange {
    /// From the start of the file, within a few seconds.
    pub at_s: f64,
    /// The answer from then on.
    pub verdict: Verdict,
}

/// What a file holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FileAnalysis {
    /// The answer for the whole file, as the plugin would give it, but that its length helps the tempo.
    pub reading: Reading,
    /// As the plugin would show it.
    pub timeline: Timeline,
    /// Every lasting change, however long the file. The first is at zero.
    pub changes: Vec<KeyChange>,
    /// Every chord, however long the file. Classic hears none.
    pub chords: Vec<ChordSpan>,
    /// Why part of the file was left out.
    pub warning: Option<Warning>,
    /// The length of the audio.
    pub duration_s: f64,
    /// What its maker wrote of it. Nothing else here depends on that.
    pub label: MakerLabel,
}

/// Decodes and analyses the file at `path`. A decoder's panic becomes an error.
pub fn analyse_file(path: &Path, method: Method) -> Result<FileAnalysis, Error> {
    analyse_file_with_progress(path, method, |_| ControlFlow::Continue(()))
}

/// As [`analyse_file`]. `progress` gets the share that is done, and may cancel. It is called for
/// each block, and all through any search for one.
pub fn analyse_file_with_progress(
    path: &Path,
    method: Method,
    mut progress: impl FnMut(f32) -> ControlFlow<()>,
) -> Result<FileAnalysis, Error> {
    Error::catch_panic(|| run(Decoding::open(path, Some(&mut progress))?, Some(path), method))
}

/// As [`analyse_file`], for standard input or a pipe.
pub fn analyse_stream(stream: impl Read, method: Method) -> Result<FileAnalysis, Error> {
    Error::catch_panic(|| run(Decoding::from_stream(stream)?, None, method))
}

fn run(mut file: Decoding, path: Option<&Path>, method: Method) -> Result<FileAnalysis, Error> {
    let (mut analyzer, mut rate_hz) = (None, 0.0);
    let (mut changes, mut chords, mut now_s) = (Vec::new(), Vec::new(), 0.0);
    while let Some(block) = file.next_block()? {
        let bad_rate = |_| Error::Rate(block.rate_hz);
        let analyzer = match &mut analyzer {
            Some(analyzer) => analyzer,
            none => none.insert(Analyzer::for_a_file(block.rate_hz, method).map_err(bad_rate)?),
        };
        if std::mem::replace(&mut rate_hz, block.rate_hz) != block.rate_hz {
            analyzer.set_sample_rate(rate_hz).map_err(bad_rate)?;
        }
        analyzer.process(&block.channels);
        now_s += block.length_s();
        note_change(&mut changes, analyzer.timeline(), now_s, SHORTEST_KEY_S);
        keep_chords(&mut chords, analyzer.chords(), OPEN_CHORDS);
    }
    let (reading, timeline) = match &mut analyzer {
        Some(analyzer) => (analyzer.finish_file(now_s), *analyzer.timeline()),
        None => (Reading { method, ..Reading::default() }, Timeline::default()),
    };
    analyzer.iter().for_each(|analyzer| keep_chords(&mut chords, analyzer.chords(), 0));
    if analyzer
        .zip(changes.last())
        .is_some_and(|(analyzer, last)| ends_in_a_sure_key(analyzer, last.verdict))
    {
        note_change(&mut changes, &timeline, now_s, SHORTEST_KEY_S - LONGEST_LAG_S);
    }
    if changes.len() <= 1 {
        changes = vec![KeyChange { at_s: 0.0, verdict: reading.verdict }];
    }
    let (warning, mut bytes) = (file.warning, file.into_bytes());
    let label = labels::read(&mut bytes, path, &reading, now_s);
    Ok(FileAnalysis { reading, timeline, changes, chords, warning, duration_s: now_s, label })
}

/// Copies what is new in `log`, but for its last `open` spans.
fn keep_chords(kept: &mut Vec<ChordSpan>, log: &ChordLog, open: usize) {
    let closed = &log.spans()[..log.spans().len().saturating_sub(open)];
    kept.extend(closed.iter().skip(kept.len().saturating_sub(log.forgotten())));
}

/// Otherwise a short last stretch is more often a waver than a change.
fn ends_in_a_sure_key(mut analyzer: Analyzer, before: Verdict) -> bool {
    let segments = analyzer.timeline().segments();
    let last = segments.last().map(|segment| segment.verdict);
    let since = segments.iter().rev().take_while(|segment| segment.verdict != before);
    let away_s: f32 = since.map(|segment| segment.end_s - segment.start_s).sum();
    let least = if away_s >= A_WHILE_S { LIKELY_LAST_KEY } else { SURE_LAST_KEY };
    analyzer.set_listen(Listen::Follow);
    let recent = analyzer.reading();
    Some(recent.verdict) == last && recent.confidence() >= Some(least)
}

fn note_change(changes: &mut Vec<KeyChange>, timeline: &Timeline, now_s: f64, shortest_s: f32) {
    let Some(segment) = timeline.segments().last() else { return };
    let (length_s, last) = (segment.end_s - segment.start_s, changes.last());
    if length_s >= shortest_s && last.is_none_or(|last| last.verdict != segment.verdict) {
        let at_s = last.map_or(0.0, |last| (now_s - f64::from(length_s) - LAG_S).max(last.at_s));
        changes.push(KeyChange { at_s, verdict: segment.verdict });
    }
}
