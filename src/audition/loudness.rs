//! Brings a file to a loudness of 1, whatever its own.
//!
//! A second reader runs well ahead of the one that plays. So a loop or a one-shot has one gain from its
//! first sample on, and a song with a quiet start is turned down slowly before it gets loud.

use std::path::Path;

use crate::files::{AudioFile, Error};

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
    /// None once it has reached the end.
    measure_ahead: Option<AudioFile>,
    scouted_s: f64,
    played_s: f64,
    meter: Meter,
    gain: f32,
}

impl Leveller {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let (measure_ahead, meter) = (Some(AudioFile::open(path)?), Meter::default());
        let mut leveller = Self { measure_ahead, scouted_s: 0.0, played_s: 0.0, meter, gain: 0.0 };
        leveller.measure_ahead()?;
        Ok(Self { gain: leveller.meter.loudness().recip(), ..leveller })
    }

    /// The largest sample that is known to be coming.
    pub fn peak(&self) -> f32 {
        self.meter.peak / self.meter.loudness()
    }

    pub fn apply(&mut self, frames: &mut [[f32; 2]], rate_hz: f64) -> Result<(), Error> {
        self.played_s += frames.len() as f64 / rate_hz;
        self.measure_ahead()?;
        let wanted = self.meter.loudness().recip();
        let fall = 10f64.powf(-FALL_DB_PER_S / 20.0 / rate_hz) as f32;
        for frame in frames {
            self.gain = wanted.max(self.gain * fall);
            // The file may have been replaced since it was measured.
            *frame =
                frame.map(|side| (side * self.gain).clamp(-2.0 / PEAK_SHARE, 2.0 / PEAK_SHARE));
        }
        Ok(())
    }

    fn measure_ahead(&mut self) -> Result<(), Error> {
        while self.scouted_s < self.played_s + AHEAD_S
            && let Some(file) = &mut self.measure_ahead
        {
            let Some(block) = file.next_block()? else {
                self.meter.end_slice();
                self.measure_ahead = None;
                break;
            };
            self.scouted_s += block.length_s();
            let slice_frames = (SLICE_S * block.rate_hz) as f32;
            block.stereo().for_each(|frame| self.meter.add(sanitised(frame), slice_frames));
        }
        Ok(())
    }
}

/// Without NaN, denormals, or what the analysis takes for no audio.
pub fn sanitised(frame: [f32; 2]) -> [f32; 2] {
    frame.map(|side| if side.is_normal() && side.abs() <= 100.0 { side } else { 0.0 })
}

#[derive(Default)]
struct Meter {
    /// The mean square of each slice, the newest first.
    slices: [f32; LONG_SLICES],
    frames: f32,
    loudest: f32,
    peak: f32,
}

impl Meter {
    fn add(&mut self, [left, right]: [f32; 2], slice_frames: f32) {
        self.peak = self.peak.max(left.abs()).max(right.abs());
        self.slices[0] += 0.5 * (left * left + right * right) / slice_frames;
        self.frames += 1.0;
        if self.frames >= slice_frames {
            self.end_slice();
        }
    }

    fn end_slice(&mut self) {
        let mean = |count: usize| self.slices[..count].iter().sum::<f32>() / count as f32;
        self.loudest = self.loudest.max(mean(LONG_SLICES)).max(MOMENT_SHARE * mean(MOMENT_SLICES));
        self.slices.rotate_right(1);
        (self.slices[0], self.frames) = (0.0, 0.0);
    }

    fn loudness(&self) -> f32 {
        self.loudest.sqrt().max(PEAK_SHARE * self.peak).max(QUIETEST)
    }
}
