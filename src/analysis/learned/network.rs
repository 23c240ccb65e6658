//! The part of the network that reads each frame.

use std::array;

use bytemuck::Zeroable;
use fearless_simd::{Level, dispatch};

use super::channels::{self, PADDED_BANDS};
use super::chord_chances::{self, Chances};
use super::classes::{Classes, in_any_key, joined, remember, transpose};
use super::front_end::{BandFrame, ENVELOPE};
use super::key_branch::KeyBranch;
use super::spectrum::{LOWEST_PITCH, SEMITONES};
use super::weights::{
    INPUTS, LONG_RETENTION, NOTES, OCTAVES, PARTIALS, POOLED, QUALITIES, REACH_SEMITONES, SENSES,
    SHORT_RETENTION, WEIGHTS, WIDTH, Weights,
};
use crate::analysis::neural::dense::sigmoid;

/// One frame of a tom is like one of a bass, so whether there is a pitch is judged over time too.
const SENSE_RETENTIONS: [f32; 2] = [0.6, 0.88];
/// Not quite zero, so that drums alone still have a mean.
const LEAST_GATE: f32 = 1e-4;
/// The chords' chances are pooled at this many times their size.
const CHORD_GAIN: f32 = 4.0;

#[derive(Clone, Zeroable)]
pub struct FrameOutput {
    pub pooled: Classes<POOLED>,
    pub opening: Classes<8>,
    pub for_key: Classes<WIDTH>,
    pub lowest_pitch: u8,
    pub tuning_semitones: f32,
    /// What sort of sound it is, in any key.
    pub texture: [f32; SENSES],
    pub chroma: [f32; 12],
    pub chords: Chances,
    pub centre_s: f64,
    pub loudness: f32,
    /// 1 for sound with a pitch, and next to nothing for drums, noise and hum.
    pub gate: f32,
    /// How much it says about the key.
    pub attention: f32,
}

#[derive(Clone)]
pub struct FrameNetwork {
    simd: Level,
    weights: &'static Weights,
    input: Box<[[f32; INPUTS]; PADDED_BANDS]>,
    partials: Vec<[f32; PARTIALS]>,
    notes: Vec<[f32; NOTES]>,
    folded: Classes<WIDTH>,
    envelope: [f32; ENVELOPE],
    depth: f32,
    short_memory: Classes<8>,
    long_memory: Classes<8>,
    sense_memories: [[f32; SENSES]; 2],
    key: KeyBranch,
    output: Box<FrameOutput>,
}

impl FrameNetwork {
    pub fn new() -> Self {
        Self {
            simd: Level::new(),
            weights: &WEIGHTS,
            input: Box::new([[0.0; INPUTS]; PADDED_BANDS]),
            partials: vec![[0.0; PARTIALS]; SEMITONES + 2 * REACH_SEMITONES],
            notes: vec![[0.0; NOTES]; 12 * OCTAVES],
            folded: Classes::default(),
            envelope: Default::default(),
            depth: 0.0,
            short_memory: Classes::default(),
            long_memory: Classes::default(),
            sense_memories: Default::default(),
            key: KeyBranch::new(),
            output: Box::new(FrameOutput::zeroed()),
        }
    }

    pub fn clear(&mut self) {
        self.input.fill([0.0; INPUTS]);
        (self.short_memory, self.long_memory, self.sense_memories) = Default::default();
        self.key = KeyBranch::new();
    }

    /// The first half of a frame's work: from bands to pitch classes.
    pub fn begin(&mut self, frame: &BandFrame) {
        let (simd, weights) = (self.simd, self.weights);
        transpose(&mut self.short_memory, frame.renamed_semitones);
        transpose(&mut self.long_memory, frame.renamed_semitones);
        dispatch!(simd, simd => {
            channels::write(simd, frame, &mut self.input);
            self.output.lowest_pitch = channels::lowest_pitch(frame);
        });
        let partials = &mut self.partials[REACH_SEMITONES..][..SEMITONES];
        weights.semitones.apply(simd, self.input.as_flattened(), partials);
        weights.harmonics.apply(simd, self.partials.as_flattened(), &mut self.notes[..SEMITONES]);
        weights.fold.apply(simd, self.notes.as_flattened(), &mut self.folded);
        transpose(&mut self.folded, LOWEST_PITCH as i32);
        self.key.begin(simd, self.notes.as_flattened(), frame.renamed_semitones);
        let loudest = frame.envelope.into_iter().fold(f32::MIN_POSITIVE, f32::max);
        self.envelope = frame.envelope.map(|level| (level / loudest).sqrt());
        self.output.tuning_semitones = frame.tuning_semitones;
        (self.output.chroma, self.output.centre_s) = (channels::chroma(frame), frame.centre_s);
        (self.output.loudness, self.depth) = (frame.loudness.weight(), frame.loudness.depth());
    }

    /// The second half: from pitch classes to chords in their context.
    #[inline(always)]
    pub fn finish(&mut self) -> &FrameOutput {
        let (simd, weights, context) = (self.simd, self.weights, self.context());
        let (unmixed, mut harmony) = (weights.harmony.apply(simd, &context), Classes::default());
        weights.mix.apply(simd, unmixed.as_flattened(), &mut harmony);
        let chords = weights.chords.apply(simd, &harmony);

        self.output.texture = self.texture(&harmony);
        let [pitched, attention, no_chord] = weights.judge.apply(&[&self.output.texture]);
        self.output.gate = (2.0 * sigmoid(pitched) - 0.6).clamp(LEAST_GATE, 1.0);
        self.output.attention = 0.05 + sigmoid(attention);

        let logits = array::from_fn(|class| joined([&chords[class][..QUALITIES]]));
        self.output.chords = chord_chances::chances(&logits, no_chord);
        for (class, harmony) in harmony.iter().enumerate() {
            let sounding = [sigmoid(chords[class][QUALITIES])];
            let chords: [f32; QUALITIES] =
                array::from_fn(|i| CHORD_GAIN * self.output.chords[class * QUALITIES + i]);
            let (notes, opening) = self.folded[class][..16].split_at(8);
            self.output.pooled[class] = joined([harmony, notes, &chords, &sounding]);
            self.output.opening[class].copy_from_slice(opening);
        }
        self.output.for_key = self.key.finish(simd, &harmony);
        &self.output
    }

    /// The folded channels, with the last sixteen replaced by their memories.
    #[inline(always)]
    fn context(&mut self) -> Classes<WIDTH> {
        array::from_fn(|class| {
            let (row, long) = (&self.folded[class], self.long_memory[class]);
            remember(&mut self.short_memory[class], &row[16..24], SHORT_RETENTION);
            remember(&mut self.long_memory[class], &row[24..], LONG_RETENTION);
            joined([&row[..16], &self.short_memory[class], &long])
        })
    }

    #[inline(always)]
    fn texture(&mut self, harmony: &Classes<WIDTH>) -> [f32; SENSES] {
        let [mean, largest] = in_any_key(harmony);
        let mut registers = [[0.0; NOTES]; OCTAVES];
        for (register, octave) in registers.iter_mut().zip(self.notes.chunks_exact(12)) {
            for note in octave {
                register.iter_mut().zip(note).for_each(|(mean, x)| *mean += x * (1.0 / 12.0));
            }
        }
        let parts = [&mean, &largest, registers.as_flattened(), &self.envelope, &[self.depth]];
        let senses = self.weights.senses.apply_with_relu(&parts);
        for (memory, retention) in self.sense_memories.iter_mut().zip(SENSE_RETENTIONS) {
            remember(memory, &senses, retention);
        }
        self.weights.texture.apply_with_relu(&[&senses, self.sense_memories.as_flattened()])
    }
}
