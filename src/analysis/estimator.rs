//! Hands audio to the chosen method, and gives its estimates. Only `set_sample_rate` allocates.

use super::classic::Classic;
use super::input::Stereo;
use super::learned::Learned;
use super::resampler::Resampler;
use super::span::Span;
use super::tempo::TempoFinder;
use super::{Method, Reading};

#[derive(Clone)]
pub struct Estimator {
    pub method: Method,
    rate_hz: f64,
    gap_samples: u64,
    /// Learned and the tempo that goes with it share this.
    resampler: Resampler,
    pub learned: Learned,
    pub tempo: TempoFinder,
    pub classic: Classic,
}

impl Estimator {
    pub fn new(rate_hz: f64, method: Method) -> Self {
        Self {
            method,
            rate_hz,
            gap_samples: 0,
            resampler: Resampler::new(rate_hz),
            learned: Learned::new(),
            tempo: TempoFinder::new(),
            classic: Classic::new(rate_hz),
        }
    }

    /// Keeps the running sums.
    pub fn set_sample_rate(&mut self, rate_hz: f64) {
        (self.rate_hz, self.resampler) = (rate_hz, Resampler::new(rate_hz));
        self.classic.set_sample_rate(rate_hz);
    }

    pub fn set_shown_span(&mut self, span: Span) {
        self.learned.set_tuning_follows(span == Span::Recent);
        self.tempo.set_span(span);
    }

    /// Audio from outside the gaps of silence.
    pub fn push(&mut self, audio: Stereo<'_>) {
        let gap_s = std::mem::take(&mut self.gap_samples) as f64 / self.rate_hz;
        match self.method {
            Method::Learned => {
                let samples = self.resampler.process(audio);
                self.learned.pass_gap(gap_s);
                self.learned.push(samples);
                self.tempo.push(samples);
            }
            Method::Classic => self.classic.push(audio),
        }
    }

    /// Audio from inside a gap. It changes no answer.
    pub fn push_gap(&mut self, audio: Stereo<'_>) {
        self.gap_samples += audio.len() as u64;
        match self.method {
            Method::Learned => self.tempo.rest_until(self.gap_samples as f64 / self.rate_hz),
            Method::Classic => self.classic.push_gap(audio),
        }
    }

    /// The sound has ended: takes in whatever is still buffered. Classic takes whole frames only.
    pub fn flush(&mut self) {
        if self.method == Method::Learned {
            self.resampler.restart();
            self.learned.flush();
            self.tempo.settle();
        }
    }

    /// The next audio will not continue the last.
    pub fn interrupt(&mut self) {
        self.resampler.restart();
        self.learned.drop_frame();
        self.tempo.break_off();
        self.classic.drop_frame();
    }

    pub fn clear_sums(&mut self) {
        self.gap_samples = 0;
        self.learned.clear_sums();
        self.tempo.clear();
        self.classic.clear_sums();
    }

    /// The best key now, unsteadied, and without `heard_s`, the tuning and the tempo.
    pub fn estimate(&mut self, span: Span, with_chord: bool) -> Reading {
        match self.method {
            Method::Learned => self.learned.estimate(span, with_chord),
            Method::Classic => self.classic.estimate(span),
        }
    }

    pub fn tuning_cents(&mut self) -> Option<f32> {
        (self.method == Method::Learned).then(|| self.learned.tuning_cents())?
    }

    /// The lead in score at which one key clearly beats another.
    pub fn decisive_lead(&self) -> f32 {
        match self.method {
            Method::Learned => 0.15,
            Method::Classic => 0.004,
        }
    }
}
