//! Scores the detector on labelled audio. docs/accuracy.md explains the figures.

mod chords;
mod distractions;
mod floors;
mod labels;
mod moves;
mod names;
mod pack;
mod pitches;
mod pooled;
mod report;
mod rival;
mod robustness;
mod score;
mod table;
mod tempo;

pub use rival::Keys;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use keyglass::analysis::Method;
use keyglass::files::analyse_file;

use self::floors::{Figures, Floor};
use self::score::Judged;
use self::table::{Column, Label, Table};

const KEYS: Column<Label> = ("key", Label::parse);
const CHORDS: Column<chords::Notes> = ("chord", chords::label);
const TEMPOS: Column<f32> = ("bpm", tempo::label);

#[derive(clap::Args)]
pub struct Options {
    /// Tab-separated tables with a `path` column, a `key`, `bpm` or `chord` column, and perhaps `group`
    #[arg(required = true, value_name = "TABLE")]
    tables: Vec<PathBuf>,
    #[arg(long, default_value = "learned", value_parser = ["learned", "classic"])]
    method: String,
    /// Score these weights of the key model, and not the built-in ones
    #[arg(long, value_name = "FILE", conflicts_with_all = ["robustness", "in_plugin", "played_round"])]
    weights: Option<PathBuf>,
    /// Print the gain over another `keyglass` program, or over other weights in a `.bin` file
    #[arg(long, value_name = "FILE", conflicts_with = "labels")]
    against: Option<PathBuf>,
    /// Also play each file quieter, resampled, inverted, padded, transposed and through the plugin
    #[arg(long)]
    robustness: bool,
    /// Also play each file through the plugin, and compare the answers
    #[arg(long)]
    in_plugin: bool,
    /// Also play each file with faint mains hum, which goes on after it
    #[arg(long)]
    with_hum: bool,
    /// Also play each file that has a sure key after a minute of the drums in this table
    #[arg(long, value_name = "TABLE")]
    after_drums: Option<PathBuf>,
    /// Also play each file that has a tempo round for 20 s, where its length is not known
    #[arg(long)]
    played_round: bool,
    /// Score the labels in the names of the `source_path` column, and not what is heard
    #[arg(long)]
    labels: bool,
    /// Score the move into a project, for a table with `sound` and `shape` columns
    #[arg(long, conflicts_with_all = ["labels", "against"])]
    moves: bool,
    /// Score which sounds are heard to have a pitch, and their roots, for such a table
    #[arg(long, conflicts_with_all = ["labels", "against", "moves", "names"])]
    pitches: bool,
    /// Score how the paths themselves are read, for a table with a `root` column and no audio
    #[arg(long, conflicts_with_all = ["labels", "against", "moves"])]
    names: bool,
    /// Fail unless a figure reaches a floor, as in `songs.weighted=65`
    #[arg(long = "floor", value_name = "FIGURE=LEAST")]
    floors: Vec<Floor>,
}

pub fn run(options: &Options) -> Result<()> {
    let method = if options.method == "classic" { Method::Classic } else { Method::Learned };
    options.weights.as_deref().map_or(Ok(()), rival::load_weights)?;
    let mut figures = Figures::new();
    if options.moves || options.pitches || options.names {
        let report = match options {
            Options { moves: true, .. } => moves::report,
            Options { pitches: true, .. } => pitches::report,
            _ => names::report,
        };
        options.tables.iter().try_for_each(|path| report(path, method, &mut figures))?;
        return floors::check(&options.floors, &figures);
    }
    let (keys, tempos, chords) =
        (tables(options, KEYS)?, tables(options, TEMPOS)?, tables(options, CHORDS)?);
    for (index, path) in options.tables.iter().enumerate() {
        let has_labels =
            keys[index].is_some() || tempos[index].is_some() || chords[index].is_some();
        ensure!(has_labels, "{path:?} has no `key`, `bpm` or `chord` column");
    }
    if options.labels {
        for table in keys.iter().flatten() {
            labels::report_keys(table, method, &mut figures)?;
        }
        for table in tempos.iter().flatten() {
            labels::report_tempos(table, method, &mut figures)?;
        }
        return floors::check(&options.floors, &figures);
    }
    score_keys(&keys.into_iter().flatten().collect::<Vec<_>>(), method, options, &mut figures)?;
    for table in tempos.iter().flatten() {
        tempo::report_files(table, method, &mut figures)?;
        if options.played_round {
            tempo::report_played_round(table, &mut figures)?;
        }
    }
    for table in chords.iter().flatten() {
        chords::report(table, method, &mut figures)?;
    }
    floors::check(&options.floors, &figures)
}

fn tables<L>(options: &Options, labels: Column<L>) -> Result<Vec<Option<Table<L>>>> {
    options.tables.iter().map(|path| Table::read(path, labels)).collect()
}

fn score_keys(
    tables: &[Table],
    method: Method,
    options: &Options,
    figures: &mut Figures,
) -> Result<()> {
    let drums = options.after_drums.as_deref().map(|path| {
        distractions::drum_loops(
            &Table::read(path, KEYS)?.context("the drums have no `key` column")?,
            method,
        )
    });
    let (drums, mut all, mut unread) = (drums.transpose()?, Vec::new(), 0);
    for table in tables {
        let mut judged = Vec::new();
        for row in &table.rows {
            let analysis = analyse_file(&row.path, method).inspect_err(|error| {
                eprintln!("{:?}: {error}", row.path);
                unread += 1;
            });
            judged.push(Judged { row, reading: analysis.unwrap_or_default().reading });
        }
        report::table(&table.name, &judged, figures);
        if options.robustness && unread == 0 {
            robustness::report(&table.name, &judged, method, figures)?;
        }
        if options.with_hum && unread == 0 {
            distractions::report_with_hum(&table.name, &judged, method, figures)?;
        }
        if let Some(drums) = drums.as_ref().filter(|_| unread == 0) {
            distractions::report_after_drums(&table.name, &judged, drums, method, figures)?;
        }
        if (options.in_plugin || options.robustness) && unread == 0 {
            robustness::report_plugin(&table.name, &judged, figures)?;
        }
        all.extend(judged);
    }
    if !tables.is_empty() {
        println!("\nall tables");
        report::calibration("all", &all, figures);
    }
    ensure!(unread == 0, "{unread} files could not be read, and scored 0");
    let names = tables.iter().flat_map(|table| table.rows.iter().map(|_| table.name.as_str()));
    pooled::report(&names.zip(&all).collect::<Vec<_>>(), options.against.as_deref(), figures)
}
