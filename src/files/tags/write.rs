//! Makes the copy, and checks it.

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use super::draft::{Draft, Field, Kept};
use super::formats::{flac, iff, mp4, mpeg, ogg};
use super::refusal::Refusal;
use super::replace::Original;
use super::request::{Change, Request};
use crate::files::bytes::{Bytes, WINDOW_BYTES};
use crate::files::decoding::Decoding;
use crate::files::error::Error;
use crate::files::sniff::{Format, sniff};

/// Writes the tags of the file at `path`, or of the file that it links to.
///
/// Whatever happens, the file is either as it was, or the same but for those tags.
pub fn write_tags(path: &Path, request: &Request) -> Result<Vec<Change>, Refusal> {
    Error::catch_panic(|| {
        let original = Original::open(path)?;
        let mut bytes = Bytes::new(original.reader()?)?;
        let (format, before) = draft(&mut bytes, Vec::new())?;
        let changes = request.decide(format, &before);
        let values = request.values(&changes);
        if values.is_empty() {
            return Ok(changes);
        }
        original.check_replaceable()?;
        let (_, planned) = draft(&mut bytes, values)?;
        let copy = if request.dry_run { original.begin_trial()? } else { original.begin_copy()? };
        write_edited(&mut bytes, &planned, &copy.file)?;
        check_tags(&mut bytes, &before, &planned, &copy.file)?;
        if decoded(original.reader()?)? != decoded(copy.file.try_clone()?)? {
            return Err(Refusal::Risk("its audio would not be the same"));
        }
        drop(bytes);
        if request.dry_run { original.end_trial(copy) } else { original.replace_with(copy) }?;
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
        Format::Midi => return Err(Refusal::Format("MIDI")),
        Format::Wave64 => return Err(Refusal::Format("Wave64")),
        Format::WavPack => return Err(Refusal::Format("WavPack")),
    };
    let mut draft = Draft::new(values);
    pass(bytes, start, &mut draft)?;
    draft.edits.sort_by_key(|(old, _)| (old.start, old.end));
    Ok((format, draft))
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
        Some((_, ours)) => {
            let found = after.found(field);
            found.is_empty() == ours.is_empty() && found.iter().all(|text| text == ours)
        }
        None => after.found(field) == before.found(field),
    };
    let mut copied = fingerprints(&mut copy, &after)?.into_iter();
    let has_all =
        fingerprints(bytes, before)?.iter().all(|part| copied.any(|other| other == *part));
    let is_sound = has_all && Field::ALL.into_iter().all(is_right);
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
