//! Prints a table's scores, in percent.

use std::collections::BTreeSet;

use keyglass::analysis::{Method, Verdict};
use keyglass::theory::Scale;

use super::floors::Figures;
use super::score::{Judged, Outcome, thirds};
use super::table::Label;
use crate::statistics::mean;

type Measure = fn(&Judged) -> f64;
const COLUMNS: [(&str, Measure); 12] = [
    ("weighted", |judged| judged.outcome().weight()),
    ("exact", |judged| (judged.outcome() == Outcome::Exact).into()),
    ("fifth", |judged| (judged.outcome() == Outcome::Fifth).into()),
    ("relative", |judged| (judged.outcome() == Outcome::Relative).into()),
    ("parallel", |judged| (judged.outcome() == Outcome::Parallel).into()),
    ("other", |judged| (judged.outcome() == Outcome::Other).into()),
    ("refused", |judged| (judged.outcome() == Outcome::Refused).into()),
    ("note", |judged| matches!(judged.reading.verdict, Verdict::Note(_)).into()),
    ("no_key", |judged| (judged.reading.verdict == Verdict::NoKey).into()),
    ("plain", |judged| judged.reading.scale.is_some_and(Scale::is_plain).into()),
    ("no_tempo", |judged| judged.reading.tempo.is_none().into()),
    ("no_chord", |judged| judged.reading.chord.is_none().into()),
];

pub fn table(name: &str, judged: &[Judged], figures: &mut Figures) {
    println!("\n{name:<28} files{}", COLUMNS.map(|(column, _)| format!("{column:>9}")).concat());
    for ((column, _), percent) in
        COLUMNS.iter().zip(line("all", &judged.iter().collect::<Vec<_>>()))
    {
        figures.insert(format!("{name}.{column}"), percent);
    }
    let answered = mean(judged.iter().map(|judged| (judged.outcome() != Outcome::Refused).into()));
    figures.insert(format!("{name}.answered"), 100.0 * answered);
    let groups: BTreeSet<_> = judged.iter().map(|judged| judged.row.group.as_str()).collect();
    for &group in groups.iter().filter(|group| !group.is_empty()) {
        line(group, &judged.iter().filter(|judged| judged.row.group == group).collect::<Vec<_>>());
    }
    calibration(name, judged, figures);
}

fn line(name: &str, judged: &[&Judged]) -> [f64; COLUMNS.len()] {
    let percents =
        COLUMNS.map(|(_, measure)| 100.0 * mean(judged.iter().map(|judged| measure(judged))));
    println!("  {name:<26} {:>5}{}", judged.len(), percents.map(|p| format!("{p:>9.1}")).concat());
    percents
}

/// Over the files that have a key and were given one, and likewise for single notes.
pub fn calibration(name: &str, judged: &[Judged], figures: &mut Figures) {
    let roots = judged.iter().filter(|j| matches!(j.row.label, Label::Note(_)));
    let roots =
        roots.filter_map(|j| Some((j.reading.root_confidence()?, j.outcome() == Outcome::Exact)));
    chances(name, "root_confidence", roots, figures);
    let has_chance =
        |j: &&Judged| matches!(j.row.label, Label::Key(_)) && j.reading.method == Method::Learned;
    let judged = || judged.iter().filter(has_chance).map(|j| (&j.reading, j.outcome()));
    let keys = judged()
        .filter_map(|(reading, outcome)| Some((reading.confidence()?, outcome == Outcome::Exact)));
    let notes = judged().filter_map(|(reading, outcome)| {
        Some((reading.notes_confidence()?, matches!(outcome, Outcome::Exact | Outcome::Relative)))
    });
    chances(name, "confidence", keys, figures);
    chances(name, "notes_confidence", notes, figures);
}

/// Its figures are 100 less the gap from the share that is right: overall, in the surest third,
/// and in the worst third.
pub fn chances(
    name: &str,
    field: &str,
    answers: impl Iterator<Item = (f32, bool)>,
    figures: &mut Figures,
) {
    let answers: Vec<_> = answers.map(|(chance, is_right)| (f64::from(chance), is_right)).collect();
    if answers.len() < 3 {
        return;
    }
    let overall = (mean(answers.iter().map(|a| a.0)), mean(answers.iter().map(|a| a.1.into())));
    let thirds = thirds(answers);
    let words = |(chance, right): (f64, f64)| format!("{chance:.2} / {right:.2}");
    println!(
        "  {field} / share right: {}; in thirds: {}",
        words(overall),
        thirds.map(words).join(", ")
    );
    let closeness = |(chance, right): (f64, f64)| 100.0 * (1.0 - (chance - right).abs());
    figures.insert(format!("{name}.{field}"), closeness(overall));
    figures.insert(format!("{name}.{field}_when_sure"), closeness(thirds[2]));
    figures.insert(
        format!("{name}.{field}_in_thirds"),
        thirds.map(closeness).into_iter().fold(100.0, f64::min),
    );
}
