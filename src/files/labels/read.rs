//! Gathers a label. Tags come first, then the sampler's chunks or the MIDI, then the name.

use std::path::Path;

use super::label::{MakerLabel, Origin};
use super::name::{self, Sound};
use super::sampler::{self, SamplerChunks};
use super::text::{key_in_tag, tempo_in_tag};
use crate::analysis::{Reading, Verdict};
use crate::files::bytes::Bytes;
use crate::files::metadata::{self, BPM, Fields, KEY, OTHER_BPM, OTHER_KEY};
use crate::files::midi::score::Score;
use crate::files::midi::tempo_map::Pace;
use crate::files::sniff::{Format, sniff};

/// A chord or a stab has died away by then.
const LONGEST_STAB_S: f64 = 4.0;

/// `heard` only tells what a bare letter or number in the name can mean.
pub fn read(
    bytes: &mut Bytes,
    path: Option<&Path>,
    score: Option<&Score>,
    heard: &Reading,
    duration_s: f64,
) -> MakerLabel {
    let (mut fields, mut chunks) = (Fields::default(), SamplerChunks::default());
    if let Ok((format, start)) = sniff(bytes, 0, true) {
        fields = metadata::read(bytes, format, start);
        if matches!(format, Format::Wav | Format::Wave64) {
            chunks = sampler::read(bytes, start, duration_s).unwrap_or_default();
        }
    }
    let is_one_note = match heard.verdict {
        Verdict::Note(_) => true,
        Verdict::Key(_) => heard.tempo.is_none() && duration_s < LONGEST_STAB_S,
        _ => false,
    };
    let name = path.and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    let sound = Sound { is_one_note, may_loop: !chunks.is_one_shot, duration_s };
    let (named_key, named_bpm) = name::read(&name, sound);

    let tagged_key = [KEY, OTHER_KEY].into_iter().find_map(|name| key_in_tag(fields.get(name)?));
    let tagged_bpm = [BPM, OTHER_BPM].into_iter().find_map(|name| tempo_in_tag(fields.get(name)?));
    let midi_bpm = match score.map(|score| score.pace) {
        Some(Pace::Written { bpm }) => Some(bpm),
        _ => None,
    };
    let named_key = named_key.map(|verdict| Origin::Name.claims(verdict));
    let keys = [
        tagged_key.map(|key| Origin::Tag.claims(Verdict::Key(key))),
        // A whole key says more than a chunk's root, or a signature that may be its relative's.
        named_key.filter(|named| named.value.key().is_some()),
        score.and_then(|score| score.key).map(|key| Origin::Midi.claims(Verdict::Key(key))),
        chunks.root.map(|root| Origin::Chunk.claims(Verdict::Note(root))),
        named_key,
    ];
    let tempos = [
        (Origin::Tag, tagged_bpm),
        (Origin::Chunk, chunks.bpm),
        (Origin::Midi, midi_bpm),
        (Origin::Name, named_bpm),
    ];
    MakerLabel {
        key: keys.into_iter().flatten().next(),
        bpm: tempos.into_iter().find_map(|(origin, bpm)| Some(origin.claims(bpm?))),
    }
}
