//! What each frame is added to.

use fearless_simd::{Level, dispatch};

use super::chords::ChordTracker;
use super::front_end::{BandFrame, FrameWork};
use super::head::{self, Outputs};
use super::network::FrameNetwork;
use super::pool::Pool;
use super::spectrum::HOP_S;
use crate::analysis::estimator::{Span, recent_retention};

#[derive(Clone)]
pub struct Sums {
    simd: Level,
    network: FrameNetwork,
    whole: Pool,
    recent: Pool,
    pub chords: ChordTracker,
    /// Whether the frame under way has shown all before it to be the room's hum.
    ends_hum: bool,
}

impl Sums {
    pub fn new() -> Self {
        Self {
            simd: Level::new(),
            network: FrameNetwork::new(),
            whole: Pool::new(1.0),
            recent: Pool::new(recent_retention(HOP_S)),
            chords: ChordTracker::new(),
            ends_hum: false,
        }
    }

    pub fn clear(&mut self) {
        self.network.clear();
        self.whole.clear();
        self.recent.clear();
        self.chords.clear();
    }

    pub fn add(&mut self, work: FrameWork<'_>) {
        match work {
            FrameWork::Begin(frame) => self.begin(frame),
            FrameWork::Finish(tuning) => dispatch!(self.simd, _ => {
                if self.ends_hum {
                    tuning.clear();
                }
                let output = self.network.finish();
                tuning.trust = output.gate;
                self.whole.add(output);
                self.recent.add(output);
                self.chords.add(output);
            }),
        }
    }

    fn begin(&mut self, frame: &BandFrame) {
        // Hum before the first note had nothing louder beside it, and was taken for the opening.
        self.ends_hum = frame.loudness.is_far_louder_than_before()
            && self.answer(Span::Whole).is_some_and(|answer| answer.verdict().key().is_none());
        if self.ends_hum {
            self.network.clear();
            self.whole.forget_pitches();
            self.recent.forget_pitches();
        }
        self.whole.transpose(frame.renamed_semitones);
        self.recent.transpose(frame.renamed_semitones);
        self.chords.transpose(frame.renamed_semitones);
        self.network.begin(frame);
    }

    pub fn pool(&self, span: Span) -> &Pool {
        if span == Span::Whole { &self.whole } else { &self.recent }
    }

    /// None before the first frame.
    pub fn answer(&self, span: Span) -> Option<Outputs> {
        dispatch!(self.simd, _ => Some(head::run(self.simd, &self.pool(span).summary()?)))
    }
}
