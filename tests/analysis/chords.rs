use keyglass::analysis::{Analyzer, ChordSpan, progression};
use keyglass::theory::{ChordQuality, HeardChord, PitchClass};

use super::sounds::{pad, plucks, tune};
use super::*;

fn pitches(label: &str) -> Vec<i32> {
    let chord: HeardChord = label.parse().unwrap();
    let root = 48 + chord.root.index() as i32;
    [root - 12].into_iter().chain(chord.quality.steps().iter().map(|step| root + step)).collect()
}

fn held(label: &str, length_s: f64) -> Audio {
    pad(&pitches(label), length_s)
}

fn struck(label: &str, length_s: f64) -> Audio {
    synth::chord(&pitches(label).into_iter().map(f64::from).collect::<Vec<_>>(), RATE_HZ, length_s)
}

fn arpeggiated(label: &str, length_s: f64) -> Audio {
    let notes = pitches(label).into_iter().skip(1).map(|pitch| pitch + 12);
    plucks(notes.cycle().take(16), length_s / 16.0)
}

fn played(labels: &str, play: fn(&str, f64) -> Audio, each_s: f64) -> Audio {
    labels
        .split(' ')
        .fold(Audio::silence(RATE_HZ, 0.0), |all, label| all.then(&play(label, each_s)))
}

fn spans(audio: &Audio) -> Vec<ChordSpan> {
    let mut analyzer = Analyzer::new(RATE_HZ, Method::Learned).unwrap();
    analyzer.process(&audio.channels);
    analyzer.finish();
    analyzer.chords().spans().to_vec()
}

fn only_chord(audio: &Audio) -> Option<HeardChord> {
    audio.analyse(Method::Learned).unwrap().chord
}

#[test]
fn a_sound_that_is_one_chord_is_named_as_that() {
    for label in ["Bb:maj", "F#:min", "G:7", "F:maj7", "F:min7", "B:dim", "C:aug", "E:sus4"] {
        for audio in [held(label, 2.0), struck(label, 0.8)] {
            assert_eq!(only_chord(&audio), label.parse().ok(), "{label}");
        }
    }
    assert_eq!(only_chord(&arpeggiated("D:min", 2.0)), "D:min".parse().ok());
    assert_eq!(only_chord(&played("C F", held, 2.0)), None);
    assert_eq!(held("C", 2.0).analyse(Method::Classic).unwrap().chord, None);
}

#[test]
fn the_bass_tells_sus2_from_the_sus4_with_the_same_notes() {
    for root in 43..55 {
        let named = |steps: [i32; 4]| {
            let pitches = steps.map(|step| root + step);
            let struck = synth::chord(&pitches.map(f64::from), RATE_HZ, 2.0);
            [pad(&pitches, 2.0), struck].map(|audio| only_chord(&audio))
        };
        let on = |step, quality| Some(HeardChord { root: PitchClass::new(root + step), quality });
        assert_eq!(named([0, 12, 14, 19]), [on(0, ChordQuality::SuspendedSecond); 2]);
        let alone = verdict(&pad(&[0, 12, 14, 19].map(|step| root + step), 2.0));
        assert_eq!(alone.root(), Some(PitchClass::new(root)));
        assert_eq!(named([-5, 12, 14, 19]), [on(7, ChordQuality::Suspended); 2]);
    }
}

#[test]
fn a_progression_goes_from_sus2_to_sus4_with_its_bass() {
    let labels = "C:sus2 G:sus4 A:min F:sus2";
    let expected: Vec<HeardChord> = labels.split(' ').map(|l| l.parse().unwrap()).collect();
    for play in [held, struck] {
        assert_eq!(
            progression(&spans(&played(labels, play, 2.0).looped(16.0))),
            Some(expected.clone())
        );
    }
}

#[test]
fn an_arpeggio_in_quarter_notes_has_its_chords_from_its_first_note() {
    let bars = [[57, 69, 72, 76], [53, 69, 72, 77], [60, 67, 72, 76], [55, 67, 71, 74]];
    for semitones in [-7, -4, 0, 3] {
        let notes = bars.as_flattened().repeat(2).into_iter().map(|pitch| pitch + semitones);
        let spans = spans(&plucks(notes, 0.5));
        assert_eq!(spans.len(), 8, "{semitones}: {spans:?}");
        for (bar, (span, label)) in spans.iter().zip(["A:min", "F", "C", "G"].repeat(2)).enumerate()
        {
            let expected = label.parse::<HeardChord>().unwrap().transposed(semitones);
            assert_eq!(span.chord, Some(expected), "{semitones}: {spans:?}");
            assert!((span.start_s - 2.0 * bar as f32).abs() < 0.4, "{semitones}: {spans:?}");
        }
    }
}

#[test]
fn drums_one_note_and_a_bare_melody_have_none() {
    let melody = tune("Am".parse::<keyglass::theory::Key>().unwrap().into(), 0.4);
    for audio in [synth::drums(RATE_HZ, 4.0), plucks([57], 2.0), melody] {
        assert_eq!(only_chord(&audio), None);
        assert_eq!(progression(&spans(&audio)), None);
    }
}

#[test]
fn a_loop_s_progression_is_found_however_it_is_played() {
    for labels in ["A:min F C G", "D:min7 G:7 C:maj7 A:min7", "Eb:min B F# C#", "E C D A"] {
        let expected: Vec<HeardChord> = labels.split(' ').map(|l| l.parse().unwrap()).collect();
        for (way, play) in [held, struck, arpeggiated].into_iter().enumerate() {
            let audio = played(labels, play, 2.0).looped(16.0).with_peak(0.5);
            let audio = audio.over(&synth::drums(RATE_HZ, 16.0).amplified(0.5));
            // An arpeggio only touches on a seventh, which leaves it in doubt.
            let form = |chord: &HeardChord| if way == 2 { chord.triad() } else { *chord };
            let found = progression(&spans(&audio)).unwrap();
            assert!(found.iter().map(form).eq(expected.iter().map(form)), "{way}: {found:?}");
        }
    }
}

#[test]
fn each_chord_shows_within_0_6_s_and_nothing_shows_between() {
    let (labels, each_s) = ("A:min F C G E:7 A:min D:min Bb", 1.7);
    let (mut analyzer, mut shown) = (Analyzer::new(RATE_HZ, Method::Learned).unwrap(), Vec::new());
    for (index, block) in played(labels, struck, each_s).channels[0].chunks(441).enumerate() {
        analyzer.process(&[block]);
        shown.extend(analyzer.chords().playing().map(|chord| (chord, index as f64 / 100.0)));
    }
    shown.dedup_by_key(|(chord, _)| *chord);
    assert_eq!(shown.len(), 8, "{shown:?}");
    for (turn, (label, (chord, at_s))) in labels.split(' ').zip(shown).enumerate() {
        assert_eq!(Ok(chord), label.parse());
        assert!(at_s - turn as f64 * each_s < 0.6, "{label} at {at_s}");
    }
    analyzer.finish();
    assert_eq!(analyzer.chords().playing(), None);
}

#[test]
fn times_count_the_gaps_of_silence() {
    let audio = Audio::silence(RATE_HZ, 1.0).then(&played("C G", held, 1.5)).then_silence(2.0);
    let spans = spans(&audio.then(&held("F", 2.0)));
    let expected = [("N", 0.0), ("C", 1.0), ("G", 2.5), ("N", 4.0), ("F", 6.0)];
    assert_eq!(spans.len(), expected.len(), "{spans:?}");
    for (span, (label, start_s)) in spans.iter().zip(expected) {
        assert_eq!((span.chord, span.is_gap), (label.parse().ok(), label == "N"));
        assert!((span.start_s - start_s).abs() < 0.25, "{spans:?}");
    }
    assert!((spans[4].end_s - 8.0).abs() < 0.01);
}
