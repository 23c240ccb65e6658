//! A labelled tempo, against the sound and its length.

use super::odds::{chance, odds};
use crate::analysis::Tempo;
use crate::sound::label::Claim;
use crate::sound::length::Length;

/// One length in so many is whole bars by accident, and whole beats.
const WHOLE_BARS: f32 = 25.0;
const WHOLE_BEATS: f32 = 5.0;
/// Against a label, where the file is whole bars at the heard tempo alone. It was stretched.
const STRETCHED: f32 = 1.0 / 15.0;
/// A heard tempo meets a wrong label one time in so many.
const AGREEMENT: f32 = 30.0;
/// How far apart two tempos may be, as a share: to be the same, to agree, and to be one pulse.
const SAME: f32 = 0.002;
const AGREES: f32 = 0.01;
const NEAR: f32 = 0.04;
/// Hearing is never surer than this of a pulse, and this of its exact tempo.
const SUREST_PULSE: f32 = 0.97;
const SUREST_TEMPO: f32 = 0.8;

/// Whether a heard tempo, or half or double it, is within 4% of `bpm`.
pub fn is_same_pulse(heard: Tempo, bpm: f32) -> bool {
    distance(heard, bpm) <= NEAR
}

fn distance(heard: Tempo, bpm: f32) -> f32 {
    [0.5, 1.0, 2.0].map(|way| (way * heard.bpm / bpm - 1.0).abs()).into_iter().fold(1.0, f32::min)
}

/// The chance that the label is right. `duration_s` is zero where it tells nothing.
pub fn weigh_tempo(claim: Claim<f32>, heard: Option<Tempo>, duration_s: f64) -> f32 {
    let length = Length::at(claim.value, duration_s);
    let is_stretched = heard.is_some_and(|heard| {
        heard.is_sure()
            && distance(heard, claim.value) > SAME
            && length != Length::Bars
            && Length::at(heard.bpm, duration_s) == Length::Bars
    });
    let by_length = match length {
        Length::Bars => WHOLE_BARS,
        Length::Beats => WHOLE_BEATS,
        Length::Other => 1.0,
    };
    let by_ear = heard.map_or(1.0, |heard| {
        let against = |surest: f32| odds(heard.confidence.clamp(0.5, surest)).recip();
        match distance(heard, claim.value) {
            ..=AGREES if !is_stretched => 1.0 + AGREEMENT * heard.confidence,
            ..=NEAR => against(SUREST_TEMPO),
            _ => against(SUREST_PULSE),
        }
    });
    chance(
        odds(claim.reliability) * by_length * by_ear * if is_stretched { STRETCHED } else { 1.0 },
    )
}
