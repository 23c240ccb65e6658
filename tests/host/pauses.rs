//! Hosts that send no silence after a sound.

use std::thread;
use std::time::Duration;

use keyglass::analysis::{Listen, Method};
use xtask::audio::Audio;
use xtask::host::{Instance, Plugin, Processor, Setting};
use xtask::synth;

use crate::common::*;

fn pause() {
    thread::sleep(Duration::from_millis(600));
}

fn per_sample() -> (Instance, Processor) {
    let (instance, mut processor) = running();
    processor.set(Setting::Listen(Listen::PerSample));
    (instance, processor)
}

/// Each is over before a running analysis would give its first answer.
fn one_shots() -> [(&'static str, Audio); 5] {
    ["F", "A", "C#", "G", "Bb"].map(|root| {
        let mut audio = synth::bass_808(root.parse().unwrap(), RATE_HZ);
        audio.channels[0].truncate(RATE_HZ as usize * 6 / 10);
        (root, audio)
    })
}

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
fn each_one_shot_gets_its_own_answer_after_a_reset_or_a_pause() {
    for resets in [true, false] {
        let (mut instance, mut processor) = per_sample();
        for (root, audio) in one_shots() {
            processor.play(&audio).unwrap();
            if resets {
                processor.reset()
            } else {
                pause()
            }
            assert_eq!(instance.field("analysis").unwrap()["root"], root, "{resets}");
            assert_equals_the_files(&mut instance, &audio);
        }
    }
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
    pause();
    instance.save().unwrap();
    processor.play(&second).unwrap();
    instance.deactivate(processor);
    assert_equals_the_files(&mut instance, &first.then(&second));
}

#[test]
fn a_gap_under_hold_or_bypass_parts_two_samples_and_changes_no_answer() {
    let gaps: [fn(&mut Processor); 3] = [
        |processor| drop(processor.play(&Audio::silence(RATE_HZ, 0.5)).unwrap()),
        Processor::reset,
        |_| pause(),
    ];
    let (first, second) =
        (music("Am").then(&music("Am")), synth::cadence("F#".parse().unwrap(), 0.0, RATE_HZ));
    for deafen in [Setting::Hold, Setting::Bypass] {
        for gap in gaps {
            let (mut instance, mut processor) = per_sample();
            processor.play(&first).unwrap();
            processor.set(deafen(true));
            processor.play(&first).unwrap();
            let before = instance.field("analysis").unwrap();
            gap(&mut processor);
            processor.play(&first).unwrap();
            assert_eq!(instance.field("analysis").unwrap(), before);
            processor.set(deafen(false));
            processor.play(&second).unwrap();
            assert_eq!(answer(&mut instance), "F# major");
            assert!(instance.field("analysis").unwrap()["heard_s"].as_f64().unwrap() < 4.1);
        }
    }
}

#[test]
fn hold_keeps_the_answer_that_was_shown_while_the_host_slept() {
    let ((mut instance, mut processor), [(root, audio), ..]) = (per_sample(), one_shots());
    processor.play(&audio).unwrap();
    pause();
    assert_eq!(instance.field("analysis").unwrap()["root"], root);
    processor.set(Setting::Hold(true));
    processor.play(&music("E")).unwrap();
    assert_equals_the_files(&mut instance, &audio);
}
