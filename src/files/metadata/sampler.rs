//! The chunks that loop editors and samplers put in a WAV.

use super::values::LABELLED_BPM;
use crate::files::bytes::{Bytes, little};
use crate::files::error::Error;
use crate::files::framing::iff;
use crate::theory::PitchClass;

/// In `acid`'s flags.
const IS_ONE_SHOT: u64 = 1;
const HAS_ROOT: u64 = 2;
const ACID_BYTES: usize = 24;
/// The MIDI note that editors write when nobody has chosen one.
const DEFAULT_ROOT: u64 = 60;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct SamplerChunks {
    pub root: Option<PitchClass>,
    pub bpm: Option<f32>,
    pub is_one_shot: bool,
}

fn chosen(note: u64) -> Option<PitchClass> {
    (note != DEFAULT_ROOT && (1..128).contains(&note)).then(|| PitchClass::new(note as i32))
}

pub fn read(bytes: &mut Bytes, start: u64, duration_s: f64) -> Result<SamplerChunks, Error> {
    let mut found = SamplerChunks::default();
    for chunk in iff::chunks(bytes, start)? {
        let body = bytes.at(chunk.start, chunk.length.min(ACID_BYTES as u64) as usize)?;
        match &chunk.id {
            b"acid" if body.len() == ACID_BYTES => {
                let (flags, root) = (little(body, 0..4)?, little(body, 4..6)?);
                found.root = chosen(root).filter(|_| flags & HAS_ROOT != 0).or(found.root);
                found.is_one_shot = flags & IS_ONE_SHOT != 0;
                let stated = f32::from_bits(little(body, 20..24)? as u32);
                let by_beats = (60.0 * little(body, 12..16)? as f64 / duration_s) as f32;
                let bpm = [stated, by_beats].into_iter().find(|bpm| LABELLED_BPM.contains(bpm));
                found.bpm = bpm.filter(|_| !found.is_one_shot).map(|n| (100.0 * n).round() / 100.0);
            }
            b"smpl" => found.root = found.root.or(little(body, 12..16).ok().and_then(chosen)),
            _ => {}
        }
    }
    Ok(found)
}
