use std::sync::Arc;

use serde_json::json;
use xtask::host::{AudioThread, Instance, Setting};

use super::*;

fn open_and_close_often<P: Plugin>(plugin: &mut P, turns: u32, mut play: impl FnMut(&mut P)) {
    for turn in 0..turns {
        let window = EditorWindow::open(plugin, 1.0).unwrap();
        play(plugin);
        window.wait(plugin, 0.03 * f64::from(turn % 5)).unwrap();
        window.close(plugin);
    }
    let window = open(plugin);
    assert_eq!(answer(plugin), "A minor");
    window.click(RESET).unwrap();
    window.wait_until(plugin, |plugin| answer(plugin) == "too_short").unwrap();
    window.close(plugin);
}

#[test]
#[ignore = "needs a screen"]
fn it_opens_and_closes_many_times_while_audio_runs() {
    let ((mut instance, mut processor), audio) = (running(), music("Am"));
    open_and_close_often(&mut instance, 50, |_| drop(processor.play(&audio).unwrap()));
    let (mut plugin, mut processor) = running_vst3();
    open_and_close_often(&mut plugin, 20, |_| drop(processor.play(&audio).unwrap()));
}

#[test]
#[ignore = "needs a screen"]
fn automation_while_the_editor_opens_and_closes_leaves_the_host_alive() {
    fn check((mut plugin, processor): (impl Plugin, Processor)) {
        let mut is_on = false;
        let playing = AudioThread::start(processor, Arc::new(music("Am")), move |processor| {
            is_on = !is_on;
            processor.set(Setting::Hold(is_on));
            64
        });
        for _ in 0..3 {
            let window = EditorWindow::open(&mut plugin, 1.0).unwrap();
            window.wait(&mut plugin, 0.3).unwrap();
            window.close(&mut plugin);
        }
        let mut processor = playing.and_then(AudioThread::stop).unwrap();
        processor.set(Setting::Hold(false));
        processor.play(&music("Am")).unwrap();
        assert_eq!(answer(&mut plugin), "A minor");
        plugin.deactivate(processor);
    }
    check(running_vst3());
    check(running());
}

#[test]
#[ignore = "needs a screen"]
fn a_clap_editor_can_be_destroyed_as_soon_as_it_is_made() {
    let mut instance = BUNDLE.instance().unwrap();
    for _ in 0..20 {
        instance.create_editor(Arc::new(|_| ())).unwrap();
        instance.destroy_editor();
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs a screen"]
fn a_closed_vst3_editor_leaves_nothing_in_the_run_loop_and_no_socket() {
    let life = || {
        let mut plugin = Vst3::new().unwrap();
        for _ in 0..3 {
            let window = EditorWindow::open(&mut plugin, 1.0).unwrap();
            assert_eq!(plugin.handlers(), 1);
            window.close(&mut plugin);
            assert_eq!(plugin.handlers(), 0);
        }
    };
    life();
    let before = open_files();
    (0..4).for_each(|_| life());
    // The clipboard's thread may take a moment over the last window's.
    assert!(open_files() < before + 8, "{before}, and then {}", open_files());
}

#[test]
#[ignore = "needs a screen"]
fn a_one_shots_answer_shows_while_the_host_sleeps() {
    let (mut instance, mut processor) = running();
    let window = open(&mut instance);
    let mut stab = music("Am");
    stab.channels[0].truncate(RATE_HZ as usize / 2);
    // The badge is bright only when there is a key.
    let has_key = || window.colour_at(BADGE).unwrap().iter().any(|&level| level > 200);
    assert!(!has_key());
    processor.play(&stab).unwrap();
    window.wait_until(&mut instance, |_| has_key()).unwrap();
    window.close(&mut instance);
}

#[test]
#[ignore = "needs a screen"]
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

#[cfg(unix)]
#[test]
#[ignore = "needs Xvfb"]
fn without_opengl_the_host_survives_and_analysis_goes_on() {
    const NAME: &str = "without_opengl_the_host_survives_and_analysis_goes_on";
    if std::env::var_os("KEYGLASS_NO_OPENGL").is_none() {
        let mut command = std::process::Command::new("xvfb-run");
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
