//! The kernel for a layer that goes round the circle of twelve pitch classes.
//!
//! Row `r` of its output reads all twelve rows from `r` on. That is a circular correlation, which
//! after a Fourier transform over the rows is 6 products of pairs in place of 144 of single values.

use std::array;
use std::f32::consts::TAU;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use crate::analysis::signal::vectors::{LANES, Lanes, vector_at};

const ROWS: usize = 12;
const HALF: usize = ROWS / 2;
/// The waves come in pairs of a cosine and a sine, but frequencies 0 and 6 have no sine, and make
/// the first pair. Half a turn on, the even ones are the same, and the odd ones upside down.
const FREQUENCIES: [usize; ROWS] = [0, 6, 2, 2, 4, 4, 1, 1, 3, 3, 5, 5];

type Matrix = [[f32; HALF]; HALF];

pub struct Ring<const IN: usize, const OUT: usize> {
    /// The even waves and the odd, each at the first six rows.
    waves: [Matrix; 2],
    /// The same, by row.
    waves_back: [Matrix; 2],
    /// Both parts for each pair of waves, vector of outputs, and input.
    weights: Vec<[[Lanes; 2]; IN]>,
    bias: [f32; OUT],
    floor: f32,
}

fn wave_at(wave: usize, row: usize) -> f32 {
    let angle = TAU * (FREQUENCIES[wave] * row % ROWS) as f32 / ROWS as f32;
    if wave > 1 && wave % 2 == 1 { angle.sin() } else { angle.cos() }
}

impl<const IN: usize, const OUT: usize> Ring<IN, OUT> {
    /// Takes a matrix of twelve rows' inputs by outputs, and then the bias. It ends in a ReLU.
    pub fn read(values: &mut impl Iterator<Item = f32>) -> Self {
        let matrix: Vec<f32> = values.take(ROWS * IN * OUT).collect();
        let waves: [[f32; ROWS]; ROWS] =
            array::from_fn(|wave| array::from_fn(|row| wave_at(wave, row)));
        let part = |wave: usize, input: usize, output: usize| {
            // The other frequencies also stand for their mirrors.
            let count = if wave < 2 { 1.0 } else { 2.0 };
            let term = |row: usize| waves[wave][row] * matrix[(row * IN + input) * OUT + output];
            count / ROWS as f32 * (0..ROWS).map(term).sum::<f32>()
        };
        let block = |index: usize| {
            let (pair, first) = (index / (OUT / LANES), index % (OUT / LANES) * LANES);
            let lanes = |wave, input| Lanes(array::from_fn(|lane| part(wave, input, first + lane)));
            array::from_fn(|input| [0, 1].map(|half| lanes(2 * pair + half, input)))
        };
        let halves: [Matrix; 2] = [0, HALF]
            .map(|first| array::from_fn(|wave| array::from_fn(|row| waves[first + wave][row])));
        Self {
            waves: halves,
            waves_back: halves.map(|half| array::from_fn(|row| half.map(|wave| wave[row]))),
            weights: (0..HALF * OUT / LANES).map(block).collect(),
            bias: super::take(values),
            floor: 0.0,
        }
    }

    pub fn without_relu(self) -> Self {
        Self { floor: f32::NEG_INFINITY, ..self }
    }

    pub fn apply(&self, simd: Level, input: &[[f32; IN]; ROWS]) -> [[f32; OUT]; ROWS] {
        dispatch!(simd, simd => self.to_rows(simd, &self.multiply(simd, &self.to_waves(simd, input))))
    }

    #[inline(always)]
    fn to_waves<S: Simd>(&self, simd: S, rows: &[[f32; IN]; ROWS]) -> [[f32; IN]; ROWS] {
        const { assert!(IN >= LANES && IN.is_multiple_of(2)) };
        let mut spectrum = [[0.0; IN]; ROWS];
        for vector in 0..IN.div_ceil(LANES) {
            // The last vector may overlap the one before.
            let first = (vector * LANES).min(IN - LANES);
            let mut halves = [[f32x8::splat(simd, 0.0); HALF]; 2];
            for row in 0..HALF {
                let near = vector_at(simd, &rows[row], first);
                let far = vector_at(simd, &rows[HALF + row], first);
                (halves[0][row], halves[1][row]) = (near + far, near - far);
            }
            for (wave, shares) in self.waves.as_flattened().iter().enumerate() {
                dot(shares, &halves[wave / HALF])
                    .store_slice(&mut spectrum[wave][first..][..LANES]);
            }
        }
        spectrum
    }

    #[inline(always)]
    fn multiply<S: Simd>(&self, simd: S, spectrum: &[[f32; IN]; ROWS]) -> [[f32; OUT]; ROWS] {
        let mut products = [[0.0; OUT]; ROWS];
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
            let (a, b, c, d) = (a + e, b + f, c + g, d + h);
            let (one, other) = if wave == 0 { (a, d) } else { (a + d, c - b) };
            one.store_slice(&mut products[wave][first..][..LANES]);
            other.store_slice(&mut products[wave + 1][first..][..LANES]);
        }
        products
    }

    #[inline(always)]
    fn to_rows<S: Simd>(&self, simd: S, spectrum: &[[f32; OUT]; ROWS]) -> [[f32; OUT]; ROWS] {
        let mut rows = [[0.0; OUT]; ROWS];
        for first in (0..OUT).step_by(LANES) {
            let mut halves = [[f32x8::splat(simd, 0.0); HALF]; 2];
            for (vector, wave) in halves.as_flattened_mut().iter_mut().zip(spectrum) {
                *vector = vector_at(simd, wave, first);
            }
            for row in 0..HALF {
                let even =
                    dot(&self.waves_back[0][row], &halves[0]) + vector_at(simd, &self.bias, first);
                let odd = dot(&self.waves_back[1][row], &halves[1]);
                (even + odd).max(self.floor).store_slice(&mut rows[row][first..][..LANES]);
                (even - odd).max(self.floor).store_slice(&mut rows[HALF + row][first..][..LANES]);
            }
        }
        rows
    }
}

#[inline(always)]
fn dot<S: Simd>(shares: &[f32; HALF], vectors: &[f32x8<S>; HALF]) -> f32x8<S> {
    let mut sum = vectors[0] * shares[0];
    for (vector, &share) in vectors.iter().zip(shares).skip(1) {
        sum = vector.mul_add(share, sum);
    }
    sum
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
