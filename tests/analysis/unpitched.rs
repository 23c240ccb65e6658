//! Sound without a pitch has no key, and does not drown the music that has one.

use keyglass::analysis::{Analyzer, Listen};
use keyglass::theory::{Scale, Tonality};

use super::sounds::{beat, gliding, sawtooth, textures, tom_fill};
use super::*;

#[test]
fn minutes_of_drums_do_not_drown_a_loop() {
    let music = beat(Tonality::new("E".parse().unwrap(), Scale::Minor), [0, 5, 2, 6]);
    let alone = music.analyse(Method::Learned).unwrap();
    assert_eq!(alone.verdict, key("Em"));
    for drums in [synth::drums(RATE_HZ, 2.0), tom_fill(170.0), synth::noise(RATE_HZ, 2.0)] {
        let drums = drums.looped(180.0);
        assert_eq!(verdict(&drums), Verdict::NoKey);
        assert_eq!(verdict(&music.clone().then(&drums)), alone.verdict);
        let after = drums.then(&music).analyse(Method::Learned).unwrap();
        assert_eq!(after.verdict, alone.verdict);
        assert!((after.confidence().unwrap() - alone.confidence().unwrap()).abs() < 0.2);
    }
}

#[test]
fn follow_hears_a_loop_after_drums_from_its_first_chord() {
    let music = beat(Tonality::new("E".parse().unwrap(), Scale::Minor), [0, 5, 2, 6]);
    let follow = |audio: &Audio| {
        let mut analyzer = Analyzer::new(RATE_HZ, Method::Learned).unwrap();
        analyzer.set_listen(Listen::Follow);
        analyzer.process(&audio.channels);
        analyzer.reading()
    };
    let (alone, after) = (follow(&music), follow(&synth::drums(RATE_HZ, 60.0).then(&music)));
    let gap = alone.scores.iter().zip(after.scores).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    assert!(gap < 0.15, "{alone:?} {after:?}");
}

#[test]
fn a_quiet_passage_of_music_still_counts() {
    let quiet = music("F#m", 3).with_peak(0.01);
    assert_eq!(verdict(&synth::drums(RATE_HZ, 10.0).then(&quiet)), key("F#m"));
    let after_a_loud_start = music("C", 1).with_peak(0.5).then(&quiet.looped(40.0));
    assert_eq!(verdict(&after_a_loud_start), key("F#m"));
}

#[test]
fn faint_hum_changes_no_answer_however_long_it_lasts() {
    let high_c = synth::chord(&[96.0], RATE_HZ, 0.8);
    for (sound, expected) in [
        (synth::drums(RATE_HZ, 1.0), Verdict::NoKey),
        (high_c, Verdict::Note("C".parse().unwrap())),
        (music("Eb", 1), key("Eb")),
    ] {
        for (mains_hz, tail_s) in [(50.0, 3.0), (60.0, 3.0), (50.0, 60.0)] {
            let audio = synth::with_hum(sound.clone(), mains_hz, tail_s);
            assert_eq!(verdict(&audio), expected, "{mains_hz} Hz for {tail_s} s");
        }
    }
}

#[test]
fn faint_hum_before_the_first_note_is_forgotten_but_faint_music_is_not() {
    let line = synth::tune(&[64, 67, 71, 69, 67, 64], RATE_HZ, 0.3);
    let note = synth::chord(&[64.0], RATE_HZ, 1.0);
    for (sound, expected) in [(line, key("Em")), (note, Verdict::Note("E".parse().unwrap()))] {
        for (mains_hz, lead_s) in [(50.0, 0.6), (60.0, 0.6), (50.0, 5.0), (60.0, 5.0)] {
            let late = Audio::silence(RATE_HZ, lead_s).then(&sound);
            let heard = verdict(&synth::with_hum(late, mains_hz, 0.0));
            assert_eq!(heard, expected, "{mains_hz} Hz for {lead_s} s");
        }
    }
    let faint = music("F#m", 2).with_peak(0.005);
    assert_eq!(verdict(&faint.then(&synth::drums(RATE_HZ, 4.0).with_peak(0.5))), key("F#m"));
}

#[test]
fn toms_have_no_key() {
    for highest_hz in [140.0, 165.0, 200.0, 247.0] {
        assert_eq!(verdict(&tom_fill(highest_hz)), Verdict::NoKey, "{highest_hz} Hz");
    }
}

#[test]
fn noise_rain_and_wavetables_have_no_key() {
    for (index, texture) in textures().iter().enumerate() {
        assert_eq!(verdict(texture), Verdict::NoKey, "{index}");
    }
}

#[test]
fn sweeps_risers_and_falls_have_no_key() {
    for (length_s, from_hz, octaves, harmonics) in
        [(10.0, 20.0, 10.0, 1), (8.0, 110.0, 2.0, 11), (2.0, 200.0, 3.0, 6), (4.0, 900.0, -3.0, 8)]
    {
        let hz = |time_s: f64| from_hz * (octaves * time_s / length_s).exp2();
        let sweep = gliding(length_s, hz, |_, phase| sawtooth(phase, harmonics));
        assert_eq!(verdict(&sweep), Verdict::NoKey, "from {from_hz} Hz");
    }
}

#[test]
fn a_new_key_is_weighed_twice_a_second_and_one_that_has_stood_less_often() {
    let mut analyzer = Analyzer::new(RATE_HZ, Method::Learned).unwrap();
    analyzer.process(&synth::drums(RATE_HZ, 2.0).looped(150.0).channels);
    let song = music("Am", 1).looped(160.0);
    let after_each_half_second = song.channels[0].chunks(RATE_HZ as usize / 2).map(|block| {
        analyzer.process(&[block]);
        analyzer.reading()
    });
    let readings: Vec<_> = after_each_half_second.collect();
    let changes = |half_seconds: std::ops::Range<usize>| {
        readings[half_seconds].windows(2).filter(|pair| pair[0].scores != pair[1].scores).count()
    };
    assert_eq!(changes(8..21), 12);
    assert!((4..=6).contains(&changes(279..320)), "{}", changes(279..320));
    assert!(readings.windows(2).all(|pair| pair[0].heard_s < pair[1].heard_s));
}
