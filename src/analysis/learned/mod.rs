//! The Learned method, from the resampled audio: STFT, a network for each frame, a running mean, and a head.
//!
//! The same pass over each frame gives its chord.

mod channels;
mod chords;
mod classes;
mod front_end;
mod head;
mod level;
mod network;
mod peaks;
mod pool;
mod spectrum;
mod tuning;
mod weights;

pub use front_end::{FrontEnd, Step};

use fearless_simd::{Level, dispatch};

use self::chords::ChordTracker;
use self::head::Head;
use self::network::FrameNetwork;
use self::pool::Pool;
use self::spectrum::HOP_S;
use super::input::Stereo;
use super::span::{Span, recent_retention};
use super::{ChordLog, Method, Reading, Verdict};

#[derive(Clone)]
pub struct Learned {
    front_end: FrontEnd,
    model: Model,
}

/// Everything after the front end.
#[derive(Clone)]
struct Model {
    simd: Level,
    frames: FrameNetwork,
    head: Head,
    whole: Pool,
    recent: Pool,
    chords: ChordTracker,
}

impl Model {
    fn new() -> Self {
        Self {
            simd: Level::new(),
            frames: FrameNetwork::new(),
            head: Head::new(),
            whole: Pool::new(1.0),
            recent: Pool::new(recent_retention(HOP_S)),
            chords: ChordTracker::new(),
        }
    }

    fn advance(&mut self, step: Step<'_>) {
        match step {
            Step::Frame(frame) => {
                self.whole.transpose(frame.renamed_semitones);
                self.recent.transpose(frame.renamed_semitones);
                self.chords.transpose(frame.renamed_semitones);
                self.frames.begin(frame);
            }
            Step::Spare(tuning) => dispatch!(self.simd, _ => {
                let output = self.frames.finish();
                tuning.trust = output.gate;
                self.whole.add(output);
                self.recent.add(output);
                self.chords.add(&output.chords, output.loudness, output.centre_s);
            }),
        }
    }
}

impl Learned {
    pub fn new() -> Self {
        Self { front_end: FrontEnd::new(), model: Model::new() }
    }

    /// Whether the tuning forgets old audio, as it must from one record to the next in a mix.
    pub fn set_tuning_follows(&mut self, follows: bool) {
        self.front_end.tuning().follows = follows;
    }

    pub fn push(&mut self, samples: Stereo<'_>) {
        self.front_end.push(samples, &mut |step| self.model.advance(step));
    }

    pub fn flush(&mut self) {
        self.front_end.flush(&mut |step| self.model.advance(step));
        self.model.chords.finish(self.front_end.clock_s());
    }

    pub fn pass_gap(&mut self, gap_s: f64) {
        self.model.chords.pass_gap(gap_s);
    }

    /// With a number that changes whenever they do.
    pub fn chords(&self) -> (&ChordLog, u64) {
        (&self.model.chords.log, self.model.chords.revision)
    }

    pub fn drop_frame(&mut self) {
        self.front_end.drop_frame();
    }

    pub fn clear_sums(&mut self) {
        self.front_end.clear();
        self.model.frames.clear();
        self.model.whole.clear();
        self.model.recent.clear();
        self.model.chords.clear();
    }

    pub fn tuning_cents(&mut self) -> Option<f32> {
        self.front_end.tuning().cents()
    }

    pub fn estimate(&self, span: Span, with_chord: bool) -> Reading {
        let pool = if span == Span::Whole { &self.model.whole } else { &self.model.recent };
        let Some(summary) = pool.summary() else {
            return Reading { verdict: Verdict::Silence, ..Reading::default() };
        };
        let answers = self.model.head.run(&summary);
        let verdict = answers.verdict();
        Reading {
            verdict,
            scale: verdict.key().map(|key| answers.scale(key)),
            chord: verdict.key().filter(|_| with_chord).and_then(|_| answers.only_chord()),
            method: Method::Learned,
            scores: answers.key_chances,
            chroma: pool.chroma(),
            ..Reading::default()
        }
    }
}
