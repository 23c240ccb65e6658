use std::io::{self, Write};

use keyglass::analysis::{Clock, Labels, Reading};
use keyglass::files::printable;

use crate::record::{Lists, Output, Record, chord_label};

const COLUMNS: [&str; 9] =
    ["path", "status", "key", "camelot", "root", "confidence", "tuning_cents", "error", "warning"];
/// These follow `timeline`, so that no older column moves.
const LATER_COLUMNS: [&str; 6] =
    ["scale", "notes_confidence", "doubtful", "bpm", "bpm_confidence", "chord"];
/// And these follow the tags.
const LAST_COLUMNS: [&str; 6] =
    ["duration_s", "alternatives", "label_key", "label_root", "label_bpm", "label_check"];
/// These come last, with `--project`.
const FIT_COLUMNS: [&str; 3] = ["transpose_semitones", "speed", "move"];
/// Without it, Excel reads UTF-8 as a legacy code page and garbles accents.
const BYTE_ORDER_MARK: &str = "\u{feff}";

pub struct Csv<W: Write> {
    writer: csv::Writer<W>,
    lists: Lists,
}

impl<W: Write> Csv<W> {
    pub fn new(mut writer: W, lists: Lists) -> io::Result<Self> {
        writer.write_all(BYTE_ORDER_MARK.as_bytes())?;
        let writer =
            csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(writer);
        let mut output = Self { writer, lists };
        output.row(
            COLUMNS.map(str::to_owned),
            "timeline".to_owned(),
            LATER_COLUMNS.map(str::to_owned),
            "chords".to_owned(),
            ["tags", "tags_note"].map(str::to_owned),
            LAST_COLUMNS
                .iter()
                .chain(FIT_COLUMNS.iter().filter(|_| lists.fit))
                .map(|&name| name.to_owned()),
        )?;
        Ok(output)
    }

    fn row(
        &mut self,
        cells: [String; COLUMNS.len()],
        timeline: String,
        later: [String; LATER_COLUMNS.len()],
        chords: String,
        tags: [String; 2],
        last: impl Iterator<Item = String>,
    ) -> io::Result<()> {
        let cells = cells.into_iter().chain(self.lists.timeline.then_some(timeline)).chain(later);
        let cells = cells.chain(self.lists.chords.then_some(chords));
        let cells = cells.chain(tags.into_iter().filter(|_| self.lists.tags)).chain(last);
        self.writer.write_record(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })?;
        self.writer.flush()
    }
}

impl<W: Write> Output for Csv<W> {
    fn write(&mut self, record: &Record<'_>) -> io::Result<()> {
        let (reading, Labels { status, key, camelot, root }) = (record.reading(), record.labels());
        let cells = [
            Some(as_text(&record.path.to_string_lossy())),
            Some(status.to_owned()),
            key,
            camelot,
            root,
            reading.and_then(Reading::confidence).map(chance),
            reading.and_then(|reading| reading.tuning_cents).map(|cents| format!("{cents:.1}")),
            record.error().as_deref().map(as_text),
            record.warning(),
        ];
        let changes = record.changes().into_iter().map(|(at_s, verdict)| {
            let Labels { status, key, root, .. } = verdict.labels();
            format!("{} {}", Clock(at_s), key.or(root).unwrap_or(status.to_owned()))
        });
        let later = [
            record.scale(),
            reading.and_then(Reading::notes_confidence).map(chance),
            record.doubtful.map(|doubtful| doubtful.to_string()),
            record.tempo().map(|tempo| tempo.bpm.to_string()),
            record.tempo().map(|tempo| chance(tempo.confidence)),
            record.only_chord().map(|chord| chord.label()),
        ];
        let timeline = changes.collect::<Vec<_>>().join(" | ");
        let chords = record.chord_changes().into_iter();
        let chords =
            chords.map(|(at_s, chord)| format!("{:.1} {}", Clock(at_s), chord_label(chord)));
        let tags = record.tags.as_ref().map(|tags| [tags.status.to_owned(), as_text(&tags.note)]);
        let fit = self.lists.fit.then(|| fit_cells(record));
        self.row(
            cells.map(Option::unwrap_or_default),
            timeline,
            later.map(Option::unwrap_or_default),
            chords.collect::<Vec<_>>().join(" | "),
            tags.unwrap_or_default(),
            last_cells(record)
                .into_iter()
                .chain(fit.into_iter().flatten())
                .map(Option::unwrap_or_default),
        )
    }
}

fn last_cells(record: &Record<'_>) -> [Option<String>; LAST_COLUMNS.len()] {
    let alternatives = record.alternatives().map(|(key, score)| format!("{key} {}", chance(score)));
    let label = record.label_fields();
    [
        record.duration_s().map(|seconds| seconds.to_string()),
        Some(alternatives.collect::<Vec<_>>().join(" | ")),
        label.label_key,
        label.label_root,
        label.label_bpm.map(|bpm| bpm.to_string()),
        label.label_check.map(str::to_owned),
    ]
}

fn fit_cells(record: &Record<'_>) -> [Option<String>; FIT_COLUMNS.len()] {
    let fit = record.fit_fields();
    [
        fit.transpose_semitones.map(|semitones| semitones.to_string()),
        fit.speed.map(|speed| format!("{speed:.4}")),
        fit.r#move.as_deref().map(as_text),
    ]
}

fn chance(chance: f32) -> String {
    format!("{chance:.3}")
}

/// An apostrophe keeps a spreadsheet from running the cell as a formula.
fn as_text(text: &str) -> String {
    let text = printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
