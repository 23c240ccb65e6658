use std::io::{self, BufWriter, Write};

use keyglass::analysis::{Clock, Method, Verdict};
use keyglass::files::printable;
use keyglass::theory::Notation;
use unicode_width::UnicodeWidthStr;

use crate::record::{Lists, Output, Record};
use crate::widths::WhenNarrow::{Goes, IsCut, Stays};
use crate::widths::{self, WhenNarrow};

#[derive(Clone, Copy, PartialEq)]
enum Column {
    File,
    Key,
    OtherName,
    Confidence,
    Tuning,
    Notes,
    Bpm,
    Move,
    Chord,
    Scale,
    Match,
    Label,
    Tags,
}

/// With their headings, and what becomes of each in a narrow terminal.
const COLUMNS: [(Column, &str, WhenNarrow); 13] = [
    (Column::File, "file", IsCut),
    (Column::Key, "key", Stays),
    (Column::OtherName, "Camelot", Goes(2)),
    (Column::Confidence, "confidence", Stays),
    (Column::Tuning, "tuning", Goes(1)),
    (Column::Notes, "notes", Goes(0)),
    (Column::Bpm, "BPM", Stays),
    (Column::Move, "move", Stays),
    (Column::Chord, "chord", Goes(3)),
    (Column::Scale, "scale", Goes(4)),
    (Column::Match, "match", Stays),
    (Column::Label, "label", Goes(5)),
    (Column::Tags, "tags", IsCut),
];
/// Those from here on are left out when no file has anything to put in them.
const FIRST_OPTIONAL: usize = 5;

impl Column {
    fn holds_numbers(self) -> bool {
        matches!(self, Self::Confidence | Self::Tuning | Self::Notes | Self::Bpm)
    }
}

type Row = [String; COLUMNS.len()];

/// Keeps its rows until the end, when the widths are known.
pub struct Table<W> {
    writer: W,
    notation: Notation,
    lists: Lists,
    /// Of the terminal, if it is one.
    width: Option<usize>,
    rows: Vec<Row>,
}

impl<W> Table<W> {
    pub fn new(writer: W, notation: Notation, lists: Lists, width: Option<usize>) -> Self {
        Self { writer, notation, lists, width, rows: Vec::new() }
    }

    /// The key in the chosen notation, and in another beside it.
    fn verdict_cell(&self, column: Column, verdict: Verdict) -> Option<String> {
        let other =
            if self.notation == Notation::Names { Notation::Camelot } else { Notation::Names };
        match (column, verdict) {
            (Column::Key, Verdict::Key(key)) => Some(self.notation.write(key)),
            (Column::Key, Verdict::Note(note)) => Some(format!("note {note}")),
            (Column::Key, _) => Some(verdict.status().replace('_', " ")),
            (Column::OtherName, Verdict::Key(key)) => Some(other.write(key)),
            _ => None,
        }
    }

    fn cell(&self, column: Column, record: &Record<'_>) -> Option<String> {
        let reading = record.reading();
        match column {
            Column::File => Some(printable(&record.path.to_string_lossy())),
            Column::Key if reading.is_none() => Some("error".to_owned()),
            Column::Key | Column::OtherName => self.verdict_cell(column, reading?.verdict),
            // A similarity, which must not pass for a chance.
            Column::Confidence if reading?.method == Method::Classic => {
                Some(format!("{:.3}", reading?.confidence()?))
            }
            Column::Confidence => reading?.confidence().map(percent),
            Column::Tuning => Some(format!("{:+} ct", reading?.tuning_cents?.round() as i32)),
            Column::Notes => reading?.notes_confidence().map(percent),
            Column::Bpm => {
                let tempo = record.tempo()?;
                Some(format!("{}{}", tempo.bpm, if tempo.is_sure() { "" } else { "?" }))
            }
            Column::Move => {
                let (fit, used) = (record.fit?, record.sound()?.in_use().reading.verdict);
                let is_another = used != reading?.verdict;
                let used = self.verdict_cell(Column::Key, used).filter(|_| is_another);
                Some(used.map_or(fit.to_string(), |used| format!("as {used}: {fit}")))
            }
            Column::Chord => Some(record.only_chord()?.to_string()),
            Column::Scale => Some(reading?.scale.filter(|scale| !scale.is_plain())?.to_string()),
            Column::Match => record.doubtful?.then(|| "doubtful".to_owned()),
            Column::Label => {
                let (label, heard) = (record.maker_label(), reading?);
                let name = |verdict| self.verdict_cell(Column::Key, verdict).unwrap_or_default();
                if self.width.is_some() {
                    let key = label.key.map(|claim| name(claim.value));
                    let parts = [key, label.bpm.map(|claim| claim.value.to_string())];
                    let brief =
                        parts.into_iter().flatten().reduce(|key, bpm| format!("{key}, {bpm}"))?;
                    return Some(
                        brief + if label.is_contradicted(heard) { ": differs" } else { "" },
                    );
                }
                let parts = [label.about_key(heard, name), label.about_tempo(heard)];
                parts.into_iter().flatten().reduce(|key, tempo| format!("{key}. {tempo}"))
            }
            Column::Tags => Some(printable(&record.tags.as_ref()?.note)),
        }
    }
}

const NOTHING: &str = "-";

fn percent(chance: f32) -> String {
    format!("{:.0}%", 100.0 * chance)
}

impl<W: Write> Output for Table<W> {
    fn write(&mut self, record: &Record<'_>) -> io::Result<()> {
        let cells = COLUMNS.map(|(column, ..)| self.cell(column, record));
        self.rows.push(cells.map(|cell| cell.unwrap_or(NOTHING.to_owned())));
        for (at_s, verdict) in record.changes().into_iter().filter(|_| self.lists.timeline) {
            self.rows.push(COLUMNS.map(|(column, ..)| match column {
                Column::File => format!("  {:>7}", Clock(at_s).to_string()),
                Column::OtherName if verdict.key().is_none() => NOTHING.to_owned(),
                _ => self.verdict_cell(column, verdict).unwrap_or_default(),
            }));
        }
        for (at_s, chord) in record.chord_changes().into_iter().filter(|_| self.lists.chords) {
            self.rows.push(COLUMNS.map(|(column, ..)| match column {
                Column::File => format!("  {:>9}", format!("{:.1}", Clock(at_s))),
                Column::Key => chord.map_or("no chord".to_owned(), |chord| chord.to_string()),
                _ => String::new(),
            }));
        }
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        if self.rows.is_empty() {
            return Ok(());
        }
        let headings = COLUMNS.map(|(column, heading, _)| match column {
            Column::OtherName if self.notation != Notation::Names => "name".to_owned(),
            _ => heading.to_owned(),
        });
        let wanted: [_; COLUMNS.len()] = std::array::from_fn(|index| {
            let cells = || self.rows.iter().map(|row| row[index].as_str());
            let is_used =
                index < FIRST_OPTIONAL || cells().any(|cell| !["", NOTHING].contains(&cell));
            let width = cells().map(str::width).fold(headings[index].width(), usize::max);
            (COLUMNS[index].2, if is_used { width } else { 0 })
        });
        let widths = widths::within(&wanted, self.width.unwrap_or(usize::MAX));
        let mut writer = BufWriter::new(&mut self.writer);
        for row in [&headings].into_iter().chain(&self.rows) {
            let shown = row.iter().zip(COLUMNS).zip(&widths).filter(|own| *own.1 > 0);
            let cells = shown.map(|((cell, (column, ..)), &width)| {
                let cell = widths::cut(cell, width, column == Column::File);
                let padding = " ".repeat(width.saturating_sub(cell.width()));
                if column.holds_numbers() { padding + &cell } else { format!("{cell}{padding}") }
            });
            writeln!(writer, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        writer.flush()
    }
}
