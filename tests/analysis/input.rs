use keyglass::analysis::{Analyzer, Listen};

use super::*;

#[test]
fn the_size_of_the_blocks_changes_nothing() {
    let audio = music("Eb", 1).then_silence(0.7).then(&music("Gm", 2));
    let mut rng = fastrand::Rng::with_seed(3);
    for method in METHODS {
        for listen in [Listen::Whole, Listen::PerSample, Listen::Follow] {
            let results = [1..2, 37..38, 0..3000, 999_999..1_000_000].map(|sizes| {
                let (mut analyzer, mut rest) =
                    (Analyzer::new(RATE_HZ, method).unwrap(), &audio.channels[0][..]);
                analyzer.set_listen(listen);
                while !rest.is_empty() {
                    analyzer.process(&[rest
                        .split_off(..rng.usize(sizes.clone()).min(rest.len()))
                        .unwrap()]);
                }
                (analyzer.finish(), *analyzer.timeline(), *analyzer.history(), *analyzer.chords())
            });
            results
                .iter()
                .for_each(|result| assert_eq!(result, &results[0], "{method:?} {listen:?}"));
        }
    }
}

#[test]
fn wild_samples_do_not_poison_the_analysis() {
    for method in METHODS {
        let clean = music("Dm", 2).analyse(method).unwrap();
        for wild in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 1e30, f32::MAX, 1e-41] {
            let mut audio = music("Dm", 2);
            audio.channels[0][100_000..101_000].fill(wild);
            let reading = audio.analyse(method).unwrap();
            assert_eq!(reading.verdict, clean.verdict, "{method:?} {wild}");
            assert!(reading.scores.iter().chain(&reading.chroma).all(|x| x.is_finite()));
        }
    }
}

#[test]
fn silence_and_too_little_audio_say_so() {
    for method in METHODS {
        let verdict = |audio: Audio| audio.analyse(method).unwrap().verdict;
        assert_eq!(verdict(Audio::silence(RATE_HZ, 2.0)), Verdict::Silence);
        assert_eq!(verdict(music("C", 1).amplified(1e-38)), Verdict::Silence);
        assert_eq!(verdict(Audio::silence(RATE_HZ, 0.0)), Verdict::TooShort);
        assert_eq!(verdict(synth::chord(&[60.0, 64.0, 67.0], RATE_HZ, 0.05)), Verdict::TooShort);
    }
}

#[test]
fn stereo_that_cancels_and_sound_on_one_side_are_heard() {
    for gains in [&[1.0, -1.0][..], &[0.0, 1.0], &[1.0, 0.0], &[0.0, 0.0, 1.0, 0.0, 0.0, 0.0]] {
        let channels =
            gains.iter().flat_map(|&gain| music("Bb", 1).amplified(gain).channels).collect();
        assert_eq!(verdict(&Audio { rate_hz: RATE_HZ, channels }), key("Bb"), "{gains:?}");
    }
}

#[test]
fn an_absurd_rate_is_refused() {
    for rate_hz in [0.0, -44_100.0, f64::NAN, 1e9] {
        assert!(Analyzer::new(rate_hz, Method::Learned).is_err());
    }
}
