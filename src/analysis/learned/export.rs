//! The front end's output for training, so that the two cannot drift apart.

use super::front_end::{FrontEnd, Step};
use crate::analysis::input::{CHUNK_SAMPLES, Input};

/// A row for each frame with sound: the time in seconds, the largest sample, the bands and the peaks.
///
/// For `cargo xtask features` alone. It changes with the model, and is not a stable interface.
pub fn training_features(mono: &[f32], rate_hz: f64) -> Vec<f32> {
    let (mut input, mut front_end, mut rows) = (Input::new(), FrontEnd::new(rate_hz), Vec::new());
    let mut record = |step: Step<'_>, sample: usize| {
        if let Step::Frame(frame) = step {
            rows.extend([(sample as f64 / rate_hz) as f32, frame.level.peak]);
            rows.extend(frame.bands.iter().chain(&frame.peaks));
        }
    };
    for (index, chunk) in mono.chunks(CHUNK_SAMPLES).enumerate() {
        let audio = input.read(&[chunk], 0..chunk.len());
        front_end.push(audio, &mut |step| record(step, index * CHUNK_SAMPLES));
    }
    front_end.flush(&mut |step| record(step, mono.len()));
    rows
}
