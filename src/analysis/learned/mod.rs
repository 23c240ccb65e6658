//! The Learned method: resample, STFT, a network for each frame, a running mean, and a head.

mod channels;
mod export;
mod front_end;
mod layer;
mod network;
mod pool;
mod resampler;
mod spectrum;
mod tuning;
mod weights;

pub use export::training_features;

use self::front_end::{FrontEnd, HOP_S, Step};
use self::network::{FrameNetwork, Head};
use self::pool::Pool;
use super::engine::{Engine, Span, recent_retention};
use super::input::Stereo;
use super::reading::index_of_largest;
use super::{Method, Reading, Verdict};
use crate::theory::{Key, PitchClass};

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
            Step::Spare => {
                let output = self.frames.finish();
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
        let logits = self.model.head.run(&summary);
        let scores = softmax(logits.keys);
        let verdict = match index_of_largest(&logits.sorts) {
            0 => Verdict::Key(Key::from_index(index_of_largest(&scores))),
            1 => Verdict::Note(PitchClass::new(index_of_largest(&logits.roots) as i32)),
            _ => Verdict::NoKey,
        };
        Reading {
            verdict,
            method: Method::Learned,
            scores,
            chroma: pool.chroma(),
            tuning_cents: self.front_end.tuning().cents(),
            heard_s: 0.0,
        }
    }

    fn decisive_lead(&self) -> f32 {
        0.15
    }
}

fn softmax<const N: usize>(logits: [f32; N]) -> [f32; N] {
    let largest = logits[index_of_largest(&logits)];
    // The floor keeps the smallest chances from being denormal.
    let odds = logits.map(|logit| (logit - largest).max(-60.0).exp());
    let total: f32 = odds.iter().sum();
    odds.map(|odds| odds / total)
}
