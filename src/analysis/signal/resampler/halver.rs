//! Halves the rate with a half-band filter: every second weight is zero, and the rest come in pairs.

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::filter::low_pass;
use crate::analysis::signal::input::{CHUNK_SAMPLES, Stereo};
use crate::analysis::signal::vectors::{LANES, vector_at};

/// This many samples give a vector of output.
const GROUP: usize = 2 * LANES;
/// How many even samples, and odd ones, are kept from one call to the next.
const KEPT: usize = 16;

#[derive(Clone)]
pub struct Halver<const PAIRS: usize> {
    simd: Level,
    /// From the outermost pair inwards.
    weights: [f32; PAIRS],
    centre: f32,
    sides: Box<[Side; 2]>,
    waiting: usize,
}

#[derive(Clone)]
#[repr(C, align(64))]
struct Side {
    evens: [f32; KEPT + CHUNK_SAMPLES / 2],
    odds: [f32; KEPT + CHUNK_SAMPLES / 2],
    output: [f32; CHUNK_SAMPLES / 2],
    unfinished: [f32; GROUP],
}

impl<const PAIRS: usize> Halver<PAIRS> {
    pub fn new() -> Self {
        const { assert!(2 * PAIRS <= KEPT && CHUNK_SAMPLES.is_multiple_of(GROUP)) };
        let filter = low_pass(4 * PAIRS, 2.0, 0.0);
        let side = Side { evens: [0.0; _], odds: [0.0; _], output: [0.0; _], unfinished: [0.0; _] };
        Self {
            simd: Level::new(),
            weights: std::array::from_fn(|pair| filter[2 * pair]),
            centre: filter[2 * PAIRS - 1],
            sides: Box::new([side.clone(), side]),
            waiting: 0,
        }
    }

    pub fn restart(&mut self) {
        self.waiting = 0;
        for side in self.sides.iter_mut() {
            side.evens[..KEPT].fill(0.0);
            side.odds[..KEPT].fill(0.0);
        }
    }

    /// Takes up to [`CHUNK_SAMPLES`].
    pub fn process(&mut self, audio: Stereo<'_>) -> Stereo<'_> {
        let (total, [left, right]) = (self.waiting + audio.len(), &mut *self.sides);
        let count = total / GROUP * LANES;
        dispatch!(self.simd, simd => for (side, samples) in [(&mut *left, audio.left), (&mut *right, audio.right)] {
            side.split(simd, self.waiting, samples);
            side.filter(simd, count, self.weights, self.centre);
        });
        self.waiting = total % GROUP;
        Stereo { left: &left.output[..count], right: &right.output[..count] }
    }
}

impl Side {
    #[inline(always)]
    fn split<S: Simd>(&mut self, simd: S, waiting: usize, mut samples: &[f32]) {
        let mut first = KEPT;
        if waiting > 0 {
            let (now, later) = samples.split_at(samples.len().min(GROUP - waiting));
            self.unfinished[waiting..][..now.len()].copy_from_slice(now);
            deinterleave(
                simd,
                &[self.unfinished],
                &mut self.evens[first..],
                &mut self.odds[first..],
            );
            (first, samples) = (first + LANES, later);
        }
        let (groups, rest) = samples.as_chunks();
        deinterleave(simd, groups, &mut self.evens[first..], &mut self.odds[first..]);
        if !rest.is_empty() {
            self.unfinished[..rest.len()].copy_from_slice(rest);
        }
    }

    #[inline(always)]
    fn filter<S: Simd, const PAIRS: usize>(
        &mut self,
        simd: S,
        count: usize,
        weights: [f32; PAIRS],
        centre: f32,
    ) {
        for index in 0..count.min(CHUNK_SAMPLES / 2) / LANES {
            let (evens, odds) = (&self.evens[index * LANES..], &self.odds[index * LANES..]);
            let mut sum = vector_at(simd, odds, KEPT - PAIRS) * centre;
            for (pair, weight) in weights.into_iter().enumerate() {
                let older = vector_at(simd, evens, KEPT + 1 + pair - 2 * PAIRS);
                sum = (older + vector_at(simd, evens, KEPT - pair)).mul_add(weight, sum);
            }
            sum.store_slice(&mut self.output[index * LANES..][..LANES]);
        }
        self.evens.copy_within(count..count + KEPT, 0);
        self.odds.copy_within(count..count + KEPT, 0);
    }
}

#[inline(always)]
fn deinterleave<S: Simd>(simd: S, groups: &[[f32; GROUP]], evens: &mut [f32], odds: &mut [f32]) {
    let outputs = evens.chunks_exact_mut(LANES).zip(odds.chunks_exact_mut(LANES));
    for (group, (evens, odds)) in groups.iter().zip(outputs) {
        let halves: (f32x8<S>, _) =
            vector_at(simd, group, 0).deinterleave(vector_at(simd, group, LANES));
        halves.0.store_slice(evens);
        halves.1.store_slice(odds);
    }
}
