//! Scales are named where they are clear, and are plain otherwise.

use keyglass::analysis::Reading;
use keyglass::theory::{PitchClass, Scale, Tonality};

use super::sounds::{beat, pad, pitch, plucks, tune, vamps};
use super::*;

fn reading(audio: &Audio) -> Reading {
    audio.analyse(Method::Learned).unwrap()
}

#[test]
fn a_modal_beat_has_its_own_tonic_and_scale() {
    for (tonic, scale) in [("E", Scale::Phrygian), ("G#", Scale::Dorian)] {
        let tonality = Tonality::new(tonic.parse().unwrap(), scale);
        let heard = reading(&beat(tonality, vamps(scale)[0]));
        assert_eq!((heard.verdict, heard.scale), (Verdict::Key(tonality.key()), Some(scale)));
    }
}

#[test]
fn most_riffs_in_each_scale_get_their_tonic_and_scale() {
    let mut total = 0;
    for scale in Scale::all() {
        let is_right = |&turn: &usize| {
            let tonality = Tonality::new(PitchClass::new(7 * turn as i32), scale);
            let riff = match turn % 4 {
                0 | 1 => beat(tonality, vamps(scale)[turn % 4]),
                2 => tune(tonality, 0.25).looped(8.0),
                _ => tune(tonality, 0.5).over(&plucks([pitch(tonality, -14); 8], 1.0)),
            };
            reading(&riff).tonality() == Some(tonality)
        };
        let right = (0..12).filter(is_right).count();
        println!("{scale}: {right} of 12");
        assert!(right >= 8, "{scale}");
        total += right;
    }
    assert!(total * 100 >= 85 * 7 * 12, "{total}");
}

#[test]
fn a_scale_is_plain_when_its_telling_note_is_missing_or_comes_both_ways() {
    let pentatonic = plucks([57, 60, 62, 64, 67, 64, 60, 57].repeat(3), 0.3);
    // A minor, G major and E major: the seventh is flat, and then sharp.
    let chords = [[45, 57, 60, 64], [43, 55, 59, 62], [40, 56, 59, 64], [45, 57, 60, 64]];
    let both_sevenths =
        chords.iter().fold(Audio::silence(RATE_HZ, 0.0), |all, c| all.then(&pad(c, 2.0)));
    for audio in [pentatonic, both_sevenths, pad(&[45, 57, 60, 64], 3.0)] {
        assert_eq!(
            (reading(&audio).verdict, reading(&audio).scale),
            (key("Am"), Some(Scale::Minor))
        );
    }
}

#[test]
fn the_notes_are_surer_than_the_key_when_the_relative_is_the_rival() {
    let vamp = pad(&[48, 60, 64, 67], 2.0).then(&pad(&[45, 60, 64, 69], 2.0)).looped(12.0);
    let heard = reading(&vamp);
    let (key, confidence) = (heard.verdict.key().unwrap(), heard.confidence().unwrap());
    assert_eq!(heard.notes_confidence(), Some(confidence + heard.scores[key.relative().index()]));
    assert!(heard.notes_confidence().unwrap() > confidence + 0.05, "{heard:?}");
}

#[test]
fn a_vamp_on_a_major_chord_and_its_relative_is_in_one_of_their_keys() {
    for tonic in 55..67 {
        let [major, minor] =
            [[-12, 0, 4, 7], [-15, 0, 4, 9]].map(|c| pad(&c.map(|x| tonic + x), 2.0));
        let heard = reading(&major.then(&minor).looped(8.0)).verdict.key().unwrap();
        let home = Tonality::new(PitchClass::new(tonic), Scale::Major).key();
        assert!([home, home.relative()].contains(&heard), "{heard} for {home}");
    }
}

#[test]
fn only_a_learned_key_has_a_scale_and_a_confidence_in_its_notes() {
    let classic = music("Am", 1).analyse(Method::Classic).unwrap();
    for heard in [classic, reading(&synth::drums(RATE_HZ, 3.0))] {
        assert_eq!((heard.scale, heard.notes_confidence()), (None, None));
    }
}
