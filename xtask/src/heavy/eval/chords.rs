//! Scores a table of chords as `mir_eval.chord` does: single ones, or with times, whole songs.

use anyhow::{Context, Result};
use keyglass::analysis::{ChordSpan, Method};
use keyglass::files::{FileAnalysis, analyse_file};
use keyglass::theory::{HeardChord, PitchClass};

use super::floors::Figures;
use super::table::{Row, Table};
use crate::statistics::mean;

/// A root, with a bit for each semitone above it that sounds. None for no chord.
pub type Notes = Option<(PitchClass, u16)>;

const UP_TO_THE_FIFTH: u16 = 0xff;
const MAJOR_OR_MINOR: [u16; 2] = [0b1001_0001, 0b1000_1001];
const STEP_S: f32 = 0.1;

fn bits(steps: &[i32]) -> u16 {
    steps.iter().map(|step| 1 << step).sum()
}

fn notes_of(chord: Option<HeardChord>) -> Notes {
    chord.map(|chord| (chord.root, bits(chord.quality.steps())))
}

/// Harte's spelling: `N`, `A:min`, `C:maj/3`, `G:sus4(b7)`. Notes above the octave are left out.
pub fn label(text: &str) -> Result<Notes> {
    if text == "N" {
        return Ok(None);
    }
    let read = || {
        let (chord, bass) = text.split_once('/').unwrap_or((text, "1"));
        let (chord, added) = chord.trim_end_matches(')').split_once('(').unwrap_or((chord, "1"));
        let (root, quality) = chord.split_once(':').unwrap_or((chord, "maj"));
        let mut notes = bits(match quality {
            "9" | "11" | "13" => &[0, 4, 7, 10],
            "maj9" => &[0, 4, 7, 11],
            "min9" | "min11" => &[0, 3, 7, 10],
            "maj6" => &[0, 4, 7, 9],
            "min6" => &[0, 3, 7, 9],
            "dim7" => &[0, 3, 6, 9],
            "hdim7" => &[0, 3, 6, 10],
            _ => format!("C:{quality}").parse::<HeardChord>().ok()?.quality.steps(),
        });
        for degree in added.split(',').chain([bass]) {
            let number: usize = degree.trim_start_matches(['b', '#']).parse().ok()?;
            let natural = [0, 2, 4, 5, 7, 9, 11].get(number.checked_sub(1)?).copied().unwrap_or(0);
            let step = natural + degree.matches('#').count() + 11 * degree.matches('b').count();
            notes |= u16::from(number < 8) << (step % 12);
        }
        Some((root.parse().ok()?, notes))
    };
    read().map(Some).with_context(|| format!("{text:?} is not a chord"))
}

fn triad(notes: Notes) -> Notes {
    notes.map(|(root, notes)| (root, notes & UP_TO_THE_FIFTH))
}

pub fn report(table: &Table<Notes>, method: Method, figures: &mut Figures) -> Result<()> {
    let files: Vec<_> = table.rows.chunk_by(|a, b| a.path == b.path).collect();
    let analyse = |rows: &&[Row<Notes>]| {
        analyse_file(&rows[0].path, method).with_context(|| format!("{:?}", rows[0].path))
    };
    let analyses = files.iter().map(analyse).collect::<Result<Vec<_>>>()?;
    let pairs = || files.iter().copied().zip(&analyses);
    let scores = if table.rows[0].time_s.is_some() {
        songs(pairs())
    } else {
        let share = |view: fn(Notes) -> Notes| {
            let is_right = |(rows, file): (&[Row<Notes>], &FileAnalysis)| {
                view(rows[0].label) == view(notes_of(file.reading.chord))
            };
            100.0 * mean(pairs().map(|pair| is_right(pair).into()))
        };
        vec![("exact", share(|notes| notes)), ("triad", share(triad))]
    };
    println!("\n{}: {} files", table.name, files.len());
    for (name, percent) in scores {
        println!("  {name:<26} {percent:>5.1}");
        figures.insert(format!("{}.{name}", table.name), percent);
    }
    Ok(())
}

fn songs<'a>(
    songs: impl Iterator<Item = (&'a [Row<Notes>], &'a FileAnalysis)>,
) -> Vec<(&'static str, f64)> {
    let (mut moments, mut our_changes, mut their_changes) = (Vec::new(), 0, 0);
    for (rows, FileAnalysis { chords, .. }) in songs {
        our_changes += chords.windows(2).filter(|two| two[0].chord != two[1].chord).count();
        their_changes += rows.len() - 1;
        for Row { label, time_s, .. } in rows {
            let (truth, time_s) = (triad(*label), time_s.clone().unwrap_or_default());
            if truth.is_some_and(|(_, notes)| !MAJOR_OR_MINOR.contains(&notes)) {
                continue;
            }
            for step in (time_s.start / STEP_S).ceil() as u32..(time_s.end / STEP_S).ceil() as u32 {
                let span = chords.iter().find(|span| span.end_s > step as f32 * STEP_S);
                let chord = span.and_then(|span| span.chord);
                let is_sure = chord.is_some() && span.is_some_and(ChordSpan::is_sure);
                moments.push((triad(notes_of(chord)) == truth, is_sure));
            }
        }
    }
    let percent = |flags: Vec<bool>| 100.0 * mean(flags.into_iter().map(f64::from));
    vec![
        ("majmin", percent(moments.iter().map(|m| m.0).collect())),
        ("sure", percent(moments.iter().map(|m| m.1).collect())),
        ("majmin_when_sure", percent(moments.iter().filter(|m| m.1).map(|m| m.0).collect())),
        // The labels' changes for each hundred of ours, so that more is steadier.
        ("steadiness", 100.0 * their_changes as f64 / our_changes.max(1) as f64),
    ]
}

#[test]
fn labels_are_read_as_mir_eval_reads_them() {
    let notes = |text| label(text).unwrap();
    assert_eq!(notes("Bb:maj/b7"), notes("A#:7"));
    assert_eq!(triad(notes("F:min9/b3")), notes("F:min"));
    assert_eq!(notes("G:sus4(b7,9)").unwrap().1, bits(&[0, 5, 7, 10]));
    assert_ne!(triad(notes("C:maj/2")), notes("C"));
    assert!(notes("N").is_none() && label("C:mojo").is_err() && label("C/0").is_err());
}
