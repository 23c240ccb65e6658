//! The kernel for a large layer that reads a few rows for each that it writes.

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use crate::analysis::signal::vectors::{LANES, Lanes};

/// Six rows of two vectors fill twelve of AVX2's sixteen registers.
pub const ROWS_AT_ONCE: usize = 6;

/// A convolution over rows of channels.
///
/// Output row `r` has `OUT` channels. It reads `RUN` values from `input[r * STRIDE + tap]` on, for
/// each of the taps.
pub struct Layer<const STRIDE: usize, const RUN: usize, const OUT: usize> {
    taps: Vec<usize>,
    /// In blocks of one or two vectors of output channels, each in the order that it is read.
    weights: Vec<Lanes>,
    bias: Vec<Lanes>,
    floor: f32,
}

impl<const STRIDE: usize, const RUN: usize, const OUT: usize> Layer<STRIDE, RUN, OUT> {
    const BLOCK: usize = if OUT.is_multiple_of(2 * LANES) { 2 * LANES } else { LANES };

    /// Takes a matrix of inputs by outputs from `values`, and then the bias. It ends in a ReLU.
    pub fn read(values: &mut impl Iterator<Item = f32>, taps: &[usize]) -> Self {
        let matrix: Vec<f32> = values.take(taps.len() * RUN * OUT).collect();
        let block =
            |first| matrix.chunks(OUT).flat_map(move |row| &row[first..first + Self::BLOCK]);
        let blocks: Vec<f32> = (0..OUT).step_by(Self::BLOCK).flat_map(block).copied().collect();
        let bias: Vec<f32> = values.take(OUT).collect();
        let (weights, bias) = (Lanes::pack(&blocks), Lanes::pack(&bias));
        Self { taps: taps.to_vec(), weights, bias, floor: 0.0 }
    }

    pub fn without_relu(self) -> Self {
        Self { floor: f32::NEG_INFINITY, ..self }
    }

    /// The number of output rows is a multiple of six.
    pub fn apply(&self, simd: Level, input: &[f32], output: &mut [[f32; OUT]]) {
        if Self::BLOCK == LANES {
            dispatch!(simd, simd => self.convolve::<_, 1>(simd, input, output));
        } else {
            dispatch!(simd, simd => self.convolve::<_, 2>(simd, input, output));
        }
    }

    #[inline(always)]
    fn convolve<S: Simd, const VECTORS: usize>(
        &self,
        simd: S,
        input: &[f32],
        output: &mut [[f32; OUT]],
    ) {
        let (runs, _) = self.weights.as_chunks::<VECTORS>().0.as_chunks::<RUN>();
        for (block, runs) in runs.chunks_exact(self.taps.len()).enumerate() {
            for (group, rows) in output.as_chunks_mut::<ROWS_AT_ONCE>().0.iter_mut().enumerate() {
                let mut bias = [f32x8::splat(simd, 0.0); VECTORS];
                for (vector, bias) in bias.iter_mut().enumerate() {
                    *bias = self.bias[block * VECTORS + vector].load(simd);
                }
                let mut sums = [bias; ROWS_AT_ONCE];
                for (tap, run) in self.taps.iter().zip(runs) {
                    let start = group * ROWS_AT_ONCE * STRIDE + tap;
                    let input = &input[start..][..(ROWS_AT_ONCE - 1) * STRIDE + RUN];
                    for (index, weights) in run.iter().enumerate() {
                        for (row, sums) in sums.iter_mut().enumerate() {
                            let value = f32x8::splat(simd, input[row * STRIDE + index]);
                            for (sum, weights) in sums.iter_mut().zip(weights) {
                                *sum = value.mul_add(weights.load(simd), *sum);
                            }
                        }
                    }
                }
                for (row, sums) in rows.iter_mut().zip(sums) {
                    for (vector, sum) in sums.into_iter().enumerate() {
                        let first = (block * VECTORS + vector) * LANES;
                        sum.max(self.floor).store_slice(&mut row[first..][..LANES]);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<const OUT: usize>(simd: Level) {
        let mut rng = fastrand::Rng::with_seed(OUT as u64);
        let mut random = |count| (0..count).map(|_| rng.f32() - 0.5).collect::<Vec<_>>();
        let (taps, values, input) = ([0, 7], random(11 * OUT), random(50));
        let mut output = [[0.0; OUT]; 12];
        Layer::<3, 5, OUT>::read(&mut values.iter().copied(), &taps).apply(
            simd,
            &input,
            &mut output,
        );
        for (row, channels) in output.iter().enumerate() {
            for (channel, actual) in channels.iter().enumerate() {
                let product =
                    |k: usize| input[row * 3 + taps[k / 5] + k % 5] * values[k * OUT + channel];
                let expected = values[10 * OUT + channel] + (0..10).map(product).sum::<f32>();
                assert!((actual - expected.max(0.0)).abs() < 1e-5);
            }
        }
    }

    #[test]
    fn the_best_and_the_portable_kernel_match_a_scalar_loop() {
        for simd in [Level::new(), Level::baseline()] {
            check::<8>(simd);
            check::<32>(simd);
        }
    }
}
