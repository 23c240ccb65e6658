use keyglass::analysis::{Analyzer, Listen};
use keyglass::theory::Key;

use super::*;

fn listening(listen: Listen) -> Analyzer {
    let mut analyzer = Analyzer::new(RATE_HZ, Method::Learned).unwrap();
    analyzer.set_listen(listen);
    analyzer
}

/// The verdict after each tenth of a second.
fn watch(analyzer: &mut Analyzer, audio: &Audio) -> Vec<Verdict> {
    let hear = |block: &[f32]| {
        analyzer.process(&[block]);
        analyzer.reading().verdict
    };
    audio.channels[0].chunks(4410).map(hear).collect()
}

fn history(analyzer: &Analyzer) -> Vec<Verdict> {
    analyzer.history().answers().iter().map(|answer| answer.verdict).collect()
}

#[test]
fn the_first_answer_comes_within_a_second() {
    for listen in [Listen::Whole, Listen::PerSample, Listen::Follow] {
        assert_eq!(watch(&mut listening(listen), &music("Em", 1))[9], key("Em"));
    }
}

#[test]
fn no_key_is_likelier_than_the_answer_once_the_sound_has_ended() {
    let is_likeliest = |reading: keyglass::analysis::Reading| {
        reading.runners_up().unwrap().iter().all(|other| Some(other.1) <= reading.confidence())
    };
    let mut ties = 0;
    for next in ["Em", "C", "Dm", "F", "G", "Cm", "F#m"] {
        let audio = music("Am", 1).then(&music(next, 3));
        for frames in (44_100..audio.frames()).step_by(11_025) {
            let mut analyzer = listening(Listen::Whole);
            analyzer.process(&[&audio.channels[0][..frames]]);
            ties += usize::from(!is_likeliest(analyzer.reading()));
            analyzer.finish();
            assert!(is_likeliest(analyzer.reading()), "{next} at {frames}");
        }
    }
    assert!(ties > 0, "no runner-up ever led");
}

#[test]
fn silence_a_jump_and_a_new_rate_keep_the_answer() {
    for method in METHODS {
        for listen in [Listen::Whole, Listen::PerSample, Listen::Follow] {
            let mut analyzer = listening(listen);
            analyzer.set_method(method);
            analyzer.process(&music("Am", 2).then_silence(1.0).channels);
            let before = analyzer.reading();
            analyzer.process(&Audio::silence(RATE_HZ, 60.0).channels);
            analyzer.interrupt();
            analyzer.set_sample_rate(96_000.0).unwrap();
            analyzer.process(&Audio::silence(96_000.0, 1.0).channels);
            assert!(before.verdict.key().is_some());
            assert_eq!(analyzer.reading(), before);
        }
    }
}

#[test]
fn per_sample_starts_afresh_after_a_gap_and_whole_does_not() {
    let audio = music("Am", 4).then_silence(0.5).then(&music("F#", 1));
    let (mut per_sample, mut whole) = (listening(Listen::PerSample), listening(Listen::Whole));
    per_sample.process(&audio.channels);
    whole.process(&audio.channels);
    assert_eq!((per_sample.reading().verdict, history(&per_sample)), (key("F#"), vec![key("Am")]));
    assert_eq!((whole.reading().verdict, history(&whole)), (key("Am"), vec![]));
}

#[test]
fn follow_reaches_any_new_key_within_ten_seconds() {
    let (first, mut slowest) = (music("Am", 10), 0);
    for next in Key::all() {
        let mut analyzer = listening(Listen::Follow);
        analyzer.process(&first.channels);
        let verdicts = watch(&mut analyzer, &synth::music(next, RATE_HZ, 5));
        let settled = verdicts
            .iter()
            .rposition(|&verdict| verdict != Verdict::Key(next))
            .map_or(0, |last| last + 2);
        println!("{next}: {settled} tenths of a second");
        slowest = slowest.max(settled);
    }
    assert!(slowest <= 100);
}

#[test]
fn a_near_tie_does_not_flicker() {
    let [minor, major] = [[45.0, 57.0, 60.0, 64.0], [48.0, 55.0, 60.0, 64.0]]
        .map(|c| synth::chord(&c, RATE_HZ, 1.0));
    let audio = Audio::mono(RATE_HZ, minor.then(&major).channels[0].repeat(45));
    for listen in [Listen::Whole, Listen::Follow] {
        let mut verdicts = watch(&mut listening(listen), &audio).split_off(50);
        verdicts.dedup();
        assert!(verdicts.len() <= 2, "{listen:?}: {verdicts:?}");
    }
}

#[test]
fn the_timeline_shows_a_change_even_when_listening_to_the_whole() {
    let mut analyzer = listening(Listen::Whole);
    analyzer.process(&music("Cm", 8).then(&music("E", 8)).channels);
    let [first, second] = analyzer.timeline().segments() else {
        panic!("{:?}", analyzer.timeline().segments())
    };
    assert_eq!([first.verdict, second.verdict], [key("Cm"), key("E")]);
    assert!((32.0..42.0).contains(&second.start_s), "{}", second.start_s);
}

#[test]
fn the_history_keeps_the_last_eight_answers() {
    let mut analyzer = listening(Listen::Whole);
    for key in Key::all().take(10) {
        analyzer.process(&synth::music(key, RATE_HZ, 1).channels);
        analyzer.clear();
    }
    assert_eq!(analyzer.reading().verdict, Verdict::TooShort);
    assert_eq!(
        history(&analyzer),
        (2..10).rev().map(|i| Verdict::Key(Key::from_index(i))).collect::<Vec<_>>()
    );
}
