//! The trained layers, read once and shared by all instances. training/model.py is their twin.

use std::borrow::Cow;
use std::sync::{LazyLock, OnceLock};

use super::calibration::Calibration;
use super::front_end::ENVELOPE;
use crate::analysis::neural::dense::Dense;
use crate::analysis::neural::layer::Layer;
use crate::analysis::neural::ring::Ring;
use crate::analysis::neural::values;
use crate::theory::ChordQuality;

pub const INPUTS: usize = 4;
pub const PARTIALS: usize = 8;
pub const NOTES: usize = 16;
pub const WIDTH: usize = 32;
pub const HEAD: usize = 48;
pub const OCTAVES: usize = 8;
pub const QUALITIES: usize = ChordQuality::ALL.len();
pub const SENSES: usize = 32;
/// For each pitch class: its harmony, its notes, the chords on it, and whether it sounds.
pub const POOLED: usize = WIDTH + 8 + QUALITIES + 1;
/// The running means, the tuning, the opening, and how brief the sound is.
pub const SUMMARY: usize = POOLED + 1 + 8 + 1;
/// A short memory holds an arpeggio, and a long one the chord before. Each keeps this much of itself
/// from frame to frame.
pub const SHORT_RETENTION: f32 = 0.6;
pub const LONG_RETENTION: f32 = 0.85;

/// In semitones from a note: the notes whose harmonic it may be, its neighbours, its harmonics.
const HARMONICS: [isize; 12] = [-28, -24, -19, -12, -1, 0, 1, 7, 12, 19, 24, 28];
pub const REACH_SEMITONES: usize = 28;

pub struct Weights {
    /// Nine bands to a semitone.
    pub semitones: Layer<{ 3 * INPUTS }, { 9 * INPUTS }, PARTIALS>,
    pub harmonics: Layer<PARTIALS, PARTIALS, NOTES>,
    /// Eight octaves to a pitch class.
    pub fold: Layer<NOTES, NOTES, WIDTH>,
    pub harmony: Ring<WIDTH, WIDTH>,
    pub mix: Layer<WIDTH, WIDTH, WIDTH>,
    /// The chords on a pitch class, whether it is being played, and then nothing.
    pub chords: Ring<WIDTH, 16>,
    pub senses: Dense<{ 2 * WIDTH + OCTAVES * NOTES + ENVELOPE + 1 }, SENSES>,
    pub texture: Dense<{ 3 * SENSES }, SENSES>,
    /// Whether a frame has a pitch, its say in the mean, and whether it has no chord.
    pub judge: Dense<SENSES, 3>,
    pub hidden: Ring<SUMMARY, HEAD>,
    pub refine: Layer<HEAD, HEAD, HEAD>,
    pub outputs: Ring<HEAD, 24>,
    pub weigh: Dense<{ 2 * HEAD + SENSES + 2 }, WIDTH>,
    /// A key, a single note or neither; whether it is other than one chord; whether it is a song.
    pub sorts: Dense<WIDTH, 5>,
    pub key: KeyBranchWeights,
    pub calibration: Calibration,
}

pub struct KeyBranchWeights {
    pub fold: Layer<NOTES, NOTES, 8>,
    pub frame: Ring<{ 8 + 8 + WIDTH }, WIDTH>,
    pub hidden: Ring<SUMMARY, WIDTH>,
    pub refine: Layer<WIDTH, WIDTH, WIDTH>,
    pub keys: Dense<WIDTH, 2>,
}

const BUILT_IN: &[u8] = include_bytes!("weights.bin");
static IN_USE: OnceLock<Cow<[u8]>> = OnceLock::new();

/// Puts other weights in place of the built-in ones, for `cargo xtask eval` alone.
pub fn use_weights(bytes: &[u8]) -> Result<(), &'static str> {
    if bytes.len() != BUILT_IN.len() {
        return Err("they are for a network of another shape: compare with its own build");
    }
    IN_USE.set(bytes.to_vec().into()).map_err(|_| "other weights are in use already")
}

pub static WEIGHTS: LazyLock<Weights> = LazyLock::new(|| {
    let values = &mut values(IN_USE.get_or_init(|| BUILT_IN.into()));
    let harmonics = HARMONICS.map(|step| REACH_SEMITONES.saturating_add_signed(step) * PARTIALS);
    let octaves: [usize; OCTAVES] = std::array::from_fn(|octave| octave * 12 * NOTES);
    Weights {
        semitones: Layer::read(values, &[0]),
        harmonics: Layer::read(values, &harmonics),
        fold: Layer::read(values, &octaves),
        harmony: Ring::read(values),
        mix: Layer::read(values, &[0]),
        chords: Ring::read(values).without_relu(),
        senses: Dense::read(values),
        texture: Dense::read(values),
        judge: Dense::read(values),
        hidden: Ring::read(values),
        refine: Layer::read(values, &[0]),
        outputs: Ring::read(values).without_relu(),
        weigh: Dense::read(values),
        sorts: Dense::read(values),
        key: KeyBranchWeights {
            fold: Layer::read(values, &octaves),
            frame: Ring::read(values),
            hidden: Ring::read(values),
            refine: Layer::read(values, &[0]),
            keys: Dense::read(values),
        },
        calibration: Calibration::read(values),
    }
});
