//! The score over all files that have a key, and the gain over a rival on the same files.
//!
//! One table is too small to tell two models apart. This figure is the one to choose by.

use std::path::Path;

use anyhow::{Result, ensure};

use super::floors::Figures;
use super::rival;
use super::score::{Judged, Outcome};
use super::table::Label;
use crate::statistics::mean;

const ALL: &str = "pooled";

/// Each file comes with its table's name.
pub fn report(
    judged: &[(&str, &Judged)],
    against: Option<&Path>,
    figures: &mut Figures,
) -> Result<()> {
    let files: Vec<_> =
        judged.iter().filter(|(_, j)| matches!(j.row.label, Label::Key(_))).collect();
    if files.is_empty() {
        ensure!(against.is_none(), "no file has a key, so there is nothing to compare");
        return Ok(());
    }
    let ours: Vec<_> = files.iter().map(|(_, judged)| 100.0 * judged.outcome().weight()).collect();
    let score = mean(ours.iter().copied());
    println!("  weighted, over the {} files with a key: {score:.1}", files.len());
    figures.insert(format!("{ALL}.weighted"), score);
    let Some(against) = against else { return Ok(()) };

    let paths: Vec<_> = files.iter().map(|(_, judged)| judged.row.path.as_path()).collect();
    let mut pairs = Vec::new();
    for (((table, judged), ours), verdict) in
        files.iter().zip(ours).zip(rival::verdicts(against, &paths)?)
    {
        let theirs = 100.0 * Outcome::of(judged.row.label, verdict).weight();
        pairs.push(Pair { table, ours, theirs });
    }
    println!("\n{:<28} files   theirs     ours     gain    error   better    worse", "against it");
    for table in pairs.chunk_by(|a, b| a.table == b.table) {
        print_gain(table[0].table, table, figures);
    }
    print_gain(ALL, &pairs, figures);
    Ok(())
}

/// One file's two scores, in percent.
struct Pair<'a> {
    table: &'a str,
    ours: f64,
    theirs: f64,
}

fn print_gain(name: &str, pairs: &[Pair], figures: &mut Figures) {
    let gains: Vec<_> = pairs.iter().map(|pair| pair.ours - pair.theirs).collect();
    let (theirs, (gain, error)) = (mean(pairs.iter().map(|p| p.theirs)), mean_and_error(&gains));
    let [better, worse] = [1.0, -1.0].map(|way| gains.iter().filter(|&g| g * way > 0.0).count());
    println!(
        "  {name:<26} {:>5}{theirs:>9.1}{:>9.1}{gain:>+9.1}{error:>9.1}{better:>9}{worse:>9}",
        pairs.len(),
        theirs + gain
    );
    figures.insert(format!("{name}.gain"), gain);
}

/// The standard error is not a number for one value alone.
fn mean_and_error(values: &[f64]) -> (f64, f64) {
    let middle = mean(values.iter().copied());
    let variance = mean(values.iter().map(|value| (value - middle).powi(2)));
    (middle, (variance / (values.len() as f64 - 1.0)).sqrt())
}

#[test]
fn the_error_is_that_of_the_differences() {
    assert_eq!(mean_and_error(&[100.0, 0.0, 0.0, 0.0]), (25.0, 25.0));
    assert_eq!(mean_and_error(&[50.0; 9]), (50.0, 0.0));
}
