//! How well makers' names are read, and how well the sound tells a right label from a wrong one.

use std::path::Path;

use anyhow::{Result, ensure};
use keyglass::analysis::{Method, Verdict};
use keyglass::files::{analyse_file, printable};
use keyglass::sound::{Folders, Origin, Sound};
use keyglass::theory::Key;

use super::floors::Figures;
use super::table::{Label, Row, Table};

/// A label that is a whole tone or a fifth out still shares most of its notes.
const WRONG_BY_SEMITONES: [i32; 5] = [1, 3, 4, 6, 11];

/// The file, under the name that its maker gave it.
fn as_named<L>(row: &Row<L>, method: Method) -> Result<Sound> {
    ensure!(!row.maker_name.is_empty(), "{:?} has no `source_path`", row.path);
    let name = row.maker_name.replace(|c| "<>:\"|?*".contains(c), "_");
    Ok(Sound::of_file(
        Some(Path::new(&name)),
        analyse_file(&row.path, method)?,
        &Folders::by_name_alone(),
    ))
}

pub fn note(figures: &mut Figures, name: String, outcomes: &[bool]) {
    let (right, all) = (outcomes.iter().filter(|&&is_right| is_right).count(), outcomes.len());
    if all > 0 {
        let percent = 100.0 * right as f64 / all as f64;
        println!("  {name}: {right} of {all}, {percent:.1}%");
        figures.insert(name, percent);
    }
}

fn passes(key: Key, sound: &mut Sound) -> bool {
    sound.label.key = Some(Origin::Name.claims_key(Verdict::Key(key)));
    !sound.dispute().key
}

pub fn report_keys(table: &Table, method: Method, figures: &mut Figures) -> Result<()> {
    println!("\n{}: labels", table.name);
    let [mut read, mut not_false, mut passed, mut caught] = [const { Vec::new() }; 4];
    for row in &table.rows {
        let mut sound = as_named(row, method)?;
        let named = sound.label.key.map(|claim| claim.value);
        let is_right = match (row.label, named) {
            (Label::Key(key), Some(Verdict::Key(named))) => key == named,
            (Label::Key(key), Some(Verdict::Note(root))) => key.tonic == root,
            (Label::Note(note), Some(named)) => named.root() == Some(note),
            (truth, named) => truth == Label::Unpitched && named.is_none(),
        };
        if !is_right {
            let names = named.map(Verdict::labels).and_then(|names| names.key.or(names.root));
            println!(
                "  {} gives {}",
                printable(&row.maker_name),
                names.as_deref().unwrap_or("none")
            );
        }
        read.push(is_right);
        not_false.push(is_right || named.is_none());
        if let Label::Key(key) = row.label {
            passed.push(passes(key, &mut sound));
            // A label that is wrong already may be moved onto the true key.
            if passed.last() == Some(&true) {
                let moved = WRONG_BY_SEMITONES.map(|step| key.transposed(step));
                caught.extend(moved.map(|key| !passes(key, &mut sound)));
            }
        }
    }
    let all = [("read", read), ("not_false", not_false), ("passed", passed), ("caught", caught)];
    for (name, outcomes) in all {
        note(figures, format!("{}.labels.{name}", table.name), &outcomes);
    }
    Ok(())
}

/// A name spells its tempo if that is one of its numbers.
pub fn report_tempos(table: &Table<f32>, method: Method, figures: &mut Figures) -> Result<()> {
    println!("\n{}: labelled tempos", table.name);
    let (mut read, mut not_false) = (Vec::new(), Vec::new());
    for row in &table.rows {
        let named = as_named(row, method)?.label.bpm.map(|claim| claim.value);
        let mut numbers = row.maker_name.split(|c: char| !c.is_ascii_digit());
        let is_spelt = numbers.any(|number| number.parse() == Ok(row.label.floor()));
        let is_right = named == Some(row.label);
        if !is_right && (is_spelt || named.is_some()) {
            println!("  {} gives {named:?}, for {}", printable(&row.maker_name), row.label);
        }
        read.extend(is_spelt.then_some(is_right));
        not_false.push(is_right || named.is_none());
    }
    note(figures, format!("{}.labelled_bpm.read", table.name), &read);
    note(figures, format!("{}.labelled_bpm.not_false", table.name), &not_false);
    Ok(())
}
