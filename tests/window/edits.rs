//! This VST3 host applies no edit, as if it were stopped, or reading automation over it.

use std::thread;

use serde_json::{Value, json};

use super::*;

/// The parameters that the project would open with.
fn reopened(plugin: &mut Vst3) -> [Value; 2] {
    let mut other = Vst3::new().unwrap();
    other.load_state(plugin.state().unwrap().to_string().as_bytes()).unwrap();
    let params = other.state().unwrap()["params"].take();
    [params["hold"]["bool"].clone(), params["listen"]["string"].clone()]
}

fn shows_held(window: &EditorWindow) -> bool {
    window.colour_at(HOLD_EDGE).unwrap()[0] > 200
}

#[test]
#[ignore = "needs a screen"]
fn vst3_edits_come_on_the_hosts_own_thread() {
    let (mut plugin, _processor) = running_vst3();
    let window = open(&mut plugin);
    for (count, place) in [(1, HOLD), (2, FOLLOW)] {
        window.click(place).unwrap();
        window.wait_until(&mut plugin, |plugin| plugin.edits().len() == count).unwrap();
    }
    let here = thread::current().id();
    assert_eq!(plugin.edits(), [(3_208_383, 1.0, here), (1_044_975_047, 1.0, here)]);
    window.close(&mut plugin);
}

#[test]
#[ignore = "needs a screen"]
fn an_edit_is_shown_and_saved_until_audio_runs_or_a_state_loads_without_it() {
    let (mut plugin, mut processor) = running_vst3();
    let (window, before) = (open(&mut plugin), plugin.state().unwrap().to_string());
    for plays in [true, false] {
        let count = plugin.edits().len();
        window.click(HOLD).unwrap();
        window.click(FOLLOW).unwrap();
        window
            .wait_until(&mut plugin, |p| p.edits().len() == count + 2 && shows_held(&window))
            .unwrap();
        assert_eq!(reopened(&mut plugin), [json!(true), json!("follow")]);
        if plays {
            processor.play(&xtask::audio::Audio::silence(RATE_HZ, 0.5)).unwrap();
        } else {
            plugin.load_state(before.as_bytes()).unwrap();
        }
        window.wait_until(&mut plugin, |_| !shows_held(&window)).unwrap();
        assert_eq!(reopened(&mut plugin), [json!(false), json!("whole")]);
    }
    window.close(&mut plugin);
}

#[test]
#[ignore = "needs a screen"]
fn edits_still_come_after_the_host_has_made_a_second_view() {
    let (mut plugin, _processor) = running_vst3();
    let window = open(&mut plugin);
    assert!(plugin.has_editor());
    window.click(HOLD).unwrap();
    window.wait_until(&mut plugin, |plugin| plugin.edits().len() == 1).unwrap();
    window.close(&mut plugin);
}

#[test]
#[ignore = "needs a screen"]
fn an_edit_without_a_frame_is_shown_and_harms_nothing() {
    let (mut plugin, _processor) = running_vst3();
    let window = open(&mut plugin);
    plugin.take_frame_away().unwrap();
    window.click(HOLD).unwrap();
    window.wait_until(&mut plugin, |_| shows_held(&window)).unwrap();
    window.close(&mut plugin);
}

#[test]
#[ignore = "needs a screen"]
fn automation_shows_though_nothing_else_changes() {
    let (mut plugin, mut processor) = running_vst3();
    let window = open(&mut plugin);
    for is_held in [true, false] {
        processor.set(xtask::host::Setting::Hold(is_held));
        processor.flush();
        window.wait_until(&mut plugin, |_| shows_held(&window) == is_held).unwrap();
    }
    window.close(&mut plugin);
}
