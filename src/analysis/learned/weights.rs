//! The trained layers, read once and shared by all instances. training/model.py is their twin.

use std::sync::LazyLock;

use super::layer::Layer;

/// Little-endian `f32`, layer after layer in the order of [`Weights`].
const BYTES: &[u8] = include_bytes!("weights.bin");

pub const INPUTS: usize = 4;
pub const PARTIALS: usize = 8;
pub const NOTES: usize = 16;
pub const WIDTH: usize = 32;
/// The running means, the opening, and how brief the sound is.
pub const SUMMARY: usize = WIDTH + 8 + 8 + 1;
pub const OUTPUTS: usize = 8;

/// In semitones from a note: the notes whose harmonic it may be, its neighbours, its harmonics.
const HARMONICS: [isize; 12] = [-28, -24, -19, -12, -1, 0, 1, 7, 12, 19, 24, 28];
pub const REACH_SEMITONES: usize = 28;

pub struct Weights {
    /// Nine bands to a semitone.
    pub semitones: Layer<{ 3 * INPUTS }, { 9 * INPUTS }, PARTIALS>,
    pub harmonics: Layer<PARTIALS, PARTIALS, NOTES>,
    /// Seven octaves to a pitch class.
    pub fold: Layer<NOTES, NOTES, WIDTH>,
    /// This and the other layers that read twelve rows go round the circle of pitch classes.
    pub chords: Layer<WIDTH, { 12 * WIDTH }, WIDTH>,
    pub mix: Layer<WIDTH, WIDTH, WIDTH>,
    /// A frame's say in the mean: a weight for each channel, and a bias.
    pub attention: ([f32; WIDTH], f32),
    pub hidden: Layer<SUMMARY, { 12 * SUMMARY }, WIDTH>,
    pub refine: Layer<WIDTH, WIDTH, WIDTH>,
    pub outputs: Layer<WIDTH, { 12 * WIDTH }, OUTPUTS>,
}

pub static WEIGHTS: LazyLock<Weights> = LazyLock::new(|| {
    let values = &mut BYTES.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));
    let harmonics = HARMONICS.map(|step| REACH_SEMITONES.saturating_add_signed(step) * PARTIALS);
    let octaves: [usize; 7] = std::array::from_fn(|octave| octave * 12 * NOTES);
    Weights {
        semitones: Layer::read(values, &[0]),
        harmonics: Layer::read(values, &harmonics),
        fold: Layer::read(values, &octaves),
        chords: Layer::read(values, &[0]),
        mix: Layer::read(values, &[0]),
        attention: (
            [(); WIDTH].map(|()| values.next().unwrap_or(0.0)),
            values.next().unwrap_or(0.0),
        ),
        hidden: Layer::read(values, &[0]),
        refine: Layer::read(values, &[0]),
        outputs: Layer::read(values, &[0]).without_relu(),
    }
});
