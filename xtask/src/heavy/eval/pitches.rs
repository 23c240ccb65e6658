//! Which of a pack's sounds are heard to have a pitch, and the right one, whatever they are named.

use std::path::Path;

use anyhow::Result;
use keyglass::analysis::{Method, Reading};
use keyglass::files::analyse_file;

use super::floors::Figures;
use super::labels::note;
use super::pack::{self, Truth};
use super::report::chances;

pub fn report(path: &Path, method: Method, figures: &mut Figures) -> Result<()> {
    let table = pack::read(path)?;
    println!("\n{}: pitches, from the sound alone", table.name);
    let mut heard = Vec::new();
    for row in &table.rows {
        let file = analyse_file(&row.path, method)?;
        heard.extend((!file.is_midi).then_some((&row.label, file.reading)));
    }
    let (drums, pitched): (Vec<_>, Vec<_>) =
        heard.into_iter().partition(|(truth, _)| truth.is_drums);
    let (loops, one_shots): (Vec<_>, Vec<_>) =
        pitched.iter().copied().partition(|(truth, _)| truth.is_loop);
    let mut count = |name, heard: &[(&Truth, Reading)], is_right: fn(&Truth, &Reading) -> bool| {
        let outcomes: Vec<_> = heard.iter().map(|(truth, heard)| is_right(truth, heard)).collect();
        note(figures, format!("{}.{name}", table.name), &outcomes);
    };
    count("one_shots.pitched", &one_shots, |_, heard| heard.verdict.root().is_some());
    count("one_shots.root", &one_shots, has_its_root);
    count("loops.pitched", &loops, |_, heard| heard.verdict.root().is_some());
    count("loops.root", &loops, has_its_root);
    count("drums.unpitched", &drums, |_, heard| heard.verdict.root().is_none());
    let roots = pitched
        .iter()
        .filter_map(|(truth, heard)| Some((heard.root_confidence()?, has_its_root(truth, heard))));
    chances(&table.name, "root_confidence", roots, figures);
    Ok(())
}

fn has_its_root(truth: &Truth, heard: &Reading) -> bool {
    truth.key.and_then(|label| label.root()).is_some_and(|root| heard.verdict.root() == Some(root))
}
