//! A table of a whole pack: drums and pitched sounds, loops and one-shots.

use std::path::Path;

use anyhow::{Context, Result, bail};

use super::table::{Column, Label, Row, Table, optional};
use super::tempo;

pub struct Truth {
    pub is_drums: bool,
    pub is_loop: bool,
    pub key: Option<Label>,
    pub bpm: Option<f32>,
}

fn either(text: &str, [yes, no]: [&str; 2]) -> Result<bool> {
    match text {
        _ if text.eq_ignore_ascii_case(yes) => Ok(true),
        _ if text.eq_ignore_ascii_case(no) => Ok(false),
        _ => bail!("{text:?} is neither {yes} nor {no}"),
    }
}

fn column<L>(path: &Path, labels: Column<L>) -> Result<Table<L>> {
    let lacks = || format!("{path:?} needs the columns `sound`, `shape`, `key` and `bpm`");
    Table::read(path, labels)?.with_context(lacks)
}

pub fn read(path: &Path) -> Result<Table<Truth>> {
    let sounds = column(path, ("sound", |text| either(text, ["drums", "pitched"])))?;
    let shapes = column(path, ("shape", |text| either(text, ["loop", "one-shot"])))?;
    let keys = column(path, ("key", |text| optional(text, Label::parse)))?;
    let tempos = column(path, ("bpm", |text| optional(text, tempo::label)))?;
    let rows = sounds.rows.into_iter().enumerate().map(|(index, row)| {
        let Row { path, label: is_drums, group, maker_name, time_s } = row;
        let (key, bpm) = (keys.rows[index].label, tempos.rows[index].label);
        let label = Truth { is_drums, is_loop: shapes.rows[index].label, key, bpm };
        Row { path, label, group, maker_name, time_s }
    });
    Ok(Table { name: sounds.name, rows: rows.collect() })
}
