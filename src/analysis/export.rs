//! What the two networks are given, for training, so that it cannot drift apart from the product.
//!
//! For `cargo xtask features` alone. It changes with the models, and is not a stable interface.

use super::learned::{FrameWork, FrontEnd};
use super::signal::input::Input;
use super::signal::resampler::Resampler;
use super::tempo::TempoFinder;

/// A row for each frame with sound: its centre in seconds, its largest sample, the tuning, how that
/// renames the earlier notes, the envelope, the bands and the peaks.
pub fn training_features(mono: &[f32], rate_hz: f64) -> Vec<f32> {
    let (input, mut resampler) = (Input::new(), Resampler::new(rate_hz));
    let (mut front_end, mut rows) = (FrontEnd::new(), Vec::new());
    let mut record = |work: FrameWork<'_>| {
        if let FrameWork::Begin(frame) = work {
            rows.extend([frame.centre_s as f32, frame.loudness.peak]);
            rows.extend([frame.tuning_semitones, frame.renamed_semitones as f32]);
            rows.extend(frame.envelope.iter().chain(&frame.bands).chain(&frame.peaks));
        }
    };
    input.read(&[mono], |audio| front_end.push(resampler.process(audio), &mut record));
    front_end.flush(&mut record);
    rows
}

/// A row for each candidate tempo, after `takes` were heard with a break between each two.
pub fn tempo_training_features(takes: &[Vec<f32>], rate_hz: f64, is_file: bool) -> Vec<f32> {
    let (input, mut resampler) = (Input::new(), Resampler::new(rate_hz));
    let mut finder = TempoFinder::new(true);
    for take in takes {
        finder.reset_beat_phase();
        input.read(&[take], |audio| finder.push(resampler.process(audio)));
    }
    finder.settle();
    let length_s = takes.iter().map(Vec::len).sum::<usize>() as f64 / rate_hz;
    finder.evidence(is_file.then_some(length_s as f32))
}
