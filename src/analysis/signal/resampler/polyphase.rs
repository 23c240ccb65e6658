//! The last step from any rate but twice the wanted one: a filter for each phase of the output.

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::filter::low_pass;
use crate::analysis::signal::input::{CHUNK_SAMPLES, Stereo};
use crate::analysis::signal::vectors::{LANES, Lanes, totals, vector_at};

/// Output times are rounded to this grid, which leaves errors 50 dB down at 4 kHz.
const PHASES_PER_S: f64 = 3e6;
const FRACTION_BITS: u32 = 32;
/// Outputs are made this many at a time, to share the summing of their lanes.
const GROUP: usize = 4;

#[derive(Clone)]
pub struct Polyphase {
    simd: Level,
    taps: usize,
    phases: u32,
    filters: Vec<Lanes>,
    /// In input samples, as is `position`, with [`FRACTION_BITS`] after the point.
    step: u64,
    position: u64,
    left: Vec<f32>,
    right: Vec<f32>,
    output: [Vec<f32>; 2],
}

impl Polyphase {
    /// The filter is `span` output samples long.
    pub fn new(rate_hz: f64, wanted_hz: f64, span: usize) -> Self {
        let ratio = rate_hz / wanted_hz;
        let stretch = ratio.max(1.0);
        let taps = ((span as f64 * stretch).ceil() as usize).next_multiple_of(LANES);
        let phases = if ratio.fract() == 0.0 { 1 } else { (PHASES_PER_S / rate_hz).ceil() as u32 };
        let filters = (0..phases)
            .flat_map(|phase| {
                Lanes::pack(&low_pass(taps, stretch, f64::from(phase) / f64::from(phases)))
            })
            .collect();
        let room = taps + 2 * CHUNK_SAMPLES;
        let mut polyphase = Self {
            simd: Level::new(),
            taps,
            phases,
            filters,
            step: (ratio * (1u64 << FRACTION_BITS) as f64).round() as u64,
            position: 0,
            left: Vec::with_capacity(room),
            right: Vec::with_capacity(room),
            output: [(); 2]
                .map(|()| vec![0.0; (CHUNK_SAMPLES as f64 / ratio) as usize + 2 * GROUP]),
        };
        polyphase.restart();
        polyphase
    }

    pub fn restart(&mut self) {
        self.position = 0;
        for side in [&mut self.left, &mut self.right] {
            side.clear();
            side.resize(self.taps - 1, 0.0);
        }
    }

    /// Takes up to [`CHUNK_SAMPLES`].
    pub fn process(&mut self, audio: Stereo<'_>) -> Stereo<'_> {
        let used = self.position >> FRACTION_BITS;
        if used >= CHUNK_SAMPLES as u64 {
            self.left.drain(..used as usize);
            self.right.drain(..used as usize);
            self.position -= used << FRACTION_BITS;
        }
        self.left.extend_from_slice(audio.left);
        self.right.extend_from_slice(audio.right);
        // With the length known, the filter for 48 kHz unrolls.
        let count = match self.taps {
            32 => dispatch!(self.simd, simd => self.filter(simd, 32)),
            taps => dispatch!(self.simd, simd => self.filter(simd, taps)),
        };
        Stereo { left: &self.output[0][..count], right: &self.output[1][..count] }
    }

    #[inline(always)]
    fn filter<S: Simd>(&mut self, simd: S, taps: usize) -> usize {
        let (left, right) = (&self.left[..], &self.right[..self.left.len()]);
        let end = ((left.len() + 1).saturating_sub(taps) as u64) << FRACTION_BITS;
        let count = end.saturating_sub(self.position).div_ceil(self.step) as usize;
        let (vectors, [to_left, to_right]) = (taps / LANES, &mut self.output);
        let (filters, step, phases) = (&self.filters[..], self.step, self.phases);
        // The last output is made again to fill its group.
        let (mut time, last) =
            (self.position, self.position + count.saturating_sub(1) as u64 * step);
        let outputs = to_left.chunks_exact_mut(GROUP).zip(to_right.chunks_exact_mut(GROUP));
        for (to_left, to_right) in outputs.take(count.div_ceil(GROUP)) {
            let mut sums = [[f32x8::splat(simd, 0.0); 2]; GROUP];
            for sums in &mut sums {
                let first = (time >> FRACTION_BITS) as usize;
                let phase =
                    ((u64::from(time as u32) * u64::from(phases)) >> FRACTION_BITS) as usize;
                let sides = [&left[first..first + taps], &right[first..first + taps]];
                let filter = &filters[phase * vectors..(phase + 1) * vectors];
                for (index, weights) in filter.iter().enumerate() {
                    for (sum, side) in sums.iter_mut().zip(sides) {
                        *sum =
                            vector_at(simd, side, index * LANES).mul_add(weights.load(simd), *sum);
                    }
                }
                time = last.min(time + step);
            }
            let [[a, b], [c, d], [e, f], [g, h]] = sums;
            totals(simd, [a, c, e, g]).store_slice(to_left);
            totals(simd, [b, d, f, h]).store_slice(to_right);
        }
        self.position += count as u64 * self.step;
        count
    }
}
