//! Rendered audio, which one thread fills while the audio thread reads it at any place.
//!
//! It holds all of a loop, and the few seconds round the playhead of anything else.

use std::ops::Range;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64};

use atomic_float::AtomicF32;
use fearless_simd::{Level, Simd};

use crate::render::{LANES, Sinc};

/// The most that is added at once.
pub const BLOCK_FRAMES: usize = 4096;
/// A stream is filled this far ahead, and kept for as long, which is half of a slow bar.
pub const REACH_S: f64 = 4.0;
/// It is played only where it has this much to come.
const READY_S: f64 = 0.05;

/// What does not change as it is filled.
#[derive(Clone, Copy)]
pub struct Format {
    pub take: u32,
    pub rate_hz: f64,
    /// The time in the source that each frame stands for.
    pub frame_s: f64,
    pub first: i64,
    /// Of a loop.
    pub turn_frames: Option<i64>,
    /// The host's tempo that it was made for.
    pub bpm: Option<f64>,
    /// Where it is to lie on the host's bars.
    pub beat_frames: Option<f64>,
}

pub struct Tape {
    pub format: Format,
    /// Of the frames that have come or are about to. Relaxed: it is a number of its own.
    pub peak: AtomicF32,
    pub simd: Level,
    sinc: Sinc,
    /// Each is a left and a right. Relaxed: `end` orders them.
    frames: Box<[AtomicU64]>,
    /// These two are released after the frames before them, and acquired before those are read.
    end: AtomicI64,
    is_finished: AtomicBool,
}

impl Tape {
    /// `step` is how many of its frames go by in one of the host's.
    pub fn new(format: Format, step: f64) -> Self {
        let stream = (2.0 * REACH_S * format.rate_hz) as i64 + 4 * BLOCK_FRAMES as i64;
        Self {
            format,
            peak: 0.0.into(),
            simd: Level::new(),
            sinc: Sinc::new(step),
            frames: (0..format.turn_frames.unwrap_or(stream)).map(|_| AtomicU64::new(0)).collect(),
            end: format.first.into(),
            is_finished: false.into(),
        }
    }

    pub fn add(&self, frames: &[[f32; 2]]) {
        let end = self.end.load(Relaxed);
        let (before, from) = self.frames.split_at(end as usize % self.frames.len());
        for (slot, &frame) in from.iter().chain(before).zip(frames) {
            slot.store(bytemuck::must_cast(frame), Relaxed);
        }
        self.end.store(end + frames.len() as i64, Release);
    }

    pub fn finish(&self) {
        self.is_finished.store(true, Release);
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished.load(Acquire)
    }

    /// The frames that can be read. A stream's oldest are about to be overwritten.
    pub fn filled(&self) -> Range<i64> {
        let end = self.end.load(Acquire);
        let kept = self.frames.len() - self.format.turn_frames.map_or(2 * BLOCK_FRAMES, |_| 0);
        self.format.first.max(end - kept as i64)..end
    }

    pub fn is_ready_at(&self, frame: f64) -> bool {
        let (is_finished, filled) = (self.is_finished(), self.filled());
        let soon = frame + READY_S * self.format.rate_hz;
        (filled.start == 0 || frame >= filled.start as f64)
            && (is_finished || soon < filled.end as f64)
    }

    pub fn has_ended_at(&self, frame: f64) -> bool {
        self.format.turn_frames.is_none() && self.is_finished() && frame >= self.filled().end as f64
    }

    /// It is silent outside `filled`.
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, frame: f64, filled: &Range<i64>) -> [f32; 2] {
        let (mut next, room) = (self.sinc.first(frame), self.frames.len() as i64);
        let mut slot = next.rem_euclid(room);
        let groups = std::iter::repeat_with(|| {
            let (mut left, mut right) = ([0.0; LANES], [0.0; LANES]);
            for (left, right) in left.iter_mut().zip(&mut right) {
                if filled.contains(if self.format.turn_frames.is_some() { &slot } else { &next }) {
                    [*left, *right] = bytemuck::must_cast(self.frames[slot as usize].load(Relaxed));
                }
                (next, slot) = (next + 1, if slot + 1 == room { 0 } else { slot + 1 });
            }
            [left, right]
        });
        self.sinc.read(simd, frame, groups)
    }
}
