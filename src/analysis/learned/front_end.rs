//! Resampled audio in, and one tuned log-frequency [`BandFrame`] out for every 186 ms.
//!
//! A frame's work comes in stages, 6 ms of audio apart, so that no small block pays for all of it.

use bytemuck::Zeroable;
use fearless_simd::dispatch;

use super::loudness::Loudness;
use super::spectrum::{BANDS, HOP_S, HOP_SAMPLES, Spectrum, WINDOW_SAMPLES};
use super::tuning::Tuning;
use crate::analysis::signal::input::Stereo;
use crate::analysis::signal::resampler::RATE_HZ;

pub const ENVELOPE: usize = 16;
const STAGE_SAMPLES: usize = 64;
/// A frame whose strongest partial is below -100 dBFS is silent.
const SILENCE: f32 = 1e-5;

#[derive(Clone, Zeroable)]
pub struct BandFrame {
    /// The amplitude in each third of a semitone. A full-scale sine reads about 1.
    pub bands: [f32; BANDS],
    /// The same for the spectrum's peaks alone, each at its exact pitch.
    pub peaks: [f32; BANDS],
    pub loudness: Loudness,
    /// The largest sample in each 23 ms of the window, which tells a kick from a held bass.
    pub envelope: [f32; ENVELOPE],
    /// How far the bands are moved, within ±0.5.
    pub tuning_semitones: f32,
    /// On a clock that stands still in the gaps of silence.
    pub centre_s: f64,
    /// ±1 when the tuning has just crossed a quarter tone, which renames every earlier note.
    pub renamed_semitones: i32,
}

pub enum FrameWork<'a> {
    Begin(&'a BandFrame),
    /// Comes shortly after each frame, for the rest of the receiver's work on it.
    Finish(&'a mut Tuning),
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Filling,
    Transform,
    Measure,
    Begin,
    Finish,
}

#[derive(Clone)]
pub struct FrontEnd {
    sides: [Vec<f32>; 2],
    /// How many have been pushed.
    clock_samples: u64,
    stage: Stage,
    /// The length of `sides` at which the stage is due.
    due_samples: usize,
    spectrum: Spectrum,
    pub tuning: Tuning,
    largest_sample: f32,
    frame: BandFrame,
}

impl FrontEnd {
    pub fn new() -> Self {
        let mut front_end = Self {
            sides: [(); 2].map(|()| Vec::with_capacity(WINDOW_SAMPLES)),
            clock_samples: 0,
            stage: Stage::Filling,
            due_samples: WINDOW_SAMPLES,
            spectrum: Spectrum::new(),
            tuning: Tuning::new(),
            largest_sample: 0.0,
            frame: BandFrame::zeroed(),
        };
        front_end.drop_frame();
        front_end
    }

    pub fn clock_s(&self) -> f64 {
        self.clock_samples as f64 / RATE_HZ
    }

    /// Pads with silence until the last sample has been through both of its frames.
    pub fn flush(&mut self, receive: &mut impl FnMut(FrameWork<'_>)) {
        let clock_samples = self.clock_samples;
        while self.stage != Stage::Filling
            || self.sides.iter().flatten().any(|&sample| sample != 0.0)
        {
            self.push(Stereo::silence(STAGE_SAMPLES), receive);
        }
        self.clock_samples = clock_samples;
        self.drop_frame();
    }

    /// The next sample will be at the centre of a frame.
    pub fn drop_frame(&mut self) {
        for side in &mut self.sides {
            side.clear();
            side.resize(HOP_SAMPLES, 0.0);
        }
        if self.stage != Stage::Filling {
            self.due_samples = HOP_SAMPLES + STAGE_SAMPLES;
        }
    }

    /// Forgets the time, the tuning, the level, and any frame that is under way.
    pub fn clear(&mut self) {
        self.clock_samples = 0;
        self.tuning.clear();
        self.frame.loudness = Loudness::default();
        (self.stage, self.due_samples) = (Stage::Filling, WINDOW_SAMPLES);
    }

    pub fn push(&mut self, mut samples: Stereo<'_>, receive: &mut impl FnMut(FrameWork<'_>)) {
        while self.sides[0].len() + samples.len() >= self.due_samples {
            let (now, later) = samples.split_at(self.due_samples - self.sides[0].len());
            self.take(now);
            self.stage = self.run_stage(receive);
            self.due_samples = match self.stage {
                Stage::Filling => WINDOW_SAMPLES,
                _ => self.sides[0].len() + STAGE_SAMPLES,
            };
            samples = later;
        }
        self.take(samples);
    }

    fn take(&mut self, samples: Stereo<'_>) {
        self.sides[0].extend_from_slice(samples.left);
        self.sides[1].extend_from_slice(samples.right);
        self.clock_samples += samples.len() as u64;
    }

    /// Returns the stage that comes next.
    fn run_stage(&mut self, receive: &mut impl FnMut(FrameWork<'_>)) -> Stage {
        match self.stage {
            Stage::Filling => {
                self.largest_sample = self.spectrum.load(&self.sides);
                self.frame.envelope = dispatch!(self.spectrum.simd, _ => envelope(&self.sides));
                self.frame.centre_s = self.clock_s() - HOP_S;
                self.sides.iter_mut().for_each(|side| _ = side.drain(..HOP_SAMPLES));
                Stage::Transform
            }
            Stage::Transform => {
                self.spectrum.transform();
                Stage::Measure
            }
            Stage::Measure => self.measure(),
            Stage::Begin => {
                receive(FrameWork::Begin(&self.frame));
                Stage::Finish
            }
            Stage::Finish => {
                receive(FrameWork::Finish(&mut self.tuning));
                Stage::Filling
            }
        }
    }

    fn measure(&mut self) -> Stage {
        let peaks = self.spectrum.find_peaks();
        if peaks.strongest < SILENCE {
            return Stage::Filling;
        }
        let frame = &mut self.frame;
        frame.loudness.add(self.largest_sample);
        let weight = frame.loudness.weight();
        frame.renamed_semitones = self.tuning.add(peaks, weight);
        frame.tuning_semitones = self.tuning.offset_semitones();
        self.spectrum.write_bands(frame.tuning_semitones, &mut frame.bands);
        self.spectrum.write_peaks(frame.tuning_semitones, &mut frame.peaks);
        Stage::Begin
    }
}

#[inline(always)]
fn envelope(sides: &[Vec<f32>; 2]) -> [f32; ENVELOPE] {
    const SAMPLES: usize = WINDOW_SAMPLES / ENVELOPE;
    std::array::from_fn(|part| {
        let [left, right] = sides.each_ref().map(|side| &side[part * SAMPLES..][..SAMPLES]);
        // Bits order as positive numbers do, and an integer maximum vectorises.
        let pairs = left.iter().zip(right).map(|(l, r)| l.abs().to_bits().max(r.abs().to_bits()));
        f32::from_bits(pairs.fold(0, u32::max))
    })
}
