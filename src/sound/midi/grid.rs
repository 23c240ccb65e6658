//! Counts a song in eighth notes, through its changes of time signature.
//!
//! Each bar begins a cell, so the last one of a bar in 5/16 is short.

use crate::analysis::{Meters, SLACK_BEATS, Section};

pub const CELLS_PER_BEAT: f32 = 2.0;

/// A section, and the cell at its own beat.
#[derive(Clone, Copy)]
pub struct Span {
    pub section: Section,
    first_cell: i64,
}

impl Span {
    pub fn bar_cells(&self) -> i64 {
        (self.section.bar_beats() * CELLS_PER_BEAT).ceil() as i64
    }

    /// Counted from 0 at the start of its bar.
    pub fn place_in_bar(&self, cell: i64) -> i64 {
        (cell - self.first_cell).rem_euclid(self.bar_cells())
    }

    fn cell_at(&self, beat: f32) -> f32 {
        let bars = self.section.bars_to(beat).floor();
        let within = (beat - self.section.bar_line(bars)) * CELLS_PER_BEAT;
        let (last, whole) =
            ((self.bar_cells() - 1) as f32, self.section.bar_beats() * CELLS_PER_BEAT);
        let within = within.min(last) + (within - last).max(0.0) / (whole - last);
        self.first_cell as f32 + bars * self.bar_cells() as f32 + within
    }
}

/// In order, and never empty.
pub struct Grid(Vec<Span>);

impl Grid {
    pub fn new(meters: &Meters) -> Self {
        let mut spans = vec![Span { section: meters.at(f32::NEG_INFINITY), first_cell: 0 }];
        for &section in meters.noted().iter().skip(1) {
            let first_cell =
                spans[spans.len() - 1].cell_at(section.beat - SLACK_BEATS).ceil() as i64;
            spans.push(Span { section, first_cell });
        }
        Self(spans)
    }

    pub fn span_of(&self, cell: i64) -> Span {
        self.0[self.0.partition_point(|span| span.first_cell <= cell).saturating_sub(1)]
    }

    /// With a fraction.
    pub fn cell_at(&self, beat: f32) -> f32 {
        self.0[self.0.partition_point(|span| span.section.beat <= beat).saturating_sub(1)]
            .cell_at(beat)
    }

    pub fn beat_of(&self, cell: i64) -> f32 {
        let span = self.span_of(cell);
        let bars = (cell - span.first_cell).div_euclid(span.bar_cells());
        span.section.bar_line(bars as f32) + span.place_in_bar(cell) as f32 / CELLS_PER_BEAT
    }

    pub fn place_in_bar(&self, cell: i64) -> i64 {
        self.span_of(cell).place_in_bar(cell)
    }

    /// The first cell of the bar after that of `cell`.
    pub fn next_bar(&self, cell: i64) -> i64 {
        (cell + 1..).find(|&next| self.place_in_bar(next) == 0).unwrap_or(cell)
    }

    /// Each time signature among these cells, with the first of them that has it.
    pub fn meters_in(&self, cells: std::ops::Range<i64>) -> Vec<(i64, [u8; 2])> {
        let later = self.0[1..].iter().filter(|span| span.first_cell > cells.start);
        let later = later.take_while(|span| span.first_cell < cells.end);
        let first = (cells.start, self.span_of(cells.start).section.meter);
        [first].into_iter().chain(later.map(|span| (span.first_cell, span.section.meter))).collect()
    }
}
