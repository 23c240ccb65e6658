//! A polyphase windowed-sinc resampler from any rate to [`RATE_HZ`].
//!
//! Below 4 kHz, where the network looks, it is flat within 0.1 dB and aliases stay 50 dB down.

use std::f64::consts::PI;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};
use rustfft::num_complex::Complex32;

use super::input::{CHUNK_SAMPLES, Stereo};
use super::neural::layer::{LANES, Lanes};

pub const RATE_HZ: f64 = 11_025.0;
/// The filter's length in output samples. It is short because only 0 to 4 kHz has to be clean.
const SPAN: f64 = 14.0;
const KAISER_BETA: f64 = 5.2;
/// Output times are rounded to this grid, which leaves errors 50 dB down at 4 kHz.
const PHASES_PER_S: f64 = 3e6;
const FRACTION_BITS: u32 = 32;

#[derive(Clone)]
pub struct Resampler {
    simd: Level,
    taps: usize,
    phases: u64,
    filters: Vec<Lanes>,
    /// In input samples, as is `position`, with [`FRACTION_BITS`] after the point.
    step: u64,
    position: u64,
    left: Vec<f32>,
    right: Vec<f32>,
    output: Vec<Complex32>,
}

impl Resampler {
    pub fn new(rate_hz: f64) -> Self {
        let ratio = rate_hz / RATE_HZ;
        let stretch = ratio.max(1.0);
        let taps = ((SPAN * stretch).ceil() as usize).next_multiple_of(LANES);
        let phases = if ratio.fract() == 0.0 { 1 } else { (PHASES_PER_S / rate_hz).ceil() as u64 };
        let filters = (0..phases)
            .flat_map(|phase| Lanes::pack(&low_pass(taps, stretch, phase as f64 / phases as f64)))
            .collect();
        let mut resampler = Self {
            simd: Level::new(),
            taps,
            phases,
            filters,
            step: (ratio * (1u64 << FRACTION_BITS) as f64).round() as u64,
            position: 0,
            left: Vec::with_capacity(taps + 2 * CHUNK_SAMPLES),
            right: Vec::with_capacity(taps + 2 * CHUNK_SAMPLES),
            output: vec![Complex32::ZERO; (CHUNK_SAMPLES as f64 / ratio) as usize + 2],
        };
        resampler.restart();
        resampler
    }

    pub fn restart(&mut self) {
        self.position = 0;
        for side in [&mut self.left, &mut self.right] {
            side.clear();
            side.resize(self.taps - 1, 0.0);
        }
    }

    /// Takes up to [`CHUNK_SAMPLES`], and returns left as the real part and right as the imaginary.
    pub fn process(&mut self, audio: Stereo<'_>) -> &[Complex32] {
        if self.left.len() > self.taps + CHUNK_SAMPLES {
            let used = self.position >> FRACTION_BITS;
            self.left.drain(..used as usize);
            self.right.drain(..used as usize);
            self.position -= used << FRACTION_BITS;
        }
        self.left.extend_from_slice(audio.left);
        self.right.extend_from_slice(audio.right);
        // With the length known, the two commonest filters unroll.
        let count = match self.taps {
            56 => dispatch!(self.simd, simd => self.filter(simd, 56)),
            64 => dispatch!(self.simd, simd => self.filter(simd, 64)),
            taps => dispatch!(self.simd, simd => self.filter(simd, taps)),
        };
        &self.output[..count]
    }

    #[inline(always)]
    fn filter<S: Simd>(&mut self, simd: S, taps: usize) -> usize {
        let (vectors, mut position, mut count) = (taps / LANES, self.position, 0);
        let (left, right) = (&self.left[..], &self.right[..self.left.len()]);
        for output in &mut self.output {
            let start = (position >> FRACTION_BITS) as usize;
            if start + taps > left.len() {
                break;
            }
            let phase = ((u64::from(position as u32) * self.phases) >> FRACTION_BITS) as usize;
            let filter = &self.filters[phase * vectors..][..vectors];
            let sides = [&left[start..start + taps], &right[start..start + taps]];
            let mut sums = [f32x8::splat(simd, 0.0); 2];
            for (index, weights) in filter.iter().enumerate() {
                let weights = weights.load(simd);
                for (sum, side) in sums.iter_mut().zip(sides) {
                    let samples = f32x8::from_slice(simd, &side[index * LANES..][..LANES]);
                    *sum = samples.mul_add(weights, *sum);
                }
            }
            *output = Complex32::new(sums[0].reduce_sum(), sums[1].reduce_sum());
            position += self.step;
            count += 1;
        }
        self.position = position;
        count
    }
}

/// A filter of unit gain that cuts at `1 / stretch` of the input's Nyquist frequency.
fn low_pass(taps: usize, stretch: f64, delay_samples: f64) -> Vec<f32> {
    let half = taps as f64 / 2.0;
    let weights: Vec<f64> = (0..taps)
        .map(|tap| {
            let time = tap as f64 - (half - 1.0) - delay_samples;
            let angle = PI * time / stretch;
            let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
            sinc * bessel_i0(KAISER_BETA * (1.0 - (time / half).powi(2)).max(0.0).sqrt())
        })
        .collect();
    let gain: f64 = weights.iter().sum();
    weights.iter().map(|weight| (weight / gain) as f32).collect()
}

fn bessel_i0(x: f64) -> f64 {
    (1..=14).rev().fold(1.0, |sum, k| 1.0 + sum * x * x / f64::from(4 * k * k))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The gain of a tone, and the level in dB of everything else below 4 kHz.
    fn measure(rate_hz: f64, tone_hz: f64) -> (f64, f64) {
        let tone = |n| (2.0 * PI * tone_hz * f64::from(n) / rate_hz).sin() as f32;
        let input: Vec<f32> = (0..(1.1 * rate_hz) as u32).map(tone).collect();
        let (mut resampler, mut output) = (Resampler::new(rate_hz), Vec::new());
        for chunk in input.chunks(CHUNK_SAMPLES) {
            output.extend(resampler.process(Stereo { left: chunk, right: chunk }));
        }
        // One second, so that each bin is one hertz.
        let second: &mut [Complex32] = &mut output[100..][..RATE_HZ as usize];
        rustfft::FftPlanner::new().plan_fft_forward(second.len()).process(second);
        let power = |hz: usize| f64::from(second[hz].norm_sqr()) * 2.0 / (RATE_HZ * RATE_HZ);
        let rest: f64 = (0..4000).filter(|&hz| hz != tone_hz as usize).map(power).sum();
        (power(tone_hz.min(5000.0) as usize).sqrt(), 10.0 * rest.log10())
    }

    #[test]
    fn the_band_is_flat_and_aliases_stay_50_db_down() {
        for rate_hz in [22_050.0, 44_100.0, 47_999.5, 48_000.0, 96_000.0, 384_000.0] {
            for tone_hz in [55.0, 1000.0, 3950.0] {
                let (gain, rest_db) = measure(rate_hz, tone_hz);
                assert!((gain - 1.0).abs() < 0.0115, "{rate_hz} {tone_hz}: {gain}");
                assert!(rest_db < -50.0, "{rate_hz} {tone_hz}: {rest_db}");
            }
            for tone_hz in [7030.0, 8000.0, 10_900.0] {
                let (_, rest_db) = measure(rate_hz, tone_hz);
                assert!(rest_db < -50.0, "{rate_hz} {tone_hz}: {rest_db}");
            }
        }
    }
}
