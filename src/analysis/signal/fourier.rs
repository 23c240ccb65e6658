//! The Fourier transform of two real signals at once, as the real and the imaginary part of one.

use std::sync::Arc;

use fearless_simd::{f32x8, prelude::*};
use num_complex::Complex32;
use rustfft::{Fft, FftPlanner};

use super::periodic_hann;
use super::vectors::{LANES, vector_at};

#[derive(Clone)]
pub struct Transform<const N: usize> {
    plan: Arc<dyn Fft<f32>>,
    window: Arc<Aligned<[f32; N]>>,
    /// The samples, and then their bins.
    buffer: Box<Aligned<[Complex32; N]>>,
    scratch: Vec<Complex32>,
}

/// Begins a cache line, so that no vector of it straddles two.
#[derive(Clone)]
#[repr(align(64))]
struct Aligned<T>(T);

impl<const N: usize> Transform<N> {
    /// Under a Hann window, scaled so that a full-scale sine in both signals has a power of 1.
    pub fn new() -> Self {
        let (plan, hann) = (FftPlanner::new().plan_fft_forward(N), periodic_hann(N));
        Self {
            window: Arc::new(Aligned(std::array::from_fn(|n| hann[n] * 2.0 / N as f32))),
            buffer: Box::new(Aligned([Complex32::ZERO; N])),
            scratch: vec![Complex32::ZERO; plan.get_inplace_scratch_len()],
            plan,
        }
    }

    /// Returns the largest sample under the window.
    #[inline(always)]
    pub fn load<S: Simd>(&mut self, simd: S, first: &[f32], second: &[f32]) -> f32 {
        let (first, second, mut largest) = (&first[..N], &second[..N], f32x8::splat(simd, 0.0));
        let parts: &mut [f32] = bytemuck::cast_slice_mut(&mut self.buffer.0);
        for (index, parts) in parts.chunks_exact_mut(2 * LANES).enumerate() {
            let weights = vector_at(simd, &self.window.0, index * LANES);
            let real = vector_at(simd, first, index * LANES) * weights;
            let imaginary = vector_at(simd, second, index * LANES) * weights;
            let (early, late) = real.interleave(imaginary);
            early.store_slice(&mut parts[..LANES]);
            late.store_slice(&mut parts[LANES..]);
            largest = largest.max(real.abs().max(imaginary.abs()));
        }
        largest.reduce_max() * N as f32 / 2.0
    }

    pub fn run(&mut self) {
        self.plan.process_with_scratch(&mut self.buffer.0, &mut self.scratch);
    }

    /// The real and imaginary parts of the bins from `first` on, which is above zero, and then of
    /// the bins of their negative frequencies.
    #[inline(always)]
    pub fn with_mirrors<S: Simd>(&self, simd: S, first: usize) -> [f32x8<S>; 4] {
        let parts: &[f32] = bytemuck::cast_slice(&self.buffer.0);
        let (up, down) = (2 * first, 2 * (N + 1 - first - LANES));
        let bins = vector_at(simd, parts, up).deinterleave(vector_at(simd, parts, up + LANES));
        let mirrors =
            vector_at(simd, parts, down).deinterleave(vector_at(simd, parts, down + LANES));
        [bins.0, bins.1, mirrors.0.reverse(), mirrors.1.reverse()]
    }
}

#[test]
fn bins_and_their_mirrors_match_a_naive_transform() {
    use fearless_simd::{Level, dispatch};
    let (mut transform, mut rng) = (Transform::<64>::new(), fastrand::Rng::with_seed(8));
    let [first, second] = [(); 2].map(|()| [(); 64].map(|()| rng.f32() - 0.5));
    let naive = |bin: usize| {
        let turn = |n: usize| Complex32::cis(-std::f32::consts::TAU * (n * bin % 64) as f32 / 64.0);
        let weighted = periodic_hann(64).into_iter().enumerate();
        weighted
            .map(|(n, w)| Complex32::new(first[n], second[n]) * turn(n) * w / 32.0)
            .sum::<Complex32>()
    };
    for level in [Level::new(), Level::baseline()] {
        let parts = dispatch!(level, simd => {
            transform.load(simd, &first, &second);
            transform.run();
            transform.with_mirrors(simd, 9).map(|part| part.to_array())
        });
        for lane in 0..LANES {
            let [a, b, c, d] = parts.map(|part| part[lane]);
            assert!((Complex32::new(a, b) - naive(9 + lane)).norm() < 1e-5);
            assert!((Complex32::new(c, d) - naive(55 - lane)).norm() < 1e-5);
        }
    }
}
