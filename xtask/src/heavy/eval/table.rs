//! A table of files and their true answers, as an editor or a spreadsheet saves it.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use keyglass::files::printable;
use keyglass::theory::{Key, PitchClass};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Label {
    Key(Key),
    Note(PitchClass),
    Unpitched,
}

impl Label {
    pub fn parse(text: &str) -> Result<Self> {
        if text.eq_ignore_ascii_case("none") {
            return Ok(Self::Unpitched);
        }
        Ok(text.parse().map(Self::Note).or_else(|_| text.parse().map(Self::Key))?)
    }

    pub fn root(self) -> Option<PitchClass> {
        match self {
            Self::Key(key) => Some(key.tonic),
            Self::Note(note) => Some(note),
            Self::Unpitched => None,
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Row<L = Label> {
    pub path: PathBuf,
    pub label: L,
    pub group: String,
    /// The last part of the `source_path` column.
    pub maker_name: String,
    /// From the `start` and `end` columns, where a label is for part of a file.
    pub time_s: Option<Range<f32>>,
}

pub struct Table<L = Label> {
    pub name: String,
    pub rows: Vec<Row<L>>,
}

/// The name of a column of labels, and how to read one.
pub type Column<L> = (&'static str, fn(&str) -> Result<L>);

/// For a column whose cells may be empty.
pub fn optional<L>(text: &str, read: fn(&str) -> Result<L>) -> Result<Option<L>> {
    (!text.is_empty()).then(|| read(text)).transpose()
}

impl<L> Table<L> {
    /// None if it has no such column.
    pub fn read(path: &Path, labels: Column<L>) -> Result<Option<Self>> {
        let folder = path.parent().unwrap_or(Path::new(""));
        let rows = || parse(&decode(&fs::read(path)?), folder, labels);
        let name = printable(&path.file_stem().unwrap_or_default().to_string_lossy());
        Ok(rows().with_context(|| path.display().to_string())?.map(|rows| Self { name, rows }))
    }
}

/// By its byte order mark, or as UTF-8, or failing that as a Western Excel writes.
fn decode(bytes: &[u8]) -> String {
    let usual =
        if str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 };
    usual.decode(bytes).0.into_owned()
}

fn parse<L>(text: &str, folder: &Path, (name, read): Column<L>) -> Result<Option<Vec<Row<L>>>> {
    let text = text.trim_start_matches([' ', '\r', '\n']);
    let first_line = text.lines().next().unwrap_or_default();
    let delimiter =
        [b'\t', b';'].into_iter().find(|&d| first_line.contains(char::from(d))).unwrap_or(b',');
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder
        .delimiter(delimiter)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    let headers = reader.headers()?.clone();
    let column = |name| headers.iter().position(|header| header.eq_ignore_ascii_case(name));
    let (path, group) = (column("path").context("it has no `path` column")?, column("group"));
    let Some(label) = column(name) else { return Ok(None) };
    let mut rows = Vec::new();
    for record in reader.records() {
        let record = record?;
        if record.iter().all(str::is_empty) {
            continue;
        }
        let cell = |column: usize| record.get(column).unwrap_or_default();
        let label = read(cell(label)).with_context(|| format!("the row for {:?}", cell(path)))?;
        let seconds = |column| {
            let number =
                cell(column).replace(',', ".").parse().ok().filter(|s| (0.0..1e6).contains(s));
            number.with_context(|| format!("{:?} is not a time in seconds", cell(column)))
        };
        let time_s = column("start").zip(column("end"));
        let source = column("source_path").map_or("", cell);
        rows.push(Row {
            time_s: time_s
                .map(|(start, end)| anyhow::Ok(seconds(start)?..seconds(end)?))
                .transpose()?,
            path: folder.join(cell(path)),
            label,
            maker_name: source.rsplit(['/', '\\']).next().unwrap_or_default().to_owned(),
            group: printable(group.map_or("", cell)),
        });
    }
    ensure!(!rows.is_empty(), "it has no rows");
    Ok(Some(rows))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(bytes: &[u8]) -> Result<Vec<Row>> {
        parse(&decode(bytes), Path::new(""), ("key", Label::parse))?.context("no labels")
    }

    #[test]
    fn a_table_reads_the_same_however_it_was_saved() {
        let plain =
            rows("path\tkey\né.wav\tAb minor\nb.wav\tAb\nc.wav\tnone\n".as_bytes()).unwrap();
        assert_eq!(plain[1].label, Label::Note("G#".parse().unwrap()));
        let excel =
            "\u{feff}Key\tPath\r\nG# minor\t\"é.wav\"\r\nAb \tb.wav\r\nNone\tc.wav\r\n\t\r\n";
        let utf16: Vec<u8> = excel.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [excel.as_bytes(), &utf16, b"path;key\r\xe9.wav;1A\rb.wav;Ab\rc.wav;none"] {
            assert_eq!(rows(bytes).unwrap(), plain);
        }
    }

    #[test]
    fn a_bad_table_says_what_is_wrong() {
        let error = |text: &str| format!("{:#}", rows(text.as_bytes()).unwrap_err());
        assert!(error("key\tgroup\na\tb").contains("no `path` column"));
        assert!(error("path\tkey\na.wav\tH moll").contains("\"a.wav\": \"H moll\" is not a key"));
    }
}
