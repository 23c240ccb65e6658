use std::io::{self, BufWriter, Write};

use keyglass::analysis::{Method, Reading, Verdict};
use keyglass::files::printable;
use keyglass::theory::Notation;
use unicode_width::UnicodeWidthStr;

use crate::record::{Output, Record, clock};

type Row = [String; 5];
/// The columns from this one on hold numbers, and align right.
const FIRST_NUMBER: usize = 3;

/// Keeps its rows until the end, when the widths are known.
pub struct Table<W> {
    writer: W,
    notation: Notation,
    timeline: bool,
    rows: Vec<Row>,
}

impl<W> Table<W> {
    pub fn new(writer: W, notation: Notation, timeline: bool) -> Self {
        Self { writer, notation, timeline, rows: Vec::new() }
    }

    /// The key in the chosen notation, and in another beside it.
    fn row(&self, first: String, verdict: Verdict, numbers: [String; 2]) -> Row {
        let other =
            if self.notation == Notation::Names { Notation::Camelot } else { Notation::Names };
        let answer = match verdict {
            Verdict::Key(key) => self.notation.write(key),
            Verdict::Note(note) => format!("note {note}"),
            _ => verdict.status().replace('_', " "),
        };
        let [confidence, tuning] = numbers;
        [first, answer, verdict.key().map_or_else(dash, |key| other.write(key)), confidence, tuning]
    }
}

fn dash() -> String {
    "-".to_owned()
}

fn numbers(reading: &Reading) -> [String; 2] {
    let confidence = reading.confidence().map_or_else(dash, |score| match reading.method {
        // A similarity, which must not pass for a chance.
        Method::Classic => format!("{score:.3}"),
        _ => format!("{:.0}%", 100.0 * score),
    });
    let cents = |cents: f32| format!("{:+} ct", cents.round() as i32);
    [confidence, reading.tuning_cents.map_or_else(dash, cents)]
}

impl<W: Write> Output for Table<W> {
    fn write(&mut self, record: &Record<'_>) -> io::Result<()> {
        let path = printable(&record.path.to_string_lossy());
        self.rows.push(match record.reading() {
            Some(reading) => self.row(path, reading.verdict, numbers(reading)),
            None => [path, "error".to_owned(), dash(), dash(), dash()],
        });
        for change in record.changes().iter().filter(|_| self.timeline) {
            let time = format!("  {:>7}", clock(change.at_s));
            self.rows.push(self.row(time, change.verdict, Default::default()));
        }
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        if self.rows.is_empty() {
            return Ok(());
        }
        let other = if self.notation == Notation::Names { "Camelot" } else { "name" };
        self.rows.insert(0, ["file", "key", other, "confidence", "tuning"].map(str::to_owned));
        let widest = |column: usize| self.rows.iter().map(|row| row[column].width()).max();
        let widths: [usize; 5] = std::array::from_fn(|column| widest(column).unwrap_or(0));
        let mut writer = BufWriter::new(&mut self.writer);
        for row in &self.rows {
            let cells = row.iter().zip(widths).enumerate().map(|(column, (cell, width))| {
                let padding = " ".repeat(width - cell.width());
                if column < FIRST_NUMBER { format!("{cell}{padding}") } else { padding + cell }
            });
            writeln!(writer, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        writer.flush()
    }
}
