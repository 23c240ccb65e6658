//! The release bundle's editor in a real window. These need an X display, xdotool and a turn each:
//!
//! `xvfb-run -a cargo test --workspace -- --ignored --test-threads=1`

#![cfg(target_os = "linux")]

mod common;

use std::process::Command;

use serde_json::json;
use xtask::host::{EditorWindow, Instance};

use self::common::*;

const HOLD: [f64; 2] = [650.0, 24.0];
const RESET: [f64; 2] = [715.0, 24.0];

fn open(instance: &mut Instance) -> EditorWindow {
    let window = EditorWindow::open(instance, 1.0).unwrap();
    window.wait(instance, 0.7).unwrap();
    window
}

#[test]
#[ignore = "needs an X display"]
fn it_opens_and_closes_50_times_while_audio_runs() {
    let ((mut instance, mut processor), audio) = (running(), music("Am"));
    for turn in 0..50 {
        let window = EditorWindow::open(&mut instance, 1.0).unwrap();
        processor.play(&audio).unwrap();
        window.wait(&mut instance, 0.03 * f64::from(turn % 5)).unwrap();
        window.close(&mut instance);
    }
    let window = open(&mut instance);
    assert_eq!(answer(&mut instance), "A minor");
    window.click(RESET).unwrap();
    window.wait_until(&mut instance, |instance| answer(instance) == "too_short").unwrap();
    window.close(&mut instance);
}

#[test]
#[ignore = "needs an X display"]
fn two_editors_are_open_at_once_and_each_works_its_own_plugin() {
    let ((mut under, mut first), (mut over, mut second)) = (running(), running());
    let (lower, upper) = (open(&mut under), open(&mut over));
    first.play(&music("Am")).unwrap();
    second.play(&music("F")).unwrap();
    upper.click(RESET).unwrap();
    upper.wait_until(&mut over, |instance| answer(instance) == "too_short").unwrap();
    upper.close(&mut over);
    lower.click(HOLD).unwrap();
    let is_held = |instance: &mut Instance| {
        first.flush();
        instance.state().unwrap()["params"]["hold"] == json!({"bool": true})
    };
    lower.wait_until(&mut under, is_held).unwrap();
    assert_eq!(answer(&mut under), "A minor");
    lower.close(&mut under);
}

#[test]
#[ignore = "needs an X display"]
fn the_space_bar_reaches_the_host_unless_a_path_is_being_typed() {
    let (mut instance, _processor) = running();
    let window = open(&mut instance);
    for (place, expected) in [(RESET, 1), ([300.0, 456.0], 0), (HOLD, 1)] {
        window.click(place).unwrap();
        window.wait(&mut instance, 0.5).unwrap();
        window.press("space").unwrap();
        window.wait(&mut instance, 1.0).unwrap();
        assert_eq!(window.take_key_presses().unwrap(), expected, "{place:?}");
    }
    window.close(&mut instance);
}

#[test]
#[ignore = "needs an X display"]
fn the_settings_the_size_and_a_files_answer_are_saved_with_the_project() {
    let (mut instance, file) =
        (BUNDLE.instance().unwrap(), tempfile::NamedTempFile::new().unwrap());
    music("Eb").write_wav(file.path(), 1).unwrap();
    let window = open(&mut instance);
    window.click([700.0, 456.0]).unwrap();
    window.click([610.0, 80.0]).unwrap();
    window.enter_path(file.path()).unwrap();
    window
        .wait_until(&mut instance, |instance| !instance.field("editor").unwrap()["file"].is_null())
        .unwrap();
    window.drag([754.0, 474.0], [894.0, 494.0]).unwrap();
    window.wait_until(&mut instance, |_| window.size().unwrap() == [900, 500]).unwrap();
    window.close(&mut instance);

    let mut reopened = BUNDLE.instance().unwrap();
    reopened.load(&instance.save().unwrap()).unwrap();
    let window = open(&mut reopened);
    assert_eq!(window.size().unwrap(), [900, 500]);
    let saved = reopened.field("editor").unwrap();
    assert_eq!(
        [&saved["notation"], &saved["project_key"], &saved["file"]["analysis"]["key"]],
        ["open_key", "E major", "Eb major"]
    );
    window.close(&mut reopened);
}

#[test]
#[ignore = "needs Xvfb"]
fn without_opengl_the_host_survives_and_analysis_goes_on() {
    const NAME: &str = "without_opengl_the_host_survives_and_analysis_goes_on";
    if std::env::var_os("KEYGLASS_NO_OPENGL").is_none() {
        let mut command = Command::new("xvfb-run");
        command
            .args(["-a", "-s", "-screen 0 1024x768x24 -extension GLX"])
            .arg(std::env::current_exe().unwrap());
        let output = command
            .args(["--ignored", NAME])
            .env("KEYGLASS_NO_OPENGL", "1")
            .env("__EGL_VENDOR_LIBRARY_FILENAMES", "none")
            .output()
            .unwrap();
        assert!(
            output.status.success() && String::from_utf8_lossy(&output.stdout).contains("1 passed"),
            "{output:?}"
        );
        return;
    }
    let (mut instance, mut processor) = running();
    for _ in 0..2 {
        assert!(EditorWindow::open(&mut instance, 1.0).is_err());
    }
    processor.play(&music("Bm")).unwrap();
    assert_eq!(answer(&mut instance), "B minor");
}
