//! The chunks that loop editors and samplers put in WAV, AIFF and CAF.

use super::caf;
use super::values::LABELLED_BPM;
use crate::files::bytes::{Bytes, big, little};
use crate::files::error::Error;
use crate::files::framing::chunks::Style;
use crate::files::framing::iff;
use crate::files::sniff::Format;
use crate::theory::{Mode, PitchClass};

/// In `acid`'s flags.
pub const IS_ONE_SHOT: u64 = 1;
pub const HAS_ROOT: u64 = 2;
/// All that is read lies within this much of a chunk.
const READ_BYTES: u64 = 24;
/// The MIDI note that editors write when nobody has chosen one.
const DEFAULT_ROOT: f64 = 60.0;
/// `basc`'s scales. The others are "neither" and "both".
const MINOR: u64 = 1;
const MAJOR: u64 = 2;
/// Of the `uuid` chunk in which an Apple Loop lists its names and texts.
const APPLE_LOOP: u128 = 0x29819273_b5bf_4aef_b78d_62d1ef90bb2c;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct SamplerChunks {
    pub root: Option<PitchClass>,
    pub mode: Option<Mode>,
    pub bpm: Option<f32>,
    pub is_one_shot: bool,
    /// Logic asks for an Apple Loop's key and beats, where other editors write what they have.
    pub is_apple_loop: bool,
}

pub fn read(
    bytes: &mut Bytes,
    format: Format,
    start: u64,
    duration_s: f64,
) -> Result<SamplerChunks, Error> {
    let chunks = match format {
        Format::Aiff | Format::Wav | Format::Wave64 => iff::chunks(bytes, start)?,
        Format::Caf => Style::Caf.chain(bytes, start + 8)?.0,
        _ => Vec::new(),
    };
    let mut found = SamplerChunks::default();
    for chunk in chunks {
        let body = bytes.at(chunk.start, chunk.length.min(READ_BYTES) as usize)?;
        // One that is too short costs only itself.
        let _: Result<(), Error> = match &chunk.id {
            b"acid" => found.read_acid(body, duration_s),
            b"basc" => found.read_basc(body, duration_s),
            b"uuid" if body.starts_with(&APPLE_LOOP.to_be_bytes()) => {
                let list = bytes.copy_tag(chunk.start + 16..chunk.start + chunk.length);
                list.map(|list| found.read_apple_list(&list, duration_s))
            }
            id => base_note(format, id, body).map(|note| found.root = found.root.or(chosen(note))),
        };
    }
    Ok(found)
}

/// A sampler's MIDI note, with its fraction. Zero for any other chunk.
fn base_note(format: Format, id: &[u8; 4], body: &[u8]) -> Result<f64, Error> {
    Ok(match (id, format) {
        (b"smpl", _) => little(body, 12..16)? as f64 + little(body, 16..20)? as f64 / 32f64.exp2(),
        (b"inst", Format::Caf) => f32::from_bits(big(body, 0..4)? as u32).into(),
        // Its fine tuning is within half a semitone, and so names no other note.
        (b"inst" | b"INST", _) => big(body, 0..1)? as f64,
        _ => 0.0,
    })
}

fn chosen(note: f64) -> Option<PitchClass> {
    let is_chosen = note != DEFAULT_ROOT && (1.0..128.0).contains(&note);
    is_chosen.then(|| PitchClass::new(note.round() as i32))
}

fn tempo(bpm: f32) -> Option<f32> {
    LABELLED_BPM.contains(&bpm).then(|| (100.0 * bpm).round() / 100.0)
}

fn tempo_of_beats(beats: u64, duration_s: f64) -> Option<f32> {
    tempo((60.0 * beats as f64 / duration_s) as f32)
}

impl SamplerChunks {
    fn read_acid(&mut self, body: &[u8], duration_s: f64) -> Result<(), Error> {
        let (flags, root) = (little(body, 0..4)?, little(body, 4..6)?);
        let (beats, stated) = (little(body, 12..16)?, f32::from_bits(little(body, 20..24)? as u32));
        self.root = chosen(root as f64).filter(|_| flags & HAS_ROOT != 0).or(self.root);
        self.is_one_shot = flags & IS_ONE_SHOT != 0;
        self.bpm =
            tempo(stated).or(tempo_of_beats(beats, duration_s)).filter(|_| !self.is_one_shot);
        Ok(())
    }

    /// libsndfile and JUCE disagree on its flag for a one-shot, but that also has no beats.
    fn read_basc(&mut self, body: &[u8], duration_s: f64) -> Result<(), Error> {
        let (beats, root) = (big(body, 4..8)?, big(body, 8..10)?);
        let mode = match big(body, 10..12)? {
            MINOR => Some(Mode::Minor),
            MAJOR => Some(Mode::Major),
            _ => None,
        };
        let root = (1..128).contains(&root).then(|| PitchClass::new(root as i32));
        self.set_apple_loop(root, mode, beats, duration_s);
        Ok(())
    }

    fn read_apple_list(&mut self, list: &[u8], duration_s: f64) {
        let text = |wanted| caf::pairs(list).find(|pair| pair.0 == wanted).map(|pair| pair.1);
        let root = text("key signature").and_then(|root| root.parse().ok());
        let mode = match text("key type").as_deref() {
            Some("minor") => Some(Mode::Minor),
            Some("major") => Some(Mode::Major),
            _ => None,
        };
        let beats = text("beat count").and_then(|beats| beats.parse().ok());
        self.set_apple_loop(root, mode, beats.unwrap_or(0), duration_s);
    }

    fn set_apple_loop(
        &mut self,
        root: Option<PitchClass>,
        mode: Option<Mode>,
        beats: u64,
        duration_s: f64,
    ) {
        let (mode, bpm) = (root.and(mode), tempo_of_beats(beats, duration_s));
        let root = root.or(self.root);
        *self = Self { root, mode, bpm, is_one_shot: beats == 0, is_apple_loop: true };
    }
}
