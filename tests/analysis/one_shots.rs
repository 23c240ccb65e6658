//! One note has a root and no key, and one chord has its own key.

use keyglass::theory::{Key, PitchClass};
use xtask::synth::hertz;

use super::sounds::{gliding, pad, reese, sawtooth};
use super::*;

fn assert_basses_have_their_root(bass: impl Fn(f64) -> Audio) {
    for pitch in 27..39 {
        let audio = bass(hertz(pitch.into()));
        assert_eq!(verdict(&audio), Verdict::Note(PitchClass::new(pitch)), "MIDI {pitch}");
    }
}

#[test]
fn a_bass_that_dives_has_the_root_that_it_started_on() {
    assert_basses_have_their_root(|hz| {
        let dive = |time_s: f64| hz * (-(time_s - 0.9).max(0.0) / 0.6).exp2();
        gliding(1.5, dive, |time_s, phase| (2.5 * phase.sin() * (-time_s).exp()).tanh())
    });
}

#[test]
fn a_tuned_kick_has_a_root() {
    assert_basses_have_their_root(|hz| {
        let punch = |time_s: f64| hz + 130.0 * (-35.0 * time_s).exp();
        gliding(0.6, punch, |time_s, phase| phase.sin() * (-5.5 * time_s).exp())
    });
}

#[test]
fn a_distorted_bass_has_a_root() {
    assert_basses_have_their_root(|hz| {
        let mut rng = fastrand::Rng::with_seed(4);
        gliding(
            1.2,
            |_| hz,
            |time_s, phase| {
                let reese = sawtooth(0.985 * phase, 20) + sawtooth(1.015 * phase, 20);
                let growl = (4.0 * (reese + rng.f64() - 0.5)).tanh() * (9.0 * time_s).sin();
                phase.sin() + 0.6 * growl
            },
        )
    });
}

#[test]
fn a_held_note_that_beats_is_one_note_however_long() {
    for (pitch, semitones, length_s) in
        [(36, 0.24, 10.0), (29, 0.4, 4.0), (43, 0.1, 8.0), (57, 0.2, 30.0)]
    {
        let audio = reese(pitch.into(), semitones, length_s);
        assert_eq!(verdict(&audio), Verdict::Note(PitchClass::new(pitch)), "MIDI {pitch}");
    }
}

#[test]
fn a_drone_with_a_faint_third_has_a_key() {
    for key in Key::all().step_by(5) {
        let (root, third) = (48 + key.tonic.index() as i32, 4 - key.index() as i32 / 12);
        let drone =
            pad(&[root - 12, root], 8.0).over(&pad(&[root + 12 + third], 8.0).amplified(0.25));
        assert_eq!(verdict(&drone), Verdict::Key(key));
    }
}

#[test]
fn any_note_of_a_piano_is_a_note_to_the_end_of_its_tail() {
    for pitch in (21..=108).step_by(3) {
        let (hz, mut rng, mut thud) = (hertz(pitch.into()), fastrand::Rng::with_seed(5), 0.0);
        let note = gliding(
            4.0,
            |_| hz,
            |time_s, phase| {
                thud += 0.05 * (rng.f64() - 0.5 - thud);
                let string = sawtooth(phase, ((9000.0 / hz) as u32).min(14));
                string * (-time_s * (0.6 + hz / 800.0)).exp() + 8.0 * thud * (-25.0 * time_s).exp()
            },
        );
        let audio = synth::with_hum(note, 50.0, 2.0);
        assert_eq!(verdict(&audio), Verdict::Note(PitchClass::new(pitch)), "MIDI {pitch}");
    }
}

#[test]
fn a_held_dominant_seventh_is_in_its_own_key_or_the_one_it_leads_to() {
    for root in 55..67 {
        let own = Key::from_index(root as usize % 12);
        let heard =
            verdict(&synth::chord(&[0, 4, 7, 10].map(|step| f64::from(root + step)), RATE_HZ, 2.0));
        assert!([own, own.transposed(5)].map(Verdict::Key).contains(&heard), "{own}: {heard:?}");
    }
}

#[test]
fn a_held_triad_over_its_own_bass_is_in_its_own_key() {
    for key in Key::all() {
        let (bass, third) =
            (40 + key.tonic.transposed(-4).index() as i32, 4 - key.index() as i32 / 12);
        let chord = pad(&[0, 12, 19, 24, 24 + third].map(|step| bass + step), 2.0);
        assert_eq!(verdict(&chord), Verdict::Key(key));
    }
}
