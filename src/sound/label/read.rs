//! Gathers a label. Tags come first, then the sampler's chunks or the MIDI, then the name.

use std::path::Path;

use super::maker_label::{MakerLabel, Origin};
use super::name::{self, Contents};
use crate::analysis::Verdict;
use crate::files::FileAnalysis;

/// A chord or a stab has died away by then.
const LONGEST_STAB_S: f64 = 4.0;

/// What was heard only tells what a bare letter or number in the name can mean.
pub fn read_label(path: Option<&Path>, analysis: &FileAnalysis) -> MakerLabel {
    let &FileAnalysis { reading, duration_s, embedded, .. } = analysis;
    let is_one_note = match reading.verdict {
        Verdict::Note(_) => true,
        Verdict::Key(_) => reading.tempo.is_none() && duration_s < LONGEST_STAB_S,
        _ => false,
    };
    let name = path.and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    let contents = Contents { is_one_note, may_loop: !embedded.chunks.is_one_shot, duration_s };
    let (named_key, named_bpm) = name::read(&name, contents);
    let keys = [
        (Origin::Tag, embedded.tag_key.map(Verdict::Key)),
        // A whole key says more than a chunk's root, or a signature that may be its relative's.
        (Origin::Name, named_key.filter(|named| named.key().is_some())),
        (Origin::Midi, embedded.midi_key.map(Verdict::Key)),
        (Origin::Chunk, embedded.chunks.root.map(Verdict::Note)),
        (Origin::Name, named_key),
    ];
    let tempos = [
        (Origin::Tag, embedded.tag_bpm),
        (Origin::Chunk, embedded.chunks.bpm),
        (Origin::Midi, embedded.midi_bpm),
        (Origin::Name, named_bpm),
    ];
    MakerLabel {
        key: keys.into_iter().find_map(|(origin, key)| Some(origin.claims(key?))),
        bpm: tempos.into_iter().find_map(|(origin, bpm)| Some(origin.claims(bpm?))),
        names_drums: reading.verdict == Verdict::NoKey && name::names_drums(&name),
    }
}
