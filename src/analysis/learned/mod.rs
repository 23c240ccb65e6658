//! The Learned method: resampling, an STFT, a network for each frame, running means, and a head.
//!
//! The same pass over each frame gives its chord, and the same resampled audio the tempo.

mod calibration;
mod channels;
mod chord_chances;
mod chords;
mod classes;
mod front_end;
mod head;
mod key_branch;
mod loudness;
mod network;
#[cfg(test)]
mod parity;
mod peaks;
mod pool;
mod spectrum;
mod sums;
mod tuning;
mod weights;

pub use front_end::{FrameWork, FrontEnd};
pub use weights::use_weights;

use self::sums::Sums;
use super::estimator::{Estimator, Span};
use super::pitches::Pitches;
use super::signal::input::Stereo;
use super::signal::resampler::Resampler;
use super::tempo::TempoFinder;
use super::{ChordLog, Reading, Tempo, Verdict};

/// It says nothing of a finished sound shorter than this, as Classic does at 44.1 kHz.
const SHORTEST_SOUND_S: f64 = 0.09;

#[derive(Clone)]
pub struct Learned {
    rate_hz: f64,
    gap_samples: u64,
    resampler: Resampler,
    front_end: FrontEnd,
    sums: Sums,
    tempo: TempoFinder,
}

impl Learned {
    pub fn new(rate_hz: f64, has_live_tempo: bool) -> Self {
        Self {
            rate_hz,
            gap_samples: 0,
            resampler: Resampler::new(rate_hz),
            front_end: FrontEnd::new(),
            sums: Sums::new(),
            tempo: TempoFinder::new(has_live_tempo),
        }
    }
}

impl Estimator for Learned {
    fn push(&mut self, audio: Stereo<'_>) {
        if self.gap_samples > 0 {
            self.sums.chords.pass_gap(std::mem::take(&mut self.gap_samples) as f64 / self.rate_hz);
        }
        let samples = self.resampler.process(audio);
        self.front_end.push(samples, &mut |work| self.sums.add(work));
        self.tempo.push(samples);
    }

    fn push_gap(&mut self, audio: Stereo<'_>) {
        self.gap_samples += audio.len() as u64;
        self.tempo.rest_until(self.gap_samples as f64 / self.rate_hz);
    }

    fn flush(&mut self) {
        self.resampler.restart();
        self.front_end.flush(&mut |work| self.sums.add(work));
        self.sums.chords.finish(self.front_end.clock_s());
        self.tempo.settle();
    }

    fn interrupt(&mut self) {
        self.resampler.restart();
        self.front_end.drop_frame();
        self.tempo.reset_beat_phase();
    }

    fn reset_beat_phase(&mut self) {
        self.tempo.reset_beat_phase();
    }

    fn weigh_length(&mut self, length_s: f32) {
        self.tempo.weigh_length(length_s);
    }

    fn set_shown_verdict(&mut self, verdict: Verdict) {
        self.tempo.heard = verdict;
    }

    fn clear_sums(&mut self) {
        self.gap_samples = 0;
        self.front_end.clear();
        self.sums.clear();
        self.tempo.clear();
    }

    fn set_sample_rate(&mut self, rate_hz: f64) {
        (self.rate_hz, self.resampler) = (rate_hz, Resampler::new(rate_hz));
    }

    fn set_shown_span(&mut self, span: Span) {
        // The tuning must forget too, from one record to the next in a mix.
        self.front_end.tuning.follows = span == Span::Recent;
        self.tempo.set_span(span);
    }

    fn copy(&self) -> Box<dyn Estimator> {
        Box::new(self.clone())
    }

    fn estimate(&self, span: Span, is_shown: bool) -> Reading {
        let tuning_cents = is_shown.then(|| self.front_end.tuning.cents()).flatten();
        let rest = Reading { tuning_cents, tempo: self.tempo(), ..Reading::default() };
        let Some(outputs) = self.sums.answer(span) else {
            return Reading { verdict: Verdict::Silence, ..rest };
        };
        let verdict = outputs.verdict();
        Reading {
            verdict,
            scale: verdict.key().map(|key| outputs.scale(key)),
            chord: (is_shown && verdict.key().is_some()).then(|| outputs.only_chord()).flatten(),
            scores: outputs.key_chances,
            root_chances: outputs.root_chances,
            chroma: self.sums.pool(span).chroma(),
            ..rest
        }
    }

    fn decisive_lead(&self, _: Span) -> Option<f32> {
        Some(0.15)
    }

    fn too_little(&self, heard_s: f64) -> Option<Verdict> {
        let verdict = if heard_s == 0.0 { Verdict::Silence } else { Verdict::TooShort };
        (heard_s < SHORTEST_SOUND_S).then_some(verdict)
    }

    fn tempo(&self) -> Option<Tempo> {
        self.tempo.tempo()
    }

    fn take_pitches(&mut self) -> Option<Pitches> {
        self.front_end.tuning.pitches.take()
    }

    fn chords(&self) -> &ChordLog {
        &self.sums.chords.log
    }

    fn chords_clock_s(&self) -> f64 {
        self.front_end.clock_s() + self.sums.chords.gaps_s + self.gap_samples as f64 / self.rate_hz
    }

    fn chords_revision(&self) -> u64 {
        self.sums.chords.revision
    }
}
