//! Choices for what plays through the plugin.

use keyglass::app::readouts::Readout;

use super::*;

/// As the host reads it, without a tick.
fn read_out(daw: &Daw, readout: Readout) -> String {
    readout.text(readout.step_in(daw.signals.readouts.get()))
}

#[test]
fn a_restored_choice_outlasts_its_track_s_playing_but_not_a_new_sample_or_a_reset() {
    for (mut first, expected) in [(Daw::new(), "C major, 8B"), (Daw::per_sample(), "E major, 12B")]
    {
        first.play(&music("Am"));
        first.act(choose("C"));
        let mut daw = first.reopened();
        assert_eq!(daw.scene().reading().verdict, key("C"));
        daw.play(&music("E"));
        assert_eq!(read_out(&daw, Readout::Key), expected);
        assert_eq!(daw.scene().is_chosen(), daw.settings.listen == Listen::Whole);
        daw.act(Action::Reset);
        daw.play(&music("E"));
        assert!(!daw.scene().is_chosen());
    }
}

#[test]
fn a_chosen_key_goes_into_the_history_with_its_own_sample() {
    let mut daw = Daw::per_sample();
    daw.play(&music("Am"));
    daw.act(choose("C"));
    for name in ["E", "Gm"] {
        daw.stop();
        daw.play(&music(name));
    }
    let scene = daw.scene();
    assert_eq!((answers(&scene.history), scene.is_chosen()), (vec![key("E"), key("C")], false));
}

#[test]
fn a_doubled_tempo_holds_for_that_pulse_from_then_on() {
    let mut daw = Daw::per_sample();
    for (number, bpm) in [100.0, 100.0, 124.0, 100.0].into_iter().enumerate() {
        daw.play(&synth::groove(synth::HOUSE, bpm, 4, RATE_HZ));
        daw.stop();
        if number == 1 {
            daw.act(Action::CountTempoAs(200.0));
        }
    }
    assert_eq!(read_out(&daw, Readout::Tempo), "200 BPM");
    assert_eq!(read_out(&daw, Readout::TempoConfidence), "Your choice");
    let bpm = |item: &Item| item.sound().unwrap().in_use().reading.tempo.unwrap().bpm;
    assert_eq!(Vec::from_iter(daw.scene().history.iter().map(bpm)), [124.0, 200.0, 100.0]);
    assert_eq!(daw.reopened().scene().reading().tempo.unwrap().bpm, 200.0);
}

#[test]
fn the_history_keeps_the_last_eight_answers() {
    let mut daw = Daw::new();
    for name in ["Gm"].into_iter().chain(["E"; 8]) {
        daw.play(&music(name));
        daw.act(Action::Reset);
    }
    assert_eq!(answers(&daw.scene().history), [key("E"); 8]);
}

#[test]
fn a_notice_goes_after_a_while() {
    let mut daw = Daw::new();
    daw.settings.bypassed = true;
    let notice = daw.act(Action::Play(Some(keyglass::editor::Playing::AsItIs))).notice;
    assert!(notice.unwrap().contains("bypassed"));
    daw.now += Duration::from_secs(8);
    assert!(daw.scene().notice.is_none() && !daw.app.is_animating());
}

#[test]
fn use_this_takes_the_tuning_along_with_the_key_and_a_project_keeps_it() {
    let cents_to_tune = |scene: Scene| {
        let step = scene.sound().in_use().transposition(scene.project().unwrap().pitch).unwrap();
        100 * step.semitones + step.cents
    };
    let (mut daw, folder) = (Daw::new(), TempDir::new().unwrap());
    daw.play(&synth::cadence("Am".parse().unwrap(), 20.0, RATE_HZ));
    let own = daw.scene().sound().in_use().as_project().unwrap();
    assert_eq!(cents_to_tune(daw.act(Action::ShareProjectKey(own))), 0);
    let mut daw = daw.reopened();
    assert_eq!(cents_to_tune(daw.scene()), 0);
    assert!((cents_to_tune(daw.drop_in(&write(&folder, "a.wav", &music("Am")))) - 20).abs() <= 2);
    assert_eq!(cents_to_tune(daw.act(Action::SetProjectKey(Some(own.key)))), 0);
}
