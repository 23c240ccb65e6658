//! Makes audio longer or shorter at its own pitch, by overlapping the vocoder's windows.

use std::ops::Range;

use super::make_up::MakeUp;
use super::schedule::{Schedule, Window};
use super::seam::smooth_step;
use super::source::{Channels, Source, copy_padded};
use super::vocoder::Vocoder;

/// At least so many windows cover each frame.
const OVERLAP: usize = 4;
/// What is left of a window that has faded, for a frame that no other covers.
const FAINTEST: f32 = 1e-4;

pub struct Stretcher<S> {
    pub source: S,
    schedule: Schedule,
    vocoder: Vocoder,
    /// The frame that `sums` and `weights` begin with.
    first: i64,
    sums: Channels,
    weights: Vec<f32>,
    /// The newest window's.
    gains: Vec<f32>,
    make_up: MakeUp,
}

impl<S: Source> Stretcher<S> {
    /// `factor`, `first` and `seam` are as in [`Schedule::new`].
    pub fn new(
        source: S,
        vocoder: Vocoder,
        rate_hz: f64,
        factor: f64,
        first: i64,
        seam: Option<i64>,
    ) -> Self {
        let size = vocoder.shape.len();
        let schedule = Schedule::new(rate_hz, factor, (size / OVERLAP) as i64, first, seam);
        Self {
            first: schedule.next_output() - size as i64 / 2,
            sums: vec![Vec::new(); source.channel_count()],
            source,
            schedule,
            vocoder,
            weights: Vec::new(),
            gains: vec![0.0; size],
            make_up: MakeUp::default(),
        }
    }

    fn add(&mut self, window: &Window) {
        let size = self.gains.len();
        let start = window.centre.output - size as i64 / 2;
        self.gains.copy_from_slice(&self.vocoder.shape);
        fade(&mut self.gains, start, &window.fade_in, true);
        fade(&mut self.gains, start, &window.fade_out, false);
        let place = (start - self.first) as usize;
        for buffer in self.sums.iter_mut().chain([&mut self.weights]) {
            buffer.resize(place + size, 0.0);
        }
        let weight = |index: usize| size as f32 * self.vocoder.shape[index] * self.gains[index];
        let weights = Vec::from_iter((0..size).map(weight));
        let level = self.make_up.next_gain();
        // A hit and a seam are the source itself.
        let is_whole = window.is_seam || window.onset == Some(window.centre.source);
        self.gains.iter_mut().for_each(|gain| *gain *= if is_whole { 1.0 } else { level });
        self.vocoder.make(&mut self.source, window, |channel, samples| {
            let sums = &mut self.sums[channel][place..];
            self.make_up.compare(size, |index| {
                [
                    [sums[index], self.weights[place + index]],
                    [samples[index] * self.gains[index], weights[index]],
                ]
            });
            let sums = sums.iter_mut().zip(samples);
            sums.zip(&self.gains).for_each(|((sum, sample), gain)| *sum += sample * gain);
        });
        self.weights[place..].iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight);
    }
}

/// `gains` begin at the frame `start`.
fn fade(gains: &mut [f32], start: i64, over: &Range<i64>, is_rising: bool) {
    let [from, to] =
        [over.start, over.end].map(|at| (at - start).clamp(0, gains.len() as i64) as usize);
    for (gain, frame) in gains[from..to].iter_mut().zip(start + from as i64..) {
        let risen = (frame - over.start) as f32 / (over.end - over.start) as f32;
        *gain *= FAINTEST.max(smooth_step(if is_rising { risen } else { 1.0 - risen }));
    }
    let faded = if is_rising { &mut gains[..from] } else { &mut gains[to..] };
    faded.iter_mut().for_each(|gain| *gain *= FAINTEST);
}

/// It cannot look back: each call begins where the last did, or later.
impl<S: Source> Source for Stretcher<S> {
    fn channel_count(&self) -> usize {
        self.sums.len()
    }

    fn copy(&mut self, channel: usize, first: i64, into: &mut [f32]) {
        let half = self.gains.len() as i64 / 2;
        while self.schedule.next_output() - half < first + into.len() as i64 {
            let window = self.schedule.next(&mut self.source);
            self.add(&window);
        }
        let used = (first - self.first).max(0);
        self.sums
            .iter_mut()
            .chain([&mut self.weights])
            .for_each(|all| drop(all.drain(..used as usize)));
        self.first += used;
        copy_padded(&self.sums[channel], first - self.first, into);
        let known = into.iter_mut().skip((self.first - first) as usize);
        known.zip(&self.weights).for_each(|(sum, weight)| *sum /= weight.max(f32::MIN_POSITIVE));
    }
}
