//! The textbook method, step by step as docs/methods.md states it.

use std::array;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use realfft::num_complex::Complex32;
use realfft::{RealFftPlanner, RealToComplex};

use super::estimator::{Estimator, Span, fade, recent_retention};
use super::reading::{index_of_largest, unit_length};
use super::signal::input::Stereo;
use super::signal::{midi_pitch, periodic_hann};
use super::{Method, Reading, Verdict};
use crate::theory::{Key, Mode, PitchClass};

const FRAME_SAMPLES: usize = 4096;
const HOP_SAMPLES: usize = 512;
const BINS: usize = FRAME_SAMPLES / 2 + 1;
/// A frame's summed magnitudes count as zero below this, as for a sine at -126 dBFS.
const NEAR_ZERO: f64 = 1e-3;

// Krumhansl and Kessler's ratings, from the tonic up.
const MAJOR: [f64; 12] = [6.35, 2.23, 3.48, 2.33, 4.38, 4.09, 2.52, 5.19, 2.39, 3.66, 2.29, 2.88];
const MINOR: [f64; 12] = [6.33, 2.68, 3.52, 5.38, 2.60, 3.53, 2.54, 4.75, 3.98, 2.69, 3.34, 3.17];

/// Planning is slow beside a short sample's analysis, so instances share one.
static FFT: LazyLock<Arc<dyn RealToComplex<f32>>> =
    LazyLock::new(|| RealFftPlanner::new().plan_fft_forward(FRAME_SAMPLES));
static WINDOW: LazyLock<Vec<f32>> = LazyLock::new(|| periodic_hann(FRAME_SAMPLES));

#[derive(Clone)]
pub struct Classic {
    fft: Arc<dyn RealToComplex<f32>>,
    window: &'static [f32],
    frame: Vec<f32>,
    windowed: Vec<f32>,
    spectrum: Vec<Complex32>,
    scratch: Vec<Complex32>,
    magnitudes: Vec<f32>,
    /// Each run of bins that rounds to one pitch.
    runs: Vec<(Range<usize>, PitchClass)>,
    retention: f64,
    /// How much of the frame's end lies in a gap of silence.
    gap_samples: usize,
    has_frame: bool,
    changed: bool,
    whole: [f64; 12],
    recent: [f64; 12],
}

impl Classic {
    pub fn new(rate_hz: f64) -> Self {
        let fft = FFT.clone();
        let mut classic = Self {
            window: &WINDOW,
            frame: Vec::with_capacity(FRAME_SAMPLES),
            windowed: fft.make_input_vec(),
            spectrum: fft.make_output_vec(),
            scratch: fft.make_scratch_vec(),
            magnitudes: vec![0.0; BINS],
            fft,
            runs: Vec::new(),
            retention: 0.0,
            gap_samples: 0,
            has_frame: false,
            changed: false,
            whole: [0.0; 12],
            recent: [0.0; 12],
        };
        classic.set_sample_rate(rate_hz);
        classic
    }

    fn fill(&mut self, mut audio: Stereo<'_>, in_gap: bool) {
        while audio.len() > 0 {
            let (now, later) = audio.split_at(audio.len().min(FRAME_SAMPLES - self.frame.len()));
            self.frame.extend(now.left.iter().zip(now.right).map(|(l, r)| 0.5 * (l + r)));
            if in_gap {
                self.gap_samples = (self.gap_samples + now.len()).min(FRAME_SAMPLES);
            }
            if self.frame.len() == FRAME_SAMPLES {
                self.changed |= !self.has_frame;
                self.has_frame = true;
                if self.gap_samples < FRAME_SAMPLES {
                    self.add_frame();
                }
                self.frame.drain(..HOP_SAMPLES);
            }
            audio = later;
        }
    }

    fn add_frame(&mut self) {
        for ((out, sample), weight) in self.windowed.iter_mut().zip(&self.frame).zip(self.window) {
            *out = sample * weight;
        }
        // It fails only on buffers of a wrong length, and the plan itself made these.
        let _ = self.fft.process_with_scratch(
            &mut self.windowed,
            &mut self.spectrum,
            &mut self.scratch,
        );
        for (magnitude, bin) in self.magnitudes.iter_mut().zip(&self.spectrum) {
            *magnitude = bin.norm_sqr().sqrt();
        }
        let mut chroma = [0.0; 12];
        for (bins, class) in &self.runs {
            chroma[class.index()] += f64::from(self.magnitudes[bins.clone()].iter().sum::<f32>());
        }
        if chroma.iter().sum::<f64>() > NEAR_ZERO {
            self.changed = true;
            self.whole = array::from_fn(|i| self.whole[i] + chroma[i]);
            self.recent = array::from_fn(|i| fade(self.recent[i], self.retention) + chroma[i]);
        }
    }
}

impl Estimator for Classic {
    fn set_sample_rate(&mut self, rate_hz: f64) {
        self.runs.clear();
        for bin in 1..BINS {
            let pitch = midi_pitch(bin as f64 * rate_hz / FRAME_SAMPLES as f64).round();
            let class = PitchClass::new(pitch as i32);
            match self.runs.last_mut() {
                Some((bins, last)) if *last == class => bins.end += 1,
                _ => self.runs.push((bin..bin + 1, class)),
            }
        }
        self.retention = recent_retention(HOP_SAMPLES as f64 / rate_hz);
        self.interrupt();
    }

    fn push(&mut self, audio: Stereo<'_>) {
        self.gap_samples = 0;
        self.fill(audio, false);
    }

    /// Frames keep their grid through a gap.
    fn push_gap(&mut self, audio: Stereo<'_>) {
        self.fill(audio, true);
    }

    fn interrupt(&mut self) {
        self.frame.clear();
    }

    fn clear_sums(&mut self) {
        (self.has_frame, self.whole, self.recent) = (false, [0.0; 12], [0.0; 12]);
    }

    fn copy(&self) -> Box<dyn Estimator> {
        Box::new(self.clone())
    }

    /// The answer for the whole is the textbook's: after every frame, and unsteadied.
    fn take_news(&mut self) -> Option<Reading> {
        std::mem::take(&mut self.changed).then(|| self.estimate(Span::Whole, true))
    }

    fn decisive_lead(&self, span: Span) -> Option<f32> {
        (span == Span::Recent).then_some(0.004)
    }

    fn estimate(&self, span: Span, _: bool) -> Reading {
        let chroma = unit_length(if span == Span::Whole { self.whole } else { self.recent });
        let profiles = [MAJOR, MINOR].map(unit_length);
        let scores = array::from_fn(|index| {
            let key = Key::from_index(index);
            let profile = profiles[usize::from(key.mode == Mode::Minor)];
            let heard = |step: i32| chroma[key.tonic.transposed(step).index()];
            (0..).zip(profile).map(|(step, rating)| rating * heard(step)).sum::<f64>() as f32
        });
        let verdict = if !self.has_frame {
            Verdict::TooShort
        } else if chroma == [0.0; 12] {
            Verdict::Silence
        } else {
            Verdict::Key(Key::from_index(index_of_largest(&scores)))
        };
        let chroma = chroma.map(|strength| strength as f32);
        Reading { verdict, method: Method::Classic, scores, chroma, ..Reading::default() }
    }
}
