use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

use super::bytes::Bytes;
use super::decoding::Decoding;
use super::envelope::{Envelope, EnvelopeMeter};
use super::error::{Error, Warning};
use super::metadata::{self, Embedded, sampler};
use super::midi::score::Score;
use super::midi::tempo_map::Pace;
use super::sniff::{Format, sniff};
use super::sound_id::{SoundHasher, SoundId};
use crate::analysis::{Analyzer, ChordLog, ChordSpan, Method, Reading, Segment, Tempo, Verdict};

/// Chords stay in the Analyzer for as long as is safe, since a late change of tuning renames them.
const OPEN_CHORDS: usize = 256;

/// Where a new answer begins.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct KeyChange {
    /// From the start of the file, within a few seconds.
    pub at_s: f64,
    /// The answer from then on.
    pub verdict: Verdict,
}

/// What a file holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct FileAnalysis {
    /// The answer for the whole file, as the plugin would give it, but that its length helps the tempo.
    pub reading: Reading,
    /// Every lasting change, however long the file. The first is at zero.
    pub changes: Vec<KeyChange>,
    /// Every chord, however long the file. Classic hears none.
    pub chords: Vec<ChordSpan>,
    /// Why part of the file was left out.
    pub warning: Option<Warning>,
    /// The length of the audio.
    pub duration_s: f64,
    /// Whether it is a MIDI file, whose notes were played to be heard.
    pub is_midi: bool,
    pub(crate) id: SoundId,
    pub(crate) embedded: Embedded,
    pub(crate) envelope: Option<Envelope>,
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
    Error::catch_panic(|| run(Decoding::open(path, Some(&mut progress))?, method))
}

/// As [`analyse_file`], for standard input or a pipe.
pub fn analyse_stream(stream: impl Read, method: Method) -> Result<FileAnalysis, Error> {
    Error::catch_panic(|| run(Decoding::from_stream(stream)?, method))
}

fn run(mut file: Decoding, method: Method) -> Result<FileAnalysis, Error> {
    let (mut analyzer, mut rate_hz) = (None, 0.0);
    let (mut changes, mut chords, mut now_s) = (Vec::new(), Vec::new(), 0.0);
    let (mut heard_s, mut gaps_s, mut meter) = (0.0, 0.0, EnvelopeMeter::default());
    let mut hasher = SoundHasher::default();
    while let Some(block) = file.next_block()? {
        let bad_rate = |_| Error::Rate(block.rate_hz);
        let analyzer = match &mut analyzer {
            Some(analyzer) => analyzer,
            none => none
                .insert(Analyzer::with_live_tempo(block.rate_hz, method, false).map_err(bad_rate)?),
        };
        if std::mem::replace(&mut rate_hz, block.rate_hz) != block.rate_hz {
            analyzer.set_sample_rate(rate_hz).map_err(bad_rate)?;
        }
        analyzer.process(&block.channels);
        meter.watch(block, now_s);
        hasher.watch(block);
        now_s += block.length_s();
        if std::mem::replace(&mut heard_s, analyzer.reading().heard_s) != heard_s {
            gaps_s = now_s - f64::from(heard_s);
        }
        keep_change(&mut changes, analyzer.timeline().lasting_segments(), gaps_s);
        keep_chords(&mut chords, analyzer.chords(), OPEN_CHORDS);
    }
    let mut reading = Reading { method, ..Reading::default() };
    if let Some(mut analyzer) = analyzer {
        reading = analyzer.finish_file(now_s - file.padding.length_s());
        keep_chords(&mut chords, analyzer.chords(), 0);
        keep_change(&mut changes, analyzer.timeline().segments(), gaps_s);
    }
    let (warning, (embedded, score)) = (file.warning, read_embedded(file.into_bytes(), now_s));
    // The voice leaves drums out, which must not pass for an empty file.
    if score.as_ref().is_some_and(|score| score.has_drums) && !reading.verdict.is_answer() {
        reading.verdict = Verdict::NoKey;
    }
    if changes.is_empty() {
        changes.push(KeyChange { at_s: 0.0, verdict: reading.verdict });
    }
    let is_midi = score.is_some();
    // We chose the speed at which its notes were played, so there is nothing to find out by ear.
    match score.map(|score| score.pace).filter(|_| method == Method::Learned) {
        Some(Pace::Written { bpm }) if reading.verdict.is_answer() => {
            reading.tempo = Some(Tempo { bpm, confidence: 1.0 });
        }
        Some(Pace::Open) => reading.tempo = None,
        _ => {}
    }
    let (duration_s, id, envelope) =
        (now_s, hasher.finish(), meter.envelope().filter(|_| !is_midi));
    Ok(FileAnalysis {
        reading,
        changes,
        chords,
        warning,
        duration_s,
        is_midi,
        id,
        embedded,
        envelope,
    })
}

/// Also returns a MIDI file's score.
fn read_embedded(mut bytes: Bytes, duration_s: f64) -> (Embedded, Option<Score>) {
    let Ok((format, start)) = sniff(&mut bytes, 0, true) else { return Default::default() };
    let mut embedded = Embedded::in_tags(&metadata::read(&mut bytes, format, start));
    embedded.chunks = sampler::read(&mut bytes, format, start, duration_s).unwrap_or_default();
    let score =
        matches!(format, Format::Midi).then(|| Score::read(&mut bytes, start).ok()).flatten();
    embedded.midi_key = score.as_ref().and_then(|score| score.key);
    embedded.plays_a_kit = score.as_ref().is_some_and(Score::plays_a_kit);
    if let Some(Score { pace: Pace::Written { bpm }, .. }) = score {
        embedded.midi_bpm = Some(bpm);
    }
    (embedded, score)
}

/// Copies what is new in `log`, but for its last `open` spans.
fn keep_chords(kept: &mut Vec<ChordSpan>, log: &ChordLog, open: usize) {
    let closed = &log.spans()[..log.spans().len().saturating_sub(open)];
    kept.extend(closed.iter().skip(kept.len().saturating_sub(log.forgotten())));
}

/// Copies the last change in `segments` if it is new. They count sound alone, and a file its gaps too.
fn keep_change(kept: &mut Vec<KeyChange>, segments: &[Segment], gaps_s: f64) {
    let [.., before, last] = segments else { return };
    if kept.is_empty() {
        kept.push(KeyChange { at_s: 0.0, verdict: before.verdict });
    }
    if kept.last().is_some_and(|known| known.verdict != last.verdict) {
        kept.push(KeyChange { at_s: f64::from(last.start_s) + gaps_s, verdict: last.verdict });
    }
}
