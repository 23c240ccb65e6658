//! Turns down the few peaks that stretching raises past full scale, which a DAW would show and play as clipped.

use super::seam::peak;
use super::source::Channels;

/// The gain runs straight across each cell, and is back at 1 so many cells from a peak.
const CELL_S: f64 = 0.002_5;
const REACH: usize = 4;
/// At a time, so that the source still has them when their ceiling is asked for.
const MOST_CELLS: usize = 20;

pub struct Limiter {
    cell: usize,
    /// The frame that `held` begins with, and the one that is to be given next.
    first: i64,
    next: i64,
    held: Channels,
    /// For each cell that is held, the share that must be taken off it.
    cuts: Vec<f32>,
}

impl Limiter {
    pub fn new(rate_hz: f64, channels: usize, next: i64) -> Self {
        let cell = (CELL_S * rate_hz).ceil() as i64;
        let first = (next.div_euclid(cell) - REACH as i64) * cell;
        Self {
            cell: cell as usize,
            first,
            next,
            held: vec![Vec::new(); channels],
            cuts: Vec::new(),
        }
    }

    /// The first and the number of the frames to add next, until `count` can be taken.
    pub fn wanted_for(&self, count: usize) -> Option<(i64, usize)> {
        let cells = ((self.next - self.first) as usize + count).div_ceil(self.cell) + REACH;
        let missing = cells.saturating_sub(self.cuts.len()).min(MOST_CELLS);
        (missing > 0).then_some((self.first + self.held[0].len() as i64, missing * self.cell))
    }

    /// `ceiling_at` is asked only where a cell is past full scale.
    pub fn add(&mut self, channels: Channels, mut ceiling_at: impl FnMut(i64) -> f32) {
        self.held.iter_mut().zip(channels).for_each(|(held, new)| held.extend(new));
        for start in (self.cuts.len() * self.cell..self.held[0].len()).step_by(self.cell) {
            let peaks = self.held.iter().map(|samples| peak(&samples[start..][..self.cell]));
            let own = peaks.fold(0.0, f32::max);
            let ceiling = if own > 1.0 { ceiling_at(self.first + start as i64) } else { 1.0 };
            // A little more, for the rounding.
            self.cuts.push(if own > ceiling { 1.000_01 - ceiling / own } else { 0.0 });
        }
    }

    pub fn take(&mut self, count: usize) -> Channels {
        let (start, cell) = ((self.next - self.first) as usize, self.cell);
        let mut channels =
            Vec::from_iter(self.held.iter().map(|all| all[start..][..count].to_vec()));
        for index in start / cell..(start + count).div_ceil(cell) {
            let [from, to] = [index, index + 1].map(|edge| self.gain_before(edge));
            let frames = start.max(index * cell)..(start + count).min((index + 1) * cell);
            for frame in frames.filter(|_| from < 1.0 || to < 1.0) {
                let gain = from + (to - from) * (frame % cell) as f32 / cell as f32;
                channels.iter_mut().for_each(|samples| samples[frame - start] *= gain);
            }
        }
        let used = (start + count) / cell - REACH;
        self.held.iter_mut().for_each(|samples| drop(samples.drain(..used * cell)));
        self.cuts.drain(..used);
        (self.first, self.next) = (self.first + (used * cell) as i64, self.next + count as i64);
        channels
    }

    fn gain_before(&self, index: usize) -> f32 {
        let cut = |away: usize| {
            let own = self.cuts[index - 1 - away].max(self.cuts[index + away]);
            own * (REACH - away) as f32 / REACH as f32
        };
        (1.0 - (0..REACH).map(cut).fold(0.0, f32::max)).max(0.0)
    }
}
