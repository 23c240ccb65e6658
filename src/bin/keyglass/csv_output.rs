use std::io::{self, Write};

use keyglass::analysis::{Clock, Labels};
use keyglass::files::printable;

use crate::record::{Lists, Output, Record, chord_label};

/// Without it, Excel reads UTF-8 as a legacy code page and garbles accents.
const BYTE_ORDER_MARK: &str = "\u{feff}";

type Column = (&'static str, fn(&Record<'_>) -> Option<String>);

/// Scripts know them by their places, so new ones go last.
const COLUMNS: [Column; 32] = [
    ("path", |row| Some(as_text(&row.path.to_string_lossy()))),
    ("status", |row| Some(row.labels().status.to_owned())),
    ("key", |row| row.labels().key),
    ("camelot", |row| row.labels().camelot),
    ("root", |row| row.labels().root),
    ("confidence", |row| row.reading()?.confidence().map(chance)),
    ("tuning_cents", |row| Some(format!("{:.1}", row.reading()?.tuning_cents?))),
    ("error", |row| Some(as_text(&row.error()?))),
    ("warning", |row| row.warning()),
    ("timeline", timeline),
    ("scale", |row| row.scale()),
    ("notes_confidence", |row| row.reading()?.notes_confidence().map(chance)),
    ("doubtful", |row| Some(row.doubtful?.to_string())),
    ("bpm", |row| Some(row.tempo()?.bpm.to_string())),
    ("bpm_confidence", |row| Some(chance(row.tempo()?.confidence))),
    ("chord", |row| Some(row.only_chord()?.label())),
    ("chords", chords),
    ("tags", |row| Some(row.tags.as_ref()?.status.to_owned())),
    ("tags_note", |row| Some(as_text(&row.tags.as_ref()?.note))),
    ("duration_s", |row| Some(row.duration_s()?.to_string())),
    ("alternatives", |row| list(row.alternatives().map(|(key, c)| format!("{key} {}", chance(c))))),
    ("label_key", |row| row.label_fields().label_key),
    ("label_root", |row| row.label_fields().label_root),
    ("label_bpm", |row| Some(row.label_fields().label_bpm?.to_string())),
    ("label_check", |row| Some(row.label_fields().label_check?.to_owned())),
    ("transpose_semitones", |row| Some(row.fit_fields().transpose_semitones?.to_string())),
    ("speed", |row| Some(format!("{:.4}", row.fit_fields().speed?))),
    ("move", |row| Some(as_text(&row.fit_fields().r#move?))),
    ("kind", |row| Some(row.kind()?.to_owned())),
    ("instrument", |row| Some(row.instrument()?.to_owned())),
    ("export", |row| Some(as_text(&row.export()?))),
    ("root_confidence", |row| row.reading()?.root_confidence().map(chance)),
];

pub struct Csv<W: Write> {
    writer: csv::Writer<W>,
    columns: Vec<Column>,
}

impl<W: Write> Csv<W> {
    pub fn new(mut writer: W, lists: Lists) -> io::Result<Self> {
        writer.write_all(BYTE_ORDER_MARK.as_bytes())?;
        let writer =
            csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(writer);
        let is_asked_for = |column: &Column| match column.0 {
            "timeline" => lists.timeline,
            "chords" => lists.chords,
            "tags" | "tags_note" => lists.tags,
            "transpose_semitones" | "speed" | "move" => lists.fit,
            "export" => lists.export,
            _ => true,
        };
        let mut output =
            Self { writer, columns: COLUMNS.into_iter().filter(is_asked_for).collect() };
        output.row(|column| column.0.to_owned())?;
        Ok(output)
    }

    fn row(&mut self, cell: impl Fn(&Column) -> String) -> io::Result<()> {
        let written = self.writer.write_record(self.columns.iter().map(cell));
        written.map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })?;
        self.writer.flush()
    }
}

impl<W: Write> Output for Csv<W> {
    fn write(&mut self, record: &Record<'_>) -> io::Result<()> {
        self.row(|column| column.1(record).unwrap_or_default())
    }
}

fn timeline(record: &Record<'_>) -> Option<String> {
    list(record.changes().into_iter().map(|(at_s, verdict)| {
        let Labels { status, key, root, .. } = verdict.labels();
        format!("{} {}", Clock(at_s), key.or(root).unwrap_or(status.to_owned()))
    }))
}

fn chords(record: &Record<'_>) -> Option<String> {
    let changes = record.chord_changes().into_iter();
    list(changes.map(|(at_s, chord)| format!("{:.1} {}", Clock(at_s), chord_label(chord))))
}

fn list(parts: impl Iterator<Item = String>) -> Option<String> {
    parts.reduce(|all, part| all + " | " + &part)
}

fn chance(chance: f32) -> String {
    format!("{chance:.3}")
}

/// An apostrophe keeps a spreadsheet from running the cell as a formula.
fn as_text(text: &str) -> String {
    let text = printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
