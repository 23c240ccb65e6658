//! A region that is transposed, and played again.

use super::*;

/// In semitones and cents.
fn advice(daw: &mut Daw) -> (i32, i32) {
    let scene = daw.scene();
    let step = scene.sound().in_use().transposition(scene.project().unwrap().pitch).unwrap();
    (step.semitones, step.cents)
}

fn region(key: &str, cents: f64) -> Audio {
    synth::cadence(key.parse().unwrap(), cents, RATE_HZ)
}

fn in_a_minor() -> Daw {
    let mut daw = Daw::new();
    daw.act(Action::SetProjectKey("Am".parse().ok()));
    daw
}

/// As the host's loop plays it.
fn go_round(daw: &mut Daw, region: &Audio, turns: usize) {
    for _ in 0..turns {
        daw.position = Some(160_000);
        daw.play(region);
    }
}

#[test]
fn within_two_turns_it_fits_and_goes_on_fitting() {
    for (old, cents, turn_s) in
        [("F#m", 0.0, 4.0), ("Em", -30.0, 4.0), ("Dm", 0.0, 2.0), ("Am", 25.0, 4.0)]
    {
        let mut daw = in_a_minor();
        go_round(&mut daw, &region(old, cents).looped(turn_s), 6);
        let heard = daw.scene().input.heard.verdict;
        assert_ne!(advice(&mut daw), (0, 0));
        for turns in [2, 6] {
            go_round(&mut daw, &region("Am", 0.0).looped(turn_s), turns);
            assert_eq!(advice(&mut daw), (0, 0), "{old}");
        }
        assert_eq!(answers(&daw.scene().history), [heard]);
    }
}

#[test]
fn a_choice_moves_with_the_region_also_after_a_stop_and_without_a_transport() {
    for position in [Some(0), None] {
        let mut daw = Daw { position, ..in_a_minor() };
        daw.play(&synth::music("Dm".parse().unwrap(), RATE_HZ, 3));
        daw.act(choose("Gm"));
        daw.stop();
        daw.position = position;
        daw.play(&region("Em", 0.0));
        let scene = daw.scene();
        assert_eq!((scene.reading().verdict, scene.input.heard.verdict), (key("Am"), key("Em")));
        assert_eq!((advice(&mut daw), answers(&scene.history)), ((0, 0), vec![key("Gm")]));
    }
}

#[test]
fn a_wrong_move_gets_new_advice_and_the_rest_of_the_song_is_then_heard_for_itself() {
    let mut daw = in_a_minor();
    go_round(&mut daw, &region("F#m", 0.0), 6);
    go_round(&mut daw, &region("G#m", 0.0), 2);
    assert_eq!(advice(&mut daw), (1, 0));
    daw.play(&synth::music("Eb".parse().unwrap(), RATE_HZ, 6));
    assert_eq!(daw.scene().input.heard.verdict, key("Eb"));
}

#[test]
fn a_song_that_changes_key_or_is_played_again_or_has_another_part_now_is_one_sound() {
    let song =
        synth::music("F#m".parse().unwrap(), RATE_HZ, 3).then(&music("Am")).then(&music("Am"));
    let other = synth::tune(&[60, 67, 61, 70, 63, 66, 59, 68], RATE_HZ, 0.5);
    for position in [Some(0), None] {
        let mut daw = Daw { position, ..in_a_minor() };
        for audio in [&song, &song, &other] {
            daw.position = position;
            daw.play(audio);
            daw.scene();
            daw.stop();
        }
        if position.is_some() {
            daw.position = Some(12 * 16_000);
            daw.play(&music("Am"));
        }
        let scene = daw.scene();
        assert_eq!(
            (answers(&scene.history), scene.input.heard.heard_s > 43.0),
            (vec![], true),
            "{position:?}"
        );
    }
}
