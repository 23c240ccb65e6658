use keyglass::analysis::{Listen, Method};
use xtask::host::{Plugin, Setting};

use crate::common::*;

#[test]
fn the_parameters_keep_their_ids() {
    let mut instance = BUNDLE.instance().unwrap();
    let parameters = (0..).map_while(|index| instance.parameter(index));
    let parameters = Vec::from_iter(parameters.map(|parameter| (parameter.name, parameter.id)));
    let expected = [
        ("Method", 1_069_928_673),
        ("Listen", 1_044_975_047),
        ("Hold", 3_208_383),
        ("Reset", 108_404_047),
        ("Bypass", 773_352_680),
        ("Key", 1),
        ("Key confidence", 2),
        ("Tempo", 3),
        ("Tempo confidence", 4),
    ];
    assert_eq!(parameters, expected.map(|(name, id)| (name.to_owned(), id)));
}

#[test]
fn hold_freezes_the_answer_whatever_else_changes() {
    let (mut instance, mut processor) = running();
    processor.play(&music("Am")).unwrap();
    let before = instance.field("analysis").unwrap();
    processor.set(Setting::Hold(true));
    processor.set(Setting::Method(Method::Classic));
    processor.play(&music("F#")).unwrap();
    assert_eq!(instance.field("analysis").unwrap(), before);
    processor.set(Setting::Hold(false));
    processor.play(&music("F#")).unwrap();
    assert_eq!(instance.field("analysis").unwrap()["method"], "classic");
}

#[test]
fn reset_clears_at_once_while_no_audio_runs() {
    let (mut instance, mut processor) = running();
    for key in ["A minor", "F# major"] {
        processor.play(&music(key)).unwrap();
        assert_eq!(answer(&mut instance), key);
        processor.set(Setting::Reset(true));
        processor.set(Setting::Reset(false));
        processor.flush();
        assert_eq!(answer(&mut instance), "too_short");
    }
    processor.play(&music("C")).unwrap();
    instance.deactivate(processor);
    instance.set(Setting::Reset(true)).unwrap();
    assert_eq!(answer(&mut instance), "too_short");
}

#[test]
fn a_reset_that_is_left_on_does_not_stop_the_listening() {
    let (mut instance, mut processor) = running();
    processor.set(Setting::Reset(true));
    processor.play(&music("Cm")).unwrap();
    assert_eq!(answer(&mut instance), "C minor");
}

#[test]
fn per_sample_answers_for_the_last_sample() {
    let audio = music("Am").then(&music("Am")).then_silence(0.6).then(&music("Eb"));
    assert_eq!(
        BUNDLE.analyse(&audio, &[Setting::Listen(Listen::PerSample)]).unwrap()["key"],
        "Eb major"
    );
}
