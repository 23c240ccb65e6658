use keyglass::theory::{Key, PitchClass, Scale, Tonality};

use super::sounds::{beat, pad, vamps};
use super::*;

#[test]
fn all_24_cadences_keep_their_key_and_show_their_tuning() {
    let mut worst = 0f32;
    for key in Key::all() {
        for cents in [-45, -30, -12, 0, 7, 21, 38, 45] {
            let reading =
                synth::cadence(key, cents.into(), 22_050.0).analyse(Method::Learned).unwrap();
            assert_eq!(reading.verdict, Verdict::Key(key), "{cents} cents");
            worst = worst.max((reading.tuning_cents.unwrap() - cents as f32).abs());
        }
    }
    println!("the tuning is out by at most {worst:.2} cents");
    assert!(worst < 3.0);
}

#[test]
fn any_sample_rate_gives_the_same_key() {
    for rate_hz in [8000.0, 11_025.0, 32_000.0, 47_952.05, 88_200.0, 192_000.0, 384_000.0] {
        assert_eq!(
            verdict(&synth::music("C#m".parse().unwrap(), rate_hz, 1)),
            key("C#m"),
            "{rate_hz}"
        );
    }
}

#[test]
fn drums_and_noise_have_no_key() {
    for audio in [synth::drums(RATE_HZ, 6.0), synth::noise(RATE_HZ, 3.0)] {
        let reading = audio.analyse(Method::Learned).unwrap();
        assert_eq!(
            (reading.verdict, reading.confidence(), reading.tuning_cents),
            (Verdict::NoKey, None, None)
        );
    }
}

/// From 35%, a key is written into a file's tags.
#[test]
fn notes_at_random_get_no_key_that_would_be_written() {
    let mut rng = fastrand::Rng::with_seed(25);
    let mut confidence = || {
        let mut line = || synth::tune(&[(); 20].map(|()| rng.i32(55..85)), RATE_HZ, 0.3);
        line().over(&line()).analyse(Method::Learned).unwrap().confidence().unwrap_or(0.0)
    };
    let confidences = [(); 24].map(|()| confidence());
    assert!(confidences.iter().all(|&chance| chance < 0.35), "{confidences:?}");
}

#[test]
fn chimes_at_random_pitches_seldom_get_a_key_that_would_be_written() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut confidence = || {
        let chimes = (0..30).fold(Audio::silence(RATE_HZ, 6.0), |all, _| {
            let chime = synth::chord(&[60.0 + 30.0 * rng.f64()], RATE_HZ, 1.0);
            all.over(&Audio::silence(RATE_HZ, 5.0 * rng.f64()).then(&chime).then_silence(5.0))
        });
        chimes.analyse(Method::Learned).unwrap().confidence().unwrap_or(0.0)
    };
    let confidences = [(); 20].map(|()| confidence());
    assert!(confidences.iter().filter(|&&chance| chance >= 0.35).count() <= 3, "{confidences:?}");
}

#[test]
fn one_pitch_is_a_note() {
    for midi in 48..84 {
        let note = PitchClass::new(midi);
        assert_eq!(verdict(&synth::chord(&[midi.into()], RATE_HZ, 2.0)), Verdict::Note(note));
        assert_eq!(verdict(&synth::bass_808(note, RATE_HZ)), Verdict::Note(note));
    }
}

#[test]
fn a_chord_and_a_bass_line_get_a_key() {
    assert_eq!(verdict(&synth::chord(&[53.0, 56.0, 60.0], RATE_HZ, 2.0)), key("Fm"));
    let line = synth::tune(&[33, 33, 36, 33, 40, 38, 36, 31, 33], RATE_HZ, 0.5);
    assert_eq!(verdict(&line), key("Am"));
}

#[test]
fn the_chances_add_up_and_rise_as_more_is_heard() {
    let opening = Audio::mono(RATE_HZ, music("G", 1).channels[0][..44_100].to_vec());
    let [early, late] =
        [opening, music("G", 3)].map(|audio| audio.analyse(Method::Learned).unwrap());
    assert!(early.confidence().unwrap() < late.confidence().unwrap());
    assert!((late.scores.iter().sum::<f32>() - 1.0).abs() < 1e-4);
    let [(_, second), (_, third)] = late.runners_up().unwrap();
    assert!(late.confidence().unwrap() > second && second >= third);
}

#[test]
fn a_two_five_one_is_in_the_key_that_it_comes_home_to() {
    let sevenths: [&[i32]; 3] = [&[-10, 5, 9, 12], &[-17, 5, 7, 11], &[-12, 4, 7, 11]];
    let triads: [&[i32]; 3] = [&[-10, 2, 5, 9], &[-17, 2, 7, 11], &[-12, 0, 4, 7]];
    for tonic in 55..67 {
        for (chords, bars) in [(sevenths, 4), (sevenths, 3), (triads, 4)] {
            let bar = |bar: usize| {
                pad(&Vec::from_iter(chords[bar.min(2)].iter().map(|step| tonic + step)), 1.6)
            };
            let turn = (0..bars).fold(Audio::silence(RATE_HZ, 0.0), |all, n| all.then(&bar(n)));
            let home = Tonality::new(PitchClass::new(tonic), Scale::Major).key();
            assert_eq!(verdict(&turn.clone().then(&turn)), Verdict::Key(home), "{chords:?}");
        }
    }
}

#[test]
fn a_loop_stays_as_sure_while_it_goes_round() {
    for (turn, scale) in Scale::all().enumerate() {
        let tonality = Tonality::new(PitchClass::new(5 * turn as i32), scale);
        let once = beat(tonality, vamps(scale)[0]);
        let [first, last] = [8.0, 64.0].map(|length_s| {
            once.looped(length_s).analyse(Method::Learned).unwrap().scores[tonality.key().index()]
        });
        assert!(last > first - 0.03, "{tonality}: {first} and then {last}");
    }
}
