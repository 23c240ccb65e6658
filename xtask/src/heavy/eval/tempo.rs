//! Scores a table of tempos: as files, and played round with no length to go by.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use keyglass::analysis::{Analyzer, Method, Tempo};
use keyglass::files::analyse_file;
use xtask::audio::Audio;
use xtask::host::Bundle;

use super::floors::Figures;
use super::report::chances;
use super::table::{Row, Table};
use crate::statistics::mean;

const ROUND_S: f64 = 20.0;

pub fn label(text: &str) -> Result<f32> {
    let bpm = text.replace(',', ".").parse().ok().filter(|bpm| (1.0..1000.0).contains(bpm));
    bpm.with_context(|| format!("{text:?} is not a tempo"))
}

fn is_near(bpm: f32, truth: f32) -> bool {
    (bpm - truth).abs() <= 0.04 * truth
}

fn is_exact(bpm: f32, truth: f32) -> bool {
    (bpm - truth).abs() <= 0.5
}

fn at_any_speed(is_right: fn(f32, f32) -> bool, bpm: f32, truth: f32) -> bool {
    [1.0, 0.5, 2.0].into_iter().any(|factor| is_right(factor * bpm, truth))
}

type Measure = fn(f32, f32) -> bool;
const COLUMNS: [(&str, Measure); 5] = [
    ("near", is_near),
    ("near_akin", |bpm, truth| at_any_speed(is_near, bpm, truth)),
    ("exact", is_exact),
    ("exact_akin", |bpm, truth| at_any_speed(is_exact, bpm, truth)),
    ("no_tempo", |bpm, _| bpm == 0.0),
];

/// Prints each group's scores. `answers` has one for each row, with zero for no tempo.
fn report(name: &str, rows: &[Row<f32>], answers: &[f32], figures: &mut Figures) {
    println!("\n{name:<28} files{}", COLUMNS.map(|(column, _)| format!("{column:>11}")).concat());
    let groups: BTreeSet<_> = rows.iter().map(|row| row.group.as_str()).collect();
    for group in [None].into_iter().chain(groups.into_iter().filter(|g| !g.is_empty()).map(Some)) {
        let pairs = || rows.iter().zip(answers).filter(|p| group.is_none_or(|g| g == p.0.group));
        let group = group.unwrap_or("all");
        let cells = COLUMNS.map(|(column, measure)| {
            let percent = 100.0 * mean(pairs().map(|(row, &bpm)| measure(bpm, row.label).into()));
            figures.insert(format!("{name}.{group}.{column}"), percent);
            format!("{percent:>11.1}")
        });
        println!("  {group:<26} {:>5}{}", pairs().count(), cells.concat());
    }
}

fn bpm(tempo: Option<Tempo>) -> f32 {
    tempo.map_or(0.0, |tempo| tempo.bpm)
}

pub fn report_files(table: &Table<f32>, method: Method, figures: &mut Figures) -> Result<()> {
    let tempo = |row: &Row<f32>| {
        let analysis = analyse_file(&row.path, method).with_context(|| format!("{:?}", row.path));
        Ok(analysis?.reading.tempo)
    };
    let tempos = table.rows.iter().map(tempo).collect::<Result<Vec<_>>>()?;
    report(&table.name, &table.rows, &tempos.iter().copied().map(bpm).collect::<Vec<_>>(), figures);
    let answers = table.rows.iter().zip(tempos).filter_map(|(row, tempo)| {
        tempo.map(|tempo| (tempo.confidence, at_any_speed(is_near, tempo.bpm, row.label)))
    });
    chances(&table.name, "bpm_confidence", answers, figures);
    Ok(())
}

/// Each file goes round, tail and all, through the plugin, and through an Analyzer that is watched.
pub fn report_played_round(table: &Table<f32>, figures: &mut Figures) -> Result<()> {
    let (bundle, mut last, mut early, mut steady) = (Bundle::release()?, vec![], vec![], vec![]);
    let (mut honest, mut firm) = (vec![], vec![]);
    for row in &table.rows {
        let audio = Audio::read(&row.path)?.looped(ROUND_S);
        last.push(bundle.analyse(&audio, &[])?["bpm"].as_f64().unwrap_or(0.0) as f32);
        let tempos = each_tenth_of_a_second(&audio)?;
        let is_sure = |tempo: &Option<Tempo>| tempo.is_some_and(Tempo::is_sure);
        let mut sure = tempos.iter().copied().filter(is_sure).map(bpm);
        let end = bpm(tempos.last().copied().flatten());
        honest.push(f64::from(sure.all(|bpm| at_any_speed(is_near, bpm, end))));
        firm.push(f64::from(tempos.iter().map(is_sure).is_sorted()));
        let shown: Vec<_> = tempos.into_iter().map(bpm).collect();
        let two_bars = (10.0 * 8.0 * 60.0 / row.label) as usize;
        early.push(shown[two_bars.min(shown.len() - 1)]);
        let changes = shown.windows(2).filter(|pair| pair[0] > 0.0 && !is_near(pair[1], pair[0]));
        steady.push(f64::from(changes.count() <= 1));
    }
    report(&format!("{}.two_bars", table.name), &table.rows, &early, figures);
    report(&format!("{}.round", table.name), &table.rows, &last, figures);
    for (figure, words, files) in [
        ("steady", "the tempo on show changes once at most", steady),
        ("honest", "no pulse but the last is ever shown as sure", honest),
        ("firm", "the question mark never comes back", firm),
    ] {
        let percent = 100.0 * mean(files);
        println!("  {words}: {percent:.1}");
        figures.insert(format!("{}.round.{figure}", table.name), percent);
    }
    Ok(())
}

fn each_tenth_of_a_second(audio: &Audio) -> Result<Vec<Option<Tempo>>> {
    let mut analyzer = Analyzer::new(audio.rate_hz, Method::Learned)?;
    let step = (audio.rate_hz / 10.0) as usize;
    let hear = |start: usize| {
        let end = audio.frames().min(start + step);
        analyzer.process(&audio.channels.iter().map(|all| &all[start..end]).collect::<Vec<_>>());
        analyzer.reading().tempo
    };
    Ok((0..audio.frames()).step_by(step).map(hear).collect())
}

#[test]
fn half_and_double_count_only_where_they_are_allowed() {
    let scores = |bpm| COLUMNS.map(|(_, measure)| u8::from(measure(bpm, 140.0)));
    assert_eq!(
        [140.4, 144.0, 70.0, 93.3, 0.0].map(scores),
        [[1, 1, 1, 1, 0], [1, 1, 0, 0, 0], [0, 1, 0, 1, 0], [0; 5], [0, 0, 0, 0, 1]]
    );
}
