//! What the judge is told about each candidate.

use super::candidates::{Candidate, EXACT_S, PADDING_S};
use super::onsets::FRAMES_PER_S;
use super::periodicity::Correlation;
use crate::analysis::signal::vectors::LANES;

/// Delays in beats: straight, swung and triplet parts of a beat, and then whole beats and bars.
const DELAYS: [f32; 26] = [
    0.125,
    1.0 / 6.0,
    0.25,
    1.0 / 3.0,
    0.4,
    0.5,
    0.6,
    2.0 / 3.0,
    0.75,
    1.0,
    1.25,
    4.0 / 3.0,
    1.5,
    5.0 / 3.0,
    1.75,
    2.0,
    2.5,
    3.0,
    3.5,
    4.0,
    5.0,
    6.0,
    7.0,
    8.0,
    12.0,
    16.0,
];
/// A tempo is also given as its nearness to each of these, since every style has its own.
const REFERENCE_BPM: [f32; 12] =
    [55.0, 68.0, 80.0, 90.0, 102.0, 115.0, 126.0, 140.0, 155.0, 172.0, 190.0, 212.0];
pub const FEATURES: usize = (DELAYS.len() + 2) * LANES + REFERENCE_BPM.len() + 10 + LENGTH_FEATURES;
const LENGTH_FEATURES: usize = 18;

/// `length_s` is a file's, where it may be a loop.
pub fn describe(
    candidate: Candidate,
    correlation: &Correlation<'_>,
    length_s: Option<f32>,
    row: &mut [f32; FEATURES],
) {
    let (bpm, mut rest) = (candidate.bpm, &mut row[..]);
    let mut put = |values: &[f32]| {
        let (filled, later) = std::mem::take(&mut rest).split_at_mut(values.len());
        filled.copy_from_slice(values);
        rest = later;
    };
    let beat = 60.0 * FRAMES_PER_S / bpm;
    DELAYS.iter().for_each(|beats| put(&correlation.between(beats * beat)));
    correlation.sizes().iter().for_each(|sizes| put(&sizes.map(|size| size.sqrt().sqrt())));
    put(&REFERENCE_BPM.map(|landmark| (1.0 - 7.0 * (bpm / landmark - 1.0).abs()).max(0.0)));
    put(&[1.0, 2.0, 4.0, 8.0, 16.0].map(|beats| correlation.coverage(beats * beat)));
    put(&[
        (correlation.heard_s().min(30.0) / 5.0).ln(),
        (bpm / 120.0).log2(),
        f32::from(bpm.fract() == 0.0),
        f32::from(candidate.error_bpm.is_some()),
        candidate.error_bpm.map_or(0.0, |error| (error / bpm * 500.0).ln() / 2.0),
    ]);
    put(&length_s.map_or([0.0; LENGTH_FEATURES], |length_s| fit_of_length(bpm, length_s)));
}

fn fit_of_length(bpm: f32, length_s: f32) -> [f32; LENGTH_FEATURES] {
    let beats = length_s * bpm / 60.0;
    let doubled_from = |first: f32| first * (beats / first).log2().round().max(0.0).exp2();
    let mut features = [false; LENGTH_FEATURES];
    let wholes = [doubled_from(4.0), doubled_from(6.0), 4.0 * (beats / 4.0).round()];
    for (flags, whole) in features.chunks_exact_mut(4).zip(wholes) {
        let spare_s = length_s - whole * 60.0 / bpm;
        flags[0] = spare_s.abs() < EXACT_S;
        flags[1] = (-0.015..0.05).contains(&spare_s);
        flags[2] = (-0.015..PADDING_S).contains(&spare_s);
        flags[3] = flags[0] && bpm.fract() == 0.0;
    }
    features[12 + (beats / 4.0).log2().round().clamp(0.0, 4.0) as usize] = true;
    // One-shots and drones are often cut to whole seconds, which are whole bars at 120 BPM.
    features[17] = (length_s - length_s.round()).abs() < EXACT_S;
    features.map(f32::from)
}
