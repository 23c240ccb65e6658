//! The Learned method: resample, STFT, a network for each frame, a running mean, and a head.

mod channels;
mod classes;
mod dense;
mod export;
mod front_end;
mod head;
mod layer;
mod level;
mod network;
mod pool;
mod resampler;
mod spectrum;
mod tuning;
mod weights;

pub use export::training_features;

use self::front_end::{FrontEnd, Step};
use self::head::Head;
use self::network::FrameNetwork;
use self::pool::Pool;
use self::spectrum::HOP_S;
use super::engine::{Engine, Span, recent_retention};
use super::input::Stereo;
use super::{Method, Reading, Verdict};

#[derive(Clone)]
pub struct Learned {
    front_end: FrontEnd,
    model: Model,
}

/// Everything after the front end.
#[derive(Clone)]
struct Model {
    frames: FrameNetwork,
    head: Head,
    whole: Pool,
    recent: Pool,
}

impl Model {
    fn new() -> Self {
        Self {
            frames: FrameNetwork::new(),
            head: Head::new(),
            whole: Pool::new(1.0),
            recent: Pool::new(recent_retention(HOP_S)),
        }
    }

    fn advance(&mut self, step: Step<'_>) {
        match step {
            Step::Frame(frame) => {
                self.whole.transpose(frame.renamed_semitones);
                self.recent.transpose(frame.renamed_semitones);
                self.frames.begin(frame);
            }
            Step::Spare(tuning) => {
                let output = self.frames.finish();
                tuning.trust = output.gate;
                self.whole.add(output);
                self.recent.add(output);
            }
        }
    }
}

impl Learned {
    pub fn new(rate_hz: f64) -> Self {
        Self { front_end: FrontEnd::new(rate_hz), model: Model::new() }
    }

    /// Whether the tuning forgets old audio, as it must from one record to the next in a mix.
    pub fn set_tuning_follows(&mut self, follows: bool) {
        self.front_end.tuning().follows = follows;
    }
}

impl Engine for Learned {
    fn set_sample_rate(&mut self, rate_hz: f64) {
        self.front_end.set_sample_rate(rate_hz);
    }

    fn push(&mut self, audio: Stereo<'_>) {
        self.front_end.push(audio, &mut |step| self.model.advance(step));
    }

    /// Frames start again with the next sound, so silence before it changes nothing.
    fn push_gap(&mut self, _: Stereo<'_>) {}

    fn flush(&mut self) {
        self.front_end.flush(&mut |step| self.model.advance(step));
    }

    fn drop_frame(&mut self) {
        self.front_end.drop_frame();
    }

    fn clear_sums(&mut self) {
        self.front_end.clear();
        self.model.frames.clear();
        self.model.whole.clear();
        self.model.recent.clear();
    }

    fn estimate(&mut self, span: Span) -> Reading {
        let pool = if span == Span::Whole { &self.model.whole } else { &self.model.recent };
        let Some(summary) = pool.summary() else {
            return Reading { verdict: Verdict::Silence, ..Reading::default() };
        };
        let answers = self.model.head.run(&summary);
        let verdict = answers.verdict();
        Reading {
            verdict,
            scale: verdict.key().map(|key| answers.scale(key)),
            method: Method::Learned,
            scores: answers.key_chances,
            chroma: pool.chroma(),
            tuning_cents: self.front_end.tuning().cents(),
            heard_s: 0.0,
        }
    }

    fn decisive_lead(&self) -> f32 {
        0.15
    }
}
