//! The kernel for a layer that goes round the circle of twelve pitch classes.
//!
//! Row `r` of its output reads all twelve rows from `r` on. That is a circular correlation, which
//! after a Fourier transform over the rows is 7 complex products in place of 144 real ones.

use std::array;
use std::f32::consts::TAU;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use crate::analysis::signal::vectors::{LANES, Lanes};

const ROWS: usize = 12;
const FREQUENCIES: usize = ROWS / 2 + 1;

pub struct Ring<const IN: usize, const OUT: usize> {
    /// The cosine and the sine of each frequency, in turn, at each row.
    waves: [[f32; ROWS]; 2 * FREQUENCIES],
    /// The same, by row.
    waves_back: [[f32; 2 * FREQUENCIES]; ROWS],
    /// The real and imaginary part for each frequency, vector of outputs, and input.
    weights: Vec<[[Lanes; 2]; IN]>,
    bias: [f32; OUT],
    floor: f32,
}

impl<const IN: usize, const OUT: usize> Ring<IN, OUT> {
    /// Takes a matrix of twelve rows' inputs by outputs, and then the bias. It ends in a ReLU.
    pub fn read(values: &mut impl Iterator<Item = f32>) -> Self {
        let matrix: Vec<f32> = values.take(ROWS * IN * OUT).collect();
        let waves: [[f32; ROWS]; 2 * FREQUENCIES] = array::from_fn(|wave| {
            let angles = array::from_fn(|row| TAU * (wave / 2 * row % ROWS) as f32 / ROWS as f32);
            angles.map(if wave % 2 == 0 { f32::cos } else { f32::sin })
        });
        let part = |wave: usize, input: usize, output: usize| {
            // All frequencies but the first and the last also stand for their mirrors.
            let count = if (1..FREQUENCIES - 1).contains(&(wave / 2)) { 2.0 } else { 1.0 };
            let term = |row: usize| waves[wave][row] * matrix[(row * IN + input) * OUT + output];
            count / ROWS as f32 * (0..ROWS).map(term).sum::<f32>()
        };
        let block = |index: usize| {
            let (frequency, first) = (index / (OUT / LANES), index % (OUT / LANES) * LANES);
            let lanes = |wave, input| Lanes(array::from_fn(|lane| part(wave, input, first + lane)));
            array::from_fn(|input| [0, 1].map(|half| lanes(2 * frequency + half, input)))
        };
        Self {
            waves,
            waves_back: array::from_fn(|row| waves.map(|wave| wave[row])),
            weights: (0..FREQUENCIES * OUT / LANES).map(block).collect(),
            bias: array::from_fn(|_| values.next().unwrap_or(0.0)),
            floor: 0.0,
        }
    }

    pub fn without_relu(self) -> Self {
        Self { floor: f32::NEG_INFINITY, ..self }
    }

    pub fn apply(&self, simd: Level, input: &[[f32; IN]; ROWS]) -> [[f32; OUT]; ROWS] {
        dispatch!(simd, simd => self.correlate(simd, input))
    }

    #[inline(always)]
    fn correlate<S: Simd>(&self, simd: S, input: &[[f32; IN]; ROWS]) -> [[f32; OUT]; ROWS] {
        let spectrum = combine(simd, &self.waves, input);
        let mut products = [[0.0; OUT]; 2 * FREQUENCIES];
        for (index, weights) in self.weights.iter().enumerate() {
            let (wave, first) = (index / (OUT / LANES) * 2, index % (OUT / LANES) * LANES);
            // Two sets of four sums, so that none waits for the last.
            let mut sums = [[f32x8::splat(simd, 0.0); 4]; 2];
            for (pair, weights) in weights.as_chunks::<2>().0.iter().enumerate() {
                for (odd, (sums, weights)) in sums.iter_mut().zip(weights).enumerate() {
                    for (term, sum) in sums.iter_mut().enumerate() {
                        let value = f32x8::splat(simd, spectrum[wave + term / 2][2 * pair + odd]);
                        *sum = value.mul_add(weights[term % 2].load(simd), *sum);
                    }
                }
            }
            let [[a, b, c, d], [e, f, g, h]] = sums;
            ((a + e) + (d + h)).store_slice(&mut products[wave][first..][..LANES]);
            ((c + g) - (b + f)).store_slice(&mut products[wave + 1][first..][..LANES]);
        }
        let mut output = combine(simd, &self.waves_back, &products);
        for row in &mut output {
            for (value, bias) in row.iter_mut().zip(&self.bias) {
                *value = (*value + bias).max(self.floor);
            }
        }
        output
    }
}

/// The product of two matrices.
#[inline(always)]
fn combine<S: Simd, const FROM: usize, const TO: usize, const CHANNELS: usize>(
    simd: S,
    shares: &[[f32; FROM]; TO],
    rows: &[[f32; CHANNELS]; FROM],
) -> [[f32; CHANNELS]; TO] {
    const { assert!(CHANNELS >= LANES && CHANNELS.is_multiple_of(2)) };
    let mut output = [[0.0; CHANNELS]; TO];
    for vector in 0..CHANNELS.div_ceil(LANES) {
        // The last vector may overlap the one before.
        let first = (vector * LANES).min(CHANNELS - LANES);
        for (output, shares) in output.iter_mut().zip(shares) {
            let mut sum = f32x8::splat(simd, 0.0);
            for (row, &share) in rows.iter().zip(shares) {
                sum = f32x8::from_slice(simd, &row[first..][..LANES]).mul_add(share, sum);
            }
            sum.store_slice(&mut output[first..][..LANES]);
        }
    }
    output
}

#[test]
fn the_best_and_the_portable_kernel_match_a_plain_circular_correlation() {
    const IN: usize = 10;
    const OUT: usize = 16;
    let mut rng = fastrand::Rng::with_seed(12);
    let values: Vec<_> = (0..(ROWS * IN + 1) * OUT).map(|_| rng.f32() - 0.5).collect();
    let input: [[f32; IN]; ROWS] = array::from_fn(|_| array::from_fn(|_| rng.f32()));
    let ring = Ring::<IN, OUT>::read(&mut values.iter().copied());
    for simd in [Level::new(), Level::baseline()] {
        for (index, actual) in ring.apply(simd, &input).as_flattened().iter().enumerate() {
            let (row, channel) = (index / OUT, index % OUT);
            let term = |k: usize| input[(row + k / IN) % ROWS][k % IN] * values[k * OUT + channel];
            let expected =
                values[ROWS * IN * OUT + channel] + (0..ROWS * IN).map(term).sum::<f32>();
            assert!((actual - expected.max(0.0)).abs() < 1e-4, "{actual} {expected}");
        }
    }
}
