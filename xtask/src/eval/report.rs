//! Prints a table's scores, in percent.

use std::collections::BTreeSet;

use keyglass::analysis::{Method, Verdict};

use super::floors::Figures;
use super::score::{Judged, Outcome, mean, thirds};
use super::table::Label;

type Measure = fn(&Judged) -> f64;
const COLUMNS: [(&str, Measure); 9] = [
    ("weighted", |judged| judged.outcome().weight()),
    ("exact", |judged| (judged.outcome() == Outcome::Exact).into()),
    ("fifth", |judged| (judged.outcome() == Outcome::Fifth).into()),
    ("relative", |judged| (judged.outcome() == Outcome::Relative).into()),
    ("parallel", |judged| (judged.outcome() == Outcome::Parallel).into()),
    ("other", |judged| (judged.outcome() == Outcome::Other).into()),
    ("refused", |judged| (judged.outcome() == Outcome::Refused).into()),
    ("note", |judged| matches!(judged.reading.verdict, Verdict::Note(_)).into()),
    ("no_key", |judged| (judged.reading.verdict == Verdict::NoKey).into()),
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

/// Over the files that have a key and were given one.
pub fn calibration(name: &str, judged: &[Judged], figures: &mut Figures) {
    let has_chance =
        |j: &&Judged| matches!(j.row.label, Label::Key(_)) && j.reading.method == Method::Learned;
    let answer =
        |j: &Judged| Some((f64::from(j.reading.confidence()?), j.outcome() == Outcome::Exact));
    let answers: Vec<_> = judged.iter().filter(has_chance).filter_map(answer).collect();
    if answers.len() >= 3 {
        let thirds = thirds(answers);
        let words = thirds.map(|(confidence, right)| format!("{confidence:.2} / {right:.2}"));
        println!("  confidence / share right, in thirds: {}", words.join(", "));
        let gap =
            thirds.iter().fold(0.0, |gap, (confidence, right)| (confidence - right).abs().max(gap));
        figures.insert(format!("{name}.calibrated"), 100.0 * (1.0 - gap));
    }
}
