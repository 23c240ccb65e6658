//! Brings a file to a loudness of 1, whatever its own.
//!
//! It is measured well ahead of what plays. So a loop or a one-shot has one gain from its first sample
//! on, and a song with a quiet start is turned down slowly before it gets loud.

use std::ops::Range;

use crate::fitted::Rendition;
use crate::render::{Channels, Source, peak};

const AHEAD_S: f64 = 20.0;
/// Enough to get from the highest gain to that of a file at full scale within `AHEAD_S`.
const FALL_DB_PER_S: f64 = 4.0;
/// -54 dBFS. A quieter file is not brought up any further, as that would be its noise.
const QUIETEST: f32 = 0.002;
const SLICE_S: f64 = 0.1;
/// Loudness is the most of three: the level over as long as the track's is taken, that over a moment
/// less 3 dB, and the peak less 14 dB. A short hit would otherwise be brought up into a blast.
const LONG_SLICES: usize = 15;
const MOMENT_SLICES: usize = 3;
const MOMENT_SHARE: f32 = 0.5;
const PEAK_SHARE: f32 = 0.2;

pub struct Leveller {
    rate_hz: f64,
    /// The frames of the source that have yet to be measured.
    left: Range<i64>,
    meter: Meter,
    gain: f32,
    /// Stretching may raise the source's own.
    rendered_peak: f32,
}

impl Leveller {
    pub fn new(rate_hz: f64) -> Self {
        Self { rate_hz, left: 0..0, meter: Meter::default(), gain: 0.0, rendered_peak: 0.0 }
    }

    /// For each rendition of the file. What was measured of an earlier one still counts.
    pub fn start(&mut self, rendition: &mut Rendition, duration_s: f64) {
        let in_source = |frame: i64| (frame as f64 / rendition.length) as i64;
        // A stream may have been replaced by a longer file.
        let end =
            rendition.turn_frames.map_or(((duration_s + AHEAD_S) * self.rate_hz) as i64, in_source);
        self.left = in_source(rendition.next)..end;
        self.measure_ahead(rendition);
        (self.gain, self.rendered_peak) = (self.meter.loudness().recip(), 0.0);
    }

    /// The largest sample that is known to be coming.
    pub fn peak(&self) -> f32 {
        self.rendered_peak.max(self.meter.peak / self.meter.loudness())
    }

    pub fn apply(&mut self, block: &Channels, rendition: &mut Rendition) -> Vec<[f32; 2]> {
        self.measure_ahead(rendition);
        let wanted = self.meter.loudness().recip();
        let fall =
            10f64.powf(-FALL_DB_PER_S / 20.0 / self.rate_hz * rendition.length.recip()) as f32;
        let level = |(left, right): (&f32, &f32)| {
            self.gain = wanted.max(self.gain * fall);
            [left, right].map(|side| (side * self.gain).clamp(-2.0 / PEAK_SHARE, 2.0 / PEAK_SHARE))
        };
        let frames = Vec::from_iter(block[0].iter().zip(&block[block.len() - 1]).map(level));
        self.rendered_peak = self.rendered_peak.max(peak(frames.as_flattened()));
        frames
    }

    fn measure_ahead(&mut self, rendition: &mut Rendition) {
        let ahead = (rendition.next as f64 / rendition.length + AHEAD_S * self.rate_hz) as i64;
        let end = rendition.turn_frames.map_or(self.left.end.min(ahead), |_| self.left.end);
        let (source, mut slice) = (rendition.source(), Vec::new());
        while self.left.start < end {
            slice.resize((SLICE_S * self.rate_hz) as usize, 0.0);
            let mut energy = 0.0;
            for channel in 0..source.channel_count() {
                source.copy(channel, self.left.start, &mut slice);
                self.meter.peak = self.meter.peak.max(peak(&slice));
                energy += slice.iter().map(|sample| sample * sample).sum::<f32>();
            }
            self.meter.add_slice(energy / (slice.len() * source.channel_count()) as f32);
            self.left.start += slice.len() as i64;
        }
    }
}

#[derive(Default)]
struct Meter {
    /// The mean square of each slice, the newest first.
    slices: [f32; LONG_SLICES],
    loudest: f32,
    peak: f32,
}

impl Meter {
    fn add_slice(&mut self, power: f32) {
        self.slices.rotate_right(1);
        self.slices[0] = power;
        let mean = |count: usize| self.slices[..count].iter().sum::<f32>() / count as f32;
        self.loudest = self.loudest.max(mean(LONG_SLICES)).max(MOMENT_SHARE * mean(MOMENT_SLICES));
    }

    fn loudness(&self) -> f32 {
        self.loudest.sqrt().max(PEAK_SHARE * self.peak).max(QUIETEST)
    }
}
