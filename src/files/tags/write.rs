//! Decides what to write, and checks the copy.

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use super::draft::{Draft, Field, Kept};
use super::formats::{flac, iff, mp4, mpeg, ogg};
use super::refusal::Refusal;
use super::replace::Original;
use crate::files::bytes::{Bytes, WINDOW_BYTES};
use crate::files::decoding::Decoding;
use crate::files::error::Error;
use crate::files::sniff::{Format, sniff};
use crate::theory::{Key, Mode, Notation};

/// What to write.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// None leaves the file's key as it is.
    pub key: Option<Key>,
    /// Names are written as `F#m` and `Bb`.
    pub notation: Notation,
    /// ID3 and MP4 have room for whole numbers alone.
    pub bpm: Option<f32>,
    /// Whether to replace what is there.
    pub overwrite: bool,
    /// Whether only to find out what would be written.
    pub dry_run: bool,
}

/// What became of one tag, or would.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// Which tag.
    pub field: Field,
    /// Our value, as it is written.
    pub ours: String,
    /// What the file had. It is the user's text, and may hold anything.
    pub found: Option<String>,
    /// What was done about it.
    pub action: Action,
}

/// What is done about one tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Ours is written.
    Write,
    /// The file's stays, and means the same as ours.
    Agree,
    /// The file's stays, and differs from ours.
    Differ,
}

/// Writes the tags of the file at `path`, or of the file that it links to.
///
/// Whatever happens, the file is either as it was, or the same but for those tags.
pub fn write_tags(path: &Path, request: &Request) -> Result<Vec<Change>, Refusal> {
    Error::catch_panic(|| {
        let original = Original::open(path)?;
        let mut bytes = Bytes::new(original.reader()?)?;
        let (format, before) = draft(&mut bytes, Vec::new())?;
        let changes = decide(request, format, &before);
        let written = changes.iter().filter(|change| change.action == Action::Write);
        let values: Vec<_> = written.map(|change| (change.field, change.ours.clone())).collect();
        if values.is_empty() {
            return Ok(changes);
        }
        original.check_replaceable()?;
        let (_, planned) = draft(&mut bytes, values)?;
        if !request.dry_run {
            let copy = original.begin_copy()?;
            write_edited(&mut bytes, &planned, &copy.file)?;
            check_tags(&mut bytes, &before, &planned, &copy.file)?;
            if decoded(original.reader()?)? != decoded(copy.file.try_clone()?)? {
                return Err(Refusal::Risk("its audio would not be the same"));
            }
            drop(bytes);
            original.replace_with(copy)?;
        }
        Ok(changes)
    })
}

fn draft(bytes: &mut Bytes, values: Vec<(Field, String)>) -> Result<(Format, Draft), Refusal> {
    let (format, start) = sniff(bytes, 0, true)?;
    let pass = match format {
        Format::Aiff | Format::Wav => iff::draft,
        Format::Flac => flac::draft,
        Format::Mp4 => mp4::draft,
        Format::Mpeg => mpeg::draft,
        Format::Ogg => ogg::draft,
        Format::Au => return Err(Refusal::Format("AU")),
        Format::Caf => return Err(Refusal::Format("CAF")),
        Format::Matroska => return Err(Refusal::Format("Matroska or WebM")),
        Format::Wave64 => return Err(Refusal::Format("Wave64")),
        Format::WavPack => return Err(Refusal::Format("WavPack")),
    };
    let mut draft = Draft::new(values);
    pass(bytes, start, &mut draft)?;
    draft.edits.sort_by_key(|(old, _)| (old.start, old.end));
    Ok((format, draft))
}

fn decide(request: &Request, format: Format, before: &Draft) -> Vec<Change> {
    let change = |field, ours: String, agrees: &dyn Fn(&str) -> bool| {
        let found = before.found(field);
        let differing = found.iter().find(|text| !agrees(text));
        let is_rewritten = request.overwrite && found.iter().any(|text| *text != ours);
        let action = match differing {
            _ if found.is_empty() || is_rewritten => Action::Write,
            Some(_) => Action::Differ,
            None => Action::Agree,
        };
        let found = differing.or(found.first()).map(|text| (*text).to_owned());
        Change { field, ours, found, action }
    };
    let key = request.key.map(|key| {
        let ours = match (request.notation, key.mode) {
            (Notation::Names, Mode::Major) => key.to_string().replace(" major", ""),
            (Notation::Names, Mode::Minor) => key.to_string().replace(" minor", "m"),
            (notation, _) => notation.write(key),
        };
        // Some programs write two names, as in "8A - Am" or "8A/Am".
        let agrees = |text: &str| {
            text.split(" - ").flat_map(|text| text.split('/')).all(|name| name.parse() == Ok(key))
        };
        change(Field::Key, ours, &agrees)
    });
    let bpm = request.bpm.map(|bpm| {
        let has_fractions = matches!(format, Format::Flac | Format::Ogg);
        let ours = if has_fractions { bpm } else { bpm.round() };
        let agrees = |text: &str| {
            text.replace(',', ".").parse().is_ok_and(|found: f32| (found - bpm).abs() <= 0.5)
        };
        change(Field::Bpm, ours.to_string(), &agrees)
    });
    key.into_iter().chain(bpm).collect()
}

fn for_each_window(
    bytes: &mut Bytes,
    range: Range<u64>,
    mut take: impl FnMut(&[u8]) -> std::io::Result<()>,
) -> Result<(), Refusal> {
    for start in range.clone().step_by(WINDOW_BYTES) {
        take(bytes.at(start, (range.end - start).min(WINDOW_BYTES as u64) as usize)?)?;
    }
    Ok(())
}

fn write_edited(bytes: &mut Bytes, planned: &Draft, copy: &File) -> Result<(), Refusal> {
    let (mut copy, mut next) = (BufWriter::new(copy), 0);
    let end = (bytes.length()..bytes.length(), Vec::new());
    for (old, new) in planned.edits.iter().chain([&end]) {
        for_each_window(bytes, next..old.start, |window| copy.write_all(window))?;
        copy.write_all(new)?;
        next = old.end;
    }
    Ok(copy.flush()?)
}

/// Reads the copy as if it were any file: it must have our values, and all else in its old order.
fn check_tags(
    bytes: &mut Bytes,
    before: &Draft,
    planned: &Draft,
    copy: &File,
) -> Result<(), Refusal> {
    let mut copy = Bytes::new(copy.try_clone()?)?;
    let (_, after) = draft(&mut copy, Vec::new())?;
    let is_right = |field| match planned.values.iter().find(|value| value.0 == field) {
        Some((_, ours)) => after.found(field).iter().map(|text| text == ours).min() == Some(true),
        None => after.found(field) == before.found(field),
    };
    let mut copied = fingerprints(&mut copy, &after)?.into_iter();
    let has_all =
        fingerprints(bytes, before)?.iter().all(|part| copied.any(|other| other == *part));
    let is_sound = has_all && is_right(Field::Key) && is_right(Field::Bpm);
    is_sound.then_some(()).ok_or(Refusal::Risk("its other tags would not be the same"))
}

fn fingerprints(bytes: &mut Bytes, draft: &Draft) -> Result<Vec<u64>, Refusal> {
    let fingerprint = |part: &Kept| {
        let mut hasher = DefaultHasher::new();
        match part {
            &Kept::Fingerprint(known) => return Ok(known),
            Kept::InFile(range) => for_each_window(bytes, range.clone(), |window| {
                hasher.write(window);
                Ok(())
            })?,
        }
        Ok(hasher.finish())
    };
    draft.kept.iter().map(fingerprint).collect()
}

/// A fingerprint of every sample.
fn decoded(file: File) -> Result<u64, Refusal> {
    let (mut file, mut hasher) = (Decoding::new(file, true, None)?, DefaultHasher::new());
    let mut bytes = Vec::new();
    while let Some(block) = file.next_block()? {
        hasher.write_u64(block.rate_hz.to_bits());
        for channel in &block.channels {
            bytes.clear();
            bytes.extend(channel.iter().flat_map(|sample| sample.to_ne_bytes()));
            hasher.write(&bytes);
        }
    }
    match file.warning {
        None => Ok(hasher.finish()),
        Some(_) => Err(Refusal::Risk("its audio is damaged or cut short")),
    }
}

#[test]
fn a_copy_that_loses_a_byte_of_anything_or_lacks_our_value_is_refused() {
    let mp3 = include_bytes!("../../../tests/fixtures/audio/variable.mp3");
    let mut bytes = Bytes::new(std::io::Cursor::new(mp3)).unwrap();
    let mut passes = |spoil: fn(&mut Draft)| {
        let (_, before) = draft(&mut bytes, Vec::new()).unwrap();
        let (_, mut planned) = draft(&mut bytes, vec![(Field::Key, "Am".into())]).unwrap();
        spoil(&mut planned);
        let copy = tempfile::tempfile().unwrap();
        write_edited(&mut bytes, &planned, &copy).unwrap();
        check_tags(&mut bytes, &before, &planned, &copy).is_ok()
    };
    assert!(passes(|_| ()));
    assert!(!passes(|planned| planned.edits.clear()));
    assert!(!passes(|planned| planned.edits[0].1[3] = 3), "the version of ID3");
    assert!(!passes(|planned| planned.edits.push((3000..3001, Vec::new()))));
}
