//! What the vector kernels share. They are inlined into `dispatch!`, which picks the instructions.

use fearless_simd::{f32x4, f32x8, prelude::*};

pub const LANES: usize = 8;

/// One vector, aligned so that loading it never crosses a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Lanes(pub [f32; LANES]);

impl Lanes {
    /// Pads the last vector with zeros.
    pub fn pack(values: &[f32]) -> Vec<Self> {
        let pack = |chunk: &[f32]| Self(std::array::from_fn(|i| chunk.get(i).map_or(0.0, |&x| x)));
        values.chunks(LANES).map(pack).collect()
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x8<S> {
        f32x8::from_slice(simd, &self.0)
    }
}

/// The vector that begins at `first`.
#[inline(always)]
pub fn vector_at<S: Simd>(simd: S, values: &[f32], first: usize) -> f32x8<S> {
    f32x8::from_slice(simd, &values[first..first + LANES])
}

/// The sum of each vector, for far less than four separate sums cost.
#[inline(always)]
pub fn totals<S: Simd>(simd: S, [a, b, c, d]: [f32x8<S>; 4]) -> f32x4<S> {
    #[inline(always)]
    fn halved<S: Simd>(simd: S, vector: f32x8<S>) -> f32x4<S> {
        let (low, high) = simd.split_f32x8(vector);
        low + high
    }
    pair_sums(
        pair_sums(halved(simd, a), halved(simd, b)),
        pair_sums(halved(simd, c), halved(simd, d)),
    )
}

/// The sum of each two neighbours.
#[inline(always)]
pub fn pair_sums<S: Simd>(first: f32x4<S>, second: f32x4<S>) -> f32x4<S> {
    first.unzip_low(second) + first.unzip_high(second)
}
