//! A host's ways to end a sound reach the analysis. tests/app/pauses.rs has what follows from them.

use keyglass::analysis::{Listen, Method};
use xtask::audio::Audio;
use xtask::host::{Instance, Plugin, Setting};
use xtask::synth;

use crate::common::*;

fn assert_equals_the_files(instance: &mut Instance, audio: &Audio) {
    let (saved, reading) =
        (instance.field("analysis").unwrap(), audio.analyse(Method::Learned).unwrap());
    assert_eq!(saved["status"], reading.verdict.status());
    assert_eq!(
        serde_json::from_value::<[f32; 24]>(saved["scores"].clone()).unwrap(),
        reading.scores
    );
}

#[test]
fn a_one_shot_gets_its_answer_once_the_host_stops_calling() {
    let (mut instance, mut processor) = running();
    processor.play(&one_shot()).unwrap();
    wait_until(|| answer(&mut instance) == "note");
    assert_equals_the_files(&mut instance, &one_shot());
}

#[test]
fn a_reset_or_a_deactivation_gives_the_files_answer() {
    let audio = music("Gm").then(&synth::chord(&[62.0, 66.0, 69.0], RATE_HZ, 0.3));
    let (mut instance, mut processor) = BUNDLE.render(&audio, &[]).unwrap();
    processor.reset();
    assert_equals_the_files(&mut instance, &audio);
    let (mut instance, processor) = BUNDLE.render(&audio, &[]).unwrap();
    instance.deactivate(processor);
    assert_equals_the_files(&mut instance, &audio);
}

#[test]
fn an_offline_render_does_not_depend_on_the_clock() {
    let (first, second) = (music("Am"), music("E"));
    let (mut instance, mut processor) =
        BUNDLE.render(&first, &[Setting::Listen(Listen::PerSample)]).unwrap();
    wait_for_a_pause();
    instance.save().unwrap();
    processor.play(&second).unwrap();
    instance.deactivate(processor);
    assert_equals_the_files(&mut instance, &first.then(&second));
}
