use keyglass::analysis::{Analyzer, Listen};
use xtask::synth::{BACKBEAT, Groove, HALF_TIME, HOUSE};

use super::sounds::{gliding, pad, plucks, reese, sawtooth, textures};
use super::*;

fn drums(groove: Groove, bpm: f64, bars: usize) -> Audio {
    synth::groove(groove, bpm, bars, RATE_HZ)
}

fn listening(listen: Listen) -> Analyzer {
    let mut analyzer = Analyzer::new(RATE_HZ, Method::Learned).unwrap();
    analyzer.set_listen(listen);
    analyzer
}

fn bpm_after(analyzer: &mut Analyzer, audio: &Audio) -> Option<f32> {
    analyzer.process(&audio.channels);
    analyzer.reading().tempo.map(|tempo| tempo.bpm)
}

fn bpm_of_file(audio: &Audio) -> Option<f32> {
    let mut analyzer = listening(Listen::Whole);
    analyzer.process(&audio.channels);
    analyzer.finish_file(audio.length_s()).tempo.map(|tempo| tempo.bpm)
}

/// How far `bpm` is from `truth`, at whichever of half, single and double speed is nearest.
fn miss(bpm: Option<f32>, truth: f64) -> f64 {
    let bpm = f64::from(bpm.unwrap_or(1.0));
    (bpm * (truth / bpm).log2().round().clamp(-1.0, 1.0).exp2() - truth).abs()
}

#[test]
fn each_style_is_counted_as_producers_write_it() {
    let boom_bap = ["x......x..x.....", BACKBEAT[1], BACKBEAT[2]];
    for (groove, bpm) in [(HALF_TIME, 140.0), (BACKBEAT, 174.0), (boom_bap, 90.0), (HOUSE, 124.0)] {
        let audio = drums(groove, bpm, 4);
        assert_eq!(bpm_of_file(&audio), Some(bpm as f32));
        assert_eq!(bpm_after(&mut listening(Listen::Whole), &audio.looped(15.0)), Some(bpm as f32));
        assert_eq!(verdict(&audio), Verdict::NoKey);
    }
}

#[test]
fn any_tempo_comes_in_two_bars_and_settles_to_a_tenth_without_flicker() {
    for bpm in [50.0, 63.7, 85.3, 99.5, 117.2, 127.8, 151.4, 178.0, 220.0] {
        let (audio, mut analyzer) = (drums(BACKBEAT, bpm, 16), listening(Listen::Whole));
        let bars = audio.channels[0].chunks(audio.frames().div_ceil(16));
        let shown = bars.map(|bar| bpm_after(&mut analyzer, &Audio::mono(RATE_HZ, bar.to_vec())));
        let shown: Vec<_> = shown.skip(if bpm < 170.0 { 1 } else { 2 }).collect();
        assert!(shown.iter().all(|&shown| miss(shown, bpm) < 1.0), "{bpm}: {shown:?}");
        assert!(miss(shown[shown.len() - 1], bpm) < 0.101, "{bpm}: {shown:?}");
        let leaps = shown.windows(2).filter(|two| (two[0].unwrap() - two[1].unwrap()).abs() > 9.0);
        assert!(leaps.count() <= 1, "{bpm}: {shown:?}");
    }
}

/// Four chords that fade into each other, a bar or two each.
fn swelling_pad(bpm: f64, bars_each: f64) -> Audio {
    let each_s = bars_each * 240.0 / bpm;
    let mut audio = Audio::silence(RATE_HZ, 4.0 * each_s);
    for (turn, pitches) in
        [[57, 60, 64], [53, 57, 60], [55, 60, 64], [55, 59, 62]].iter().enumerate()
    {
        let mut chord = pad(pitches, each_s + 0.3);
        let (frames, ramp) = (chord.frames(), 0.3 * RATE_HZ as f32);
        for (index, sample) in chord.channels[0].iter_mut().enumerate() {
            *sample *= (index.min(frames - index) as f32 / ramp).min(1.0);
        }
        audio = audio.over(&Audio::silence(RATE_HZ, turn as f64 * each_s).then(&chord));
    }
    audio
}

#[test]
fn a_pad_gets_its_exact_tempo_from_its_length() {
    for (bpm, bars_each) in [(93.0, 1.0), (128.0, 1.0), (140.0, 2.0), (110.0, 1.0)] {
        let audio = swelling_pad(bpm, bars_each);
        assert_eq!(miss(bpm_of_file(&audio), bpm), 0.0, "{bpm}");
        assert_eq!(miss(bpm_of_file(&audio.then_silence(0.04)), bpm), 0.0, "{bpm}, padded");
    }
}

#[test]
fn a_tail_or_padding_does_not_pull_a_loop_off_its_tempo() {
    for tail_s in [0.01, 0.026, 0.07, 0.2, 0.55, 1.3] {
        let padded = Audio::silence(RATE_HZ, 0.025).then(&drums(HOUSE, 126.0, 4));
        assert_eq!(bpm_of_file(&padded.then_silence(tail_s)), Some(126.0), "{tail_s}");
    }
    assert_eq!(bpm_of_file(&drums(HOUSE, 123.4, 4)), Some(123.4));
}

#[test]
fn one_shots_drones_and_noise_have_none_even_when_they_are_whole_bars() {
    let drone = gliding(8.0, |_| 55.0, |_, phase| sawtooth(phase, 20));
    let bass = synth::bass_808("F".parse().unwrap(), RATE_HZ).then_silence(0.5);
    let sounds =
        [drone, pad(&[48, 55, 63], 7.5), bass, plucks([60], 4.0), synth::noise(RATE_HZ, 8.0)];
    for (index, audio) in sounds.iter().enumerate() {
        assert_eq!(bpm_of_file(audio), None, "{index}");
        assert_eq!(audio.analyse(Method::Learned).unwrap().tempo, None, "{index}");
    }
    let mut classic = Analyzer::new(RATE_HZ, Method::Classic).unwrap();
    classic.process(&drums(HOUSE, 120.0, 4).channels);
    assert_eq!(classic.finish_file(8.0).tempo, None);
}

#[test]
fn a_held_note_that_beats_has_none_and_nor_have_wavetables_or_crackle() {
    let notes = [(36.0, 0.24, 10.0), (31.0, 0.5, 8.0), (43.0, 0.3, 4.0), (57.0, 0.15, 6.0)];
    let notes = notes.map(|(pitch, semitones, length_s)| reese(pitch, semitones, length_s));
    for (index, audio) in notes.into_iter().chain(textures()).enumerate() {
        assert_eq!(bpm_of_file(&audio), None, "{index}");
        assert_eq!(audio.analyse(Method::Learned).unwrap().tempo, None, "{index}");
    }
}

#[test]
fn one_note_that_is_played_in_time_has_its_tempo() {
    let eighths = plucks([45; 64], 30.0 / 128.0);
    assert_eq!(miss(bpm_of_file(&eighths), 128.0), 0.0);
    assert!(miss(bpm_after(&mut listening(Listen::Whole), &eighths), 128.0) < 0.101);
}

#[test]
fn no_tempo_lies_outside_50_to_220() {
    for bpm in [49.6, 220.4, 221.0, 222.0, 110.6] {
        let audio = drums(BACKBEAT, bpm, 8);
        for heard in [bpm_of_file(&audio), bpm_after(&mut listening(Listen::Whole), &audio)] {
            assert!((50.0..=220.0).contains(&heard.unwrap()), "{bpm}: {heard:?}");
        }
    }
}

#[test]
fn a_beat_that_seems_slower_at_first_is_sure_only_at_its_own_tempo_and_stays_so() {
    // A hit on every fifth sixteenth is a beat of 112, until the bar comes round.
    let fives = ["x....x....x....x", "................", "x....x....x....x"];
    let audio = drums(fives, 140.0, 1).then(&drums(HALF_TIME, 140.0, 10));
    let (mut analyzer, mut sure) = (listening(Listen::Whole), Vec::new());
    for block in audio.channels[0].chunks(4410) {
        analyzer.process(&[block]);
        sure.push(analyzer.reading().tempo.filter(|tempo| tempo.is_sure()).map(|tempo| tempo.bpm));
    }
    let first = sure.iter().position(Option::is_some).unwrap();
    assert!(sure[first..].iter().all(|&bpm| miss(bpm, 140.0) < 1.0), "{sure:?}");
}

#[test]
fn rests_of_pure_silence_keep_time() {
    let stabs = ["x..x......x.....", "................", "................"];
    let bpm = bpm_after(&mut listening(Listen::Whole), &drums(stabs, 92.0, 8));
    assert!(miss(bpm, 92.0) < 0.101, "{bpm:?}");
}

#[test]
fn it_follows_each_way_of_listening() {
    let (first, second) = (drums(HOUSE, 124.0, 16), drums(HOUSE, 131.0, 6));
    for (listen, gap_s, expected) in
        [(Listen::Whole, 1.0, 124.0), (Listen::PerSample, 1.0, 131.0), (Listen::Follow, 0.0, 131.0)]
    {
        let mut analyzer = listening(listen);
        let audio = first.clone().then_silence(gap_s).then(&second);
        assert_eq!(bpm_after(&mut analyzer, &audio), Some(expected), "{listen:?}");
        analyzer.skip(&drums(HOUSE, 100.0, 16).channels);
        assert_eq!(analyzer.finish().tempo.unwrap().bpm, expected, "held, {listen:?}");
        analyzer.clear();
        assert_eq!(analyzer.reading().tempo, None);
        assert_eq!(analyzer.history().answers()[0].tempo.unwrap().bpm, expected);
    }
}
