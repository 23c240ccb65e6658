use serde_json::{Value, json};
use xtask::host::Screen;

use super::*;

const SCALES: [f64; 4] = [1.0, 1.25, 1.5, 2.0];

fn saved_size(plugin: &mut impl Plugin) -> Value {
    plugin.field("editor").unwrap()["size"].take()
}

#[track_caller]
fn assert_size(window: &EditorWindow, plugin: &mut impl Plugin, points: [f64; 2], scale: f64) {
    let pixels = points.map(|length| (length * scale) as u32);
    let waited = window.wait_until(plugin, |_| window.sizes().unwrap() == [pixels; 2]);
    assert!(waited.is_ok(), "{:?} at {scale}", window.sizes());
    window.wait(plugin, 0.3).unwrap();
    assert_eq!(saved_size(plugin), json!(points), "at {scale}");
}

/// `told` is the scale that the host gives, which may not be the screen's.
fn opens_whole_and_keeps_the_users_size(plugin: &mut impl Plugin, scale: f64, told: f64) {
    for _ in 0..2 {
        let window = EditorWindow::open(plugin, told).unwrap();
        window.wait_until_ready(plugin).unwrap();
        assert_size(&window, plugin, [760.0, 480.0], scale);
        window.close(plugin);
    }
    let window = EditorWindow::open(plugin, scale).unwrap();
    window.wait_until_ready(plugin).unwrap();
    // Only the whole editor has this control here.
    window.choose_setting(OPEN_KEY).unwrap();
    window.wait_until(plugin, |p| p.field("editor").unwrap()["notation"] == "open_key").unwrap();
    window.drag([756.0, 476.0], [896.0, 496.0]).unwrap();
    assert_size(&window, plugin, [900.0, 500.0], scale);
    window.resize(plugin, [800.0, 520.0]).unwrap();
    assert_size(&window, plugin, [800.0, 520.0], scale);
    window.close(plugin);
    let window = EditorWindow::open(plugin, scale).unwrap();
    assert_size(&window, plugin, [800.0, 520.0], scale);
    window.close(plugin);
}

#[test]
#[ignore = "needs a screen"]
fn the_screens_scale_sets_the_size_in_pixels_and_never_the_saved_one() {
    Screen::at_scales(&SCALES, |scale| {
        opens_whole_and_keeps_the_users_size(&mut running().0, scale, scale);
        opens_whole_and_keeps_the_users_size(&mut running_vst3(), scale, 1.0);
        Ok(())
    })
    .unwrap();
}

#[cfg(unix)]
#[test]
#[ignore = "needs a screen"]
fn without_a_scale_of_the_screens_own_the_hosts_counts() {
    opens_whole_and_keeps_the_users_size(&mut running().0, 1.5, 1.5);
    opens_whole_and_keeps_the_users_size(&mut running_vst3(), 2.0, 2.0);
}

#[test]
#[ignore = "needs a screen"]
fn a_size_that_the_host_forces_on_opening_is_put_right_and_not_saved() {
    fn check(plugin: &mut impl Plugin, scale: f64) {
        let window = EditorWindow::open(plugin, scale).unwrap();
        window.resize(plugin, [507.0, 320.0]).unwrap();
        assert_eq!(saved_size(plugin), json!([760.0, 480.0]));
        assert_size(&window, plugin, [760.0, 480.0], scale);
        window.close(plugin);
    }
    Screen::at_scales(&SCALES, |scale| {
        check(&mut running().0, scale);
        check(&mut running_vst3(), scale);
        Ok(())
    })
    .unwrap();
}

#[test]
#[ignore = "needs a screen"]
fn one_click_gives_the_strip_and_one_the_whole_editor_even_after_reopening() {
    fn check(plugin: &mut impl Plugin, scale: f64) {
        for (button, size) in [(TO_STRIP, [360.0, 72.0]), (TO_WHOLE_EDITOR, [760.0, 480.0])] {
            let window = EditorWindow::open(plugin, scale).unwrap();
            window.wait_until_ready(plugin).unwrap();
            window.click(button).unwrap();
            assert_size(&window, plugin, size, scale);
            window.close(plugin);
        }
    }
    Screen::at_scales(&SCALES, |scale| {
        check(&mut running().0, scale);
        check(&mut running_vst3(), scale);
        Ok(())
    })
    .unwrap();
}
