//! The basses and screams of today's packs, which seldom hold still.

use std::f64::consts::TAU;

use keyglass::theory::PitchClass;
use xtask::synth::hertz;

use super::sounds::{gliding, sawtooth};
use super::*;

fn assert_roots(lowest: i32, sound: impl Fn(f64) -> Audio) {
    for pitch in lowest..lowest + 12 {
        let note = Verdict::Note(PitchClass::new(pitch));
        assert_eq!(verdict(&sound(hertz(pitch.into()))), note, "MIDI {pitch}");
    }
}

/// From 0 to 1 and back.
fn wobble(per_s: f64, time_s: f64) -> f64 {
    0.5 - 0.5 * (TAU * per_s * time_s).cos()
}

#[test]
fn a_growl_whose_modulation_sweeps_has_a_root() {
    let growl = |time_s, phase: f64| {
        let modulated = (phase + 9.0 * wobble(2.5, time_s) * (7.0 * phase).sin()).sin();
        (3.0 * modulated).tanh() + 0.5 * phase.sin()
    };
    assert_roots(27, |hz| gliding(0.8, |_| hz, growl));
}

#[test]
fn a_folded_wave_with_no_bass_under_it_has_a_root() {
    let folded = |time_s: f64, phase: f64| ((8.0 + 20.0 * time_s) * phase.sin()).sin();
    assert_roots(29, |hz| gliding(0.5, |_| hz, folded));
}

#[test]
fn a_synced_scream_has_a_root() {
    let synced =
        |time_s: f64, phase: f64| ((phase % TAU) * (4.0 + 9.0 * wobble(1.5, time_s))).sin();
    assert_roots(48, |hz| gliding(0.7, |_| hz, synced));
}

#[test]
fn a_bass_that_glides_in_has_the_root_that_it_reaches() {
    for semitones in [-12.0, -5.0, 7.0] {
        let offset = |time_s: f64| (semitones / 12.0 * (-time_s / 0.08).exp()).exp2();
        let saw = |_, phase| (2.0 * sawtooth(phase, 12)).tanh();
        assert_roots(28, |hz| gliding(0.9, |time_s| hz * offset(time_s), saw));
    }
}

#[test]
fn a_bass_in_a_rhythm_is_no_drum_loop() {
    let pulsing = |time_s, phase: f64| {
        let opening = wobble(4.7, time_s);
        opening * (phase + 3.0 * opening * (2.0 * phase).sin()).sin()
    };
    assert_roots(28, |hz| gliding(3.4, |_| hz, pulsing));
}

#[test]
fn a_root_between_two_notes_is_less_sure_than_one_in_tune() {
    for pitch in [29, 36, 43] {
        let heard = |offset: f64| {
            let hz = hertz(f64::from(pitch) + offset);
            gliding(1.0, |_| hz, |_, phase| sawtooth(phase, 20)).analyse(Method::Learned).unwrap()
        };
        let (in_tune, between) = (heard(0.0), heard(0.49));
        assert!(in_tune.root_confidence().unwrap() > 0.85, "{in_tune:?}");
        assert!(between.root_confidence().unwrap() < 0.75, "{between:?}");
        let neighbours = [pitch, pitch + 1].map(|pitch| between.root_chances[pitch as usize % 12]);
        assert!(neighbours.iter().sum::<f32>() > 0.85, "{between:?}");
        assert!((between.root_chances.iter().sum::<f32>() - 1.0).abs() < 1e-4);
    }
    assert_eq!(music("Am", 1).analyse(Method::Learned).unwrap().root_confidence(), None);
}
