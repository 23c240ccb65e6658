//! Hosts that send no silence after a sound.

use super::*;

/// It is over before a running analysis would give its first answer.
fn one_shot(root: &str) -> Audio {
    synth::bass_808(root.parse().unwrap(), RATE_HZ).looped(0.6)
}

fn assert_equals_the_files(daw: &mut Daw, audio: &Audio) {
    let (heard, expected) = (daw.scene().input.heard, audio.analyse(Method::Learned).unwrap());
    assert_eq!((heard.verdict, heard.scores), (expected.verdict, expected.scores));
}

#[test]
fn each_one_shot_gets_its_own_answer_after_a_stop_or_a_pause() {
    for end in [Daw::stop, Daw::pause] {
        let mut daw = Daw::per_sample();
        for root in ["F", "A", "C#", "G", "Bb"] {
            daw.play(&one_shot(root));
            end(&mut daw);
            assert_eq!(daw.scene().input.heard.verdict, Verdict::Note(root.parse().unwrap()));
            assert_equals_the_files(&mut daw, &one_shot(root));
        }
    }
}

#[test]
fn neither_an_export_nor_a_rolling_song_depends_on_the_clock() {
    for (is_offline, position) in [(true, None), (false, Some(0))] {
        let mut daw = Daw { position, ..Daw::per_sample() };
        daw.listener.wait_for(|listener| listener.activate(RATE_HZ, is_offline, Method::Learned));
        daw.play(&music("Am"));
        daw.pause();
        daw.save();
        daw.play(&music("E"));
        daw.stop();
        assert_equals_the_files(&mut daw, &music("Am").then(&music("E")));
    }
}

#[test]
fn a_gap_under_hold_or_bypass_parts_two_samples_and_changes_no_answer() {
    let gaps = [|daw: &mut Daw| daw.play(&Audio::silence(RATE_HZ, 0.5)), Daw::stop, Daw::pause];
    let (first, second) = (music("Am").then(&music("Am")), music("F#"));
    for (hold, bypassed) in [(true, false), (false, true)] {
        for gap in gaps {
            let mut daw = Daw::per_sample();
            let listening = daw.settings;
            daw.play(&first);
            daw.settings = Settings { hold, bypassed, ..listening };
            daw.play(&first);
            let before = daw.save();
            gap(&mut daw);
            daw.play(&first);
            assert_eq!(daw.save(), before);
            daw.settings = listening;
            daw.play(&second);
            let heard = daw.scene().input.heard;
            assert!(heard.verdict == key("F#") && heard.heard_s < 4.1, "{heard:?}");
        }
    }
}

#[test]
fn hold_keeps_the_answer_that_was_shown_while_the_host_slept() {
    let mut daw = Daw::per_sample();
    daw.play(&one_shot("F"));
    daw.pause();
    assert!(daw.scene().input.heard.verdict.is_answer());
    daw.settings.hold = true;
    daw.play(&music("E"));
    assert_equals_the_files(&mut daw, &one_shot("F"));
}
