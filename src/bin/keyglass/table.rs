use std::io::{self, BufWriter, Write};

use keyglass::analysis::{Clock, Method, Verdict};
use keyglass::files::printable;
use keyglass::sound::{self, Fit, Sound, Source};
use keyglass::theory::{Notation, Stretch};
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
    Yours,
    Move,
    Sound,
    Chord,
    Scale,
    Match,
    Label,
    Tags,
    Export,
}

/// With their headings, and what becomes of each in a narrow terminal.
const COLUMNS: [(Column, &str, WhenNarrow); 16] = [
    (Column::File, "file", IsCut),
    (Column::Key, "key", Stays),
    (Column::OtherName, "Camelot", Goes(2)),
    (Column::Confidence, "confidence", Stays),
    (Column::Tuning, "tuning", Goes(1)),
    (Column::Notes, "notes", Goes(0)),
    (Column::Bpm, "BPM", Stays),
    (Column::Yours, "yours", Stays),
    (Column::Move, "move", Stays),
    (Column::Sound, "sound", Goes(3)),
    (Column::Chord, "chord", Goes(4)),
    (Column::Scale, "scale", Goes(5)),
    (Column::Match, "match", Stays),
    (Column::Label, "label", Goes(6)),
    (Column::Tags, "tags", IsCut),
    (Column::Export, "export", IsCut),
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
            Column::Confidence => reading?.confidence().or(reading?.root_confidence()).map(percent),
            Column::Tuning => Some(format!("{:+} ct", reading?.tuning_cents?.round() as i32)),
            Column::Notes => reading?.notes_confidence().map(percent),
            Column::Bpm => {
                let tempo = record.tempo()?;
                Some(format!("{}{}", tempo.bpm, if tempo.is_sure() { "" } else { "?" }))
            }
            Column::Yours => self.choice_cell(record.sound()?),
            Column::Move => Some(self.move_cell(record.fit?, record.sound()?)),
            Column::Sound if record.fit.is_some() => {
                let words = [record.instrument(), record.kind()].into_iter().flatten();
                Some(Vec::from_iter(words).join(" ").replace('_', "-"))
            }
            Column::Sound => None,
            Column::Chord => Some(record.only_chord()?.to_string()),
            Column::Scale => Some(reading?.scale.filter(|scale| !scale.is_plain())?.to_string()),
            Column::Match => record.doubtful?.then(|| "doubtful".to_owned()),
            Column::Label => self.label_cell(record.sound()?),
            Column::Tags => Some(printable(&record.tags.as_ref()?.note)),
            Column::Export => Some(printable(&record.export()?)),
        }
    }

    fn name(&self, verdict: Verdict) -> String {
        self.verdict_cell(Column::Key, verdict).unwrap_or_default()
    }

    fn choice_cell(&self, sound: &Sound) -> Option<String> {
        let used = sound.in_use();
        let tempo = used.reading.tempo.filter(|_| used.tempo_source == Source::Choice);
        let parts = [
            sound.choices.key.map(|key| self.name(key)),
            tempo.map(|tempo| format!("{} BPM", tempo.bpm)),
        ];
        parts.into_iter().flatten().reduce(|key, bpm| format!("{key}, {bpm}"))
    }

    /// With what it goes by, where that is not just the key and the tempo beside it.
    fn move_cell(&self, fit: Fit, sound: &Sound) -> String {
        let (used, heard) = (sound.in_use().reading, &sound.heard);
        let key = match used.tonality() {
            Some(music) if music.signature() != music.key() => Some(music.to_string()),
            _ => (used.verdict != heard.verdict).then(|| self.name(used.verdict)),
        };
        let is_other =
            |stretch: &Stretch| heard.tempo.is_none_or(|own| own.bpm != stretch.from_bpm);
        let bpm = fit.stretch.filter(is_other).filter(|_| !sound.is_midi);
        let parts =
            [fit.transposition.and(key), bpm.map(|stretch| format!("{} BPM", stretch.from_bpm))];
        match parts.into_iter().flatten().reduce(|key, bpm| format!("{key}, {bpm}")) {
            Some(basis) => format!("as {basis}: {fit}"),
            None => fit.to_string(),
        }
    }

    fn label_cell(&self, sound: &Sound) -> Option<String> {
        if self.width.is_none() {
            let parts = [sound.about_key_label(|key| self.name(key)), sound.about_tempo_label()];
            return parts.into_iter().flatten().reduce(|key, tempo| format!("{key}. {tempo}"));
        }
        let key = sound.label.key.map(|claim| self.name(claim.value));
        let parts = [key, sound.label.bpm.map(|claim| claim.value.to_string())];
        let brief = parts.into_iter().flatten().reduce(|key, bpm| format!("{key}, {bpm}"))?;
        Some(sound.dispute().words().map_or(brief.clone(), |words| format!("{brief}: {words}")))
    }
}

const NOTHING: &str = "-";

fn percent(chance: f32) -> String {
    format!("{}%", sound::percent(chance))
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
                let cell =
                    widths::cut(cell, width, matches!(column, Column::File | Column::Export));
                let padding = " ".repeat(width.saturating_sub(cell.width()));
                if column.holds_numbers() { padding + &cell } else { format!("{cell}{padding}") }
            });
            writeln!(writer, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        writer.flush()
    }
}
