//! The network: one part for each frame, and a head for the mean over frames.

use std::array;

use fearless_simd::{Level, dispatch};

use super::channels::{self, PADDED_BANDS};
use super::front_end::Frame;
use super::weights::{
    INPUTS, NOTES, OUTPUTS, PARTIALS, REACH_SEMITONES, SUMMARY, WEIGHTS, WIDTH, Weights,
};
use crate::theory::{Key, PitchClass};

const SEMITONES: usize = 84;
/// Of the folded channels, eight feed a short memory (an arpeggio) and eight a long one (the chord
/// before). Each keeps this much of itself from frame to frame.
const SHORT_RETENTION: f32 = 0.6;
const LONG_RETENTION: f32 = 0.85;

/// A row of channels for each pitch class.
pub type Classes<const CHANNELS: usize, T = f32> = [[T; CHANNELS]; 12];

/// Moves each row up by `semitones`.
pub fn transpose<T>(rows: &mut [T; 12], semitones: i32) {
    rows.rotate_right(PitchClass::new(semitones).index());
}

/// The rows twice over, so that twelve in a row can be read from any pitch class on.
fn twice<const CHANNELS: usize>(rows: &Classes<CHANNELS>) -> [[f32; CHANNELS]; 24] {
    array::from_fn(|row| rows[row % 12])
}

#[derive(Clone, Default)]
pub struct FrameOutput {
    pub folded: Classes<WIDTH>,
    pub chords: Classes<WIDTH>,
    pub chroma: [f32; 12],
    pub loudness: f32,
    pub attention: f32,
}

#[derive(Clone)]
pub struct FrameNetwork {
    simd: Level,
    weights: &'static Weights,
    input: Box<[[f32; INPUTS]; PADDED_BANDS]>,
    partials: Vec<[f32; PARTIALS]>,
    notes: Vec<[f32; NOTES]>,
    short_memory: Classes<8>,
    long_memory: Classes<8>,
    output: Box<FrameOutput>,
}

impl FrameNetwork {
    pub fn new() -> Self {
        Self {
            simd: Level::new(),
            weights: &WEIGHTS,
            input: Box::new([[0.0; INPUTS]; PADDED_BANDS]),
            partials: vec![[0.0; PARTIALS]; SEMITONES + 2 * REACH_SEMITONES],
            notes: vec![[0.0; NOTES]; SEMITONES],
            short_memory: Classes::default(),
            long_memory: Classes::default(),
            output: Box::default(),
        }
    }

    pub fn clear(&mut self) {
        self.input.fill([0.0; INPUTS]);
        (self.short_memory, self.long_memory) = Default::default();
    }

    /// The first half of a frame's work: from bands to pitch classes.
    pub fn begin(&mut self, frame: &Frame) {
        let (simd, weights) = (self.simd, self.weights);
        transpose(&mut self.short_memory, frame.renamed_semitones);
        transpose(&mut self.long_memory, frame.renamed_semitones);
        dispatch!(simd, _ => channels::write(frame, &mut self.input));
        let partials = &mut self.partials[REACH_SEMITONES..][..SEMITONES];
        weights.semitones.apply(simd, self.input.as_flattened(), partials);
        weights.harmonics.apply(simd, self.partials.as_flattened(), &mut self.notes);
        weights.fold.apply(simd, self.notes.as_flattened(), &mut self.output.folded);
        self.output.chroma = channels::chroma(frame);
        self.output.loudness = frame.loudness;
    }

    /// The second half: from pitch classes to chords in their context.
    pub fn finish(&mut self) -> &FrameOutput {
        let mut context = self.output.folded;
        let memories = self.short_memory.iter_mut().zip(&mut self.long_memory);
        for (row, (short, long)) in context.iter_mut().zip(memories) {
            for i in 0..8 {
                short[i] = remember(short[i], row[16 + i], SHORT_RETENTION);
                row[16 + i] = short[i];
                let now = std::mem::replace(&mut row[24 + i], long[i]);
                long[i] = remember(long[i], now, LONG_RETENTION);
            }
        }
        let mut chords = Classes::default();
        self.weights.chords.apply(self.simd, twice(&context).as_flattened(), &mut chords);
        self.weights.mix.apply(self.simd, chords.as_flattened(), &mut self.output.chords);

        let (weights, bias) = &self.weights.attention;
        let total = |channel: usize| self.output.chords.iter().map(|row| row[channel]).sum::<f32>();
        let logit = bias + (0..WIDTH).map(|c| weights[c] * total(c)).sum::<f32>() / 12.0;
        self.output.attention = 0.05 + 1.0 / (1.0 + (-logit.max(-30.0)).exp());
        &self.output
    }
}

fn remember(memory: f32, now: f32, retention: f32) -> f32 {
    // Cut to zero long before it could become denormal.
    let memory = if memory < 1e-12 { 0.0 } else { memory };
    retention * memory + (1.0 - retention) * now
}

pub struct Logits {
    pub keys: [f32; Key::COUNT],
    pub roots: [f32; 12],
    /// Music in a key, a single note, and neither.
    pub sorts: [f32; 3],
}

#[derive(Clone)]
pub struct Head {
    simd: Level,
    weights: &'static Weights,
}

impl Head {
    pub fn new() -> Self {
        Self { simd: Level::new(), weights: &WEIGHTS }
    }

    pub fn run(&self, summary: &Classes<SUMMARY>) -> Logits {
        let (mut hidden, mut refined) = (Classes::default(), Classes::default());
        let mut outputs = Classes::<OUTPUTS>::default();
        self.weights.hidden.apply(self.simd, twice(summary).as_flattened(), &mut hidden);
        self.weights.refine.apply(self.simd, hidden.as_flattened(), &mut refined);
        self.weights.outputs.apply(self.simd, twice(&refined).as_flattened(), &mut outputs);
        Logits {
            keys: array::from_fn(|key| outputs[key % 12][key / 12]),
            roots: outputs.map(|row| row[2]),
            sorts: array::from_fn(|sort| {
                outputs.iter().map(|row| row[3 + sort]).sum::<f32>() / 12.0
            }),
        }
    }
}
