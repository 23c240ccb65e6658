use serde_json::{Value, json};
use xtask::host::{ScaleComes, Screen};

use super::*;

const SCALES: [f64; 4] = [1.0, 1.25, 1.5, 2.0];
/// On Windows, whichever the screen has.
const ONE_SCALE: &[f64] = if cfg!(windows) { &SCALES } else { &[1.0] };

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
        opens_whole_and_keeps_the_users_size(&mut running_vst3().0, scale, 1.0);
        Ok(())
    })
    .unwrap();
}

#[cfg(unix)]
#[test]
#[ignore = "needs a screen"]
fn without_a_scale_of_the_screens_own_the_hosts_counts() {
    opens_whole_and_keeps_the_users_size(&mut running().0, 1.5, 1.5);
    opens_whole_and_keeps_the_users_size(&mut running_vst3().0, 2.0, 2.0);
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
        check(&mut running_vst3().0, scale);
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
        check(&mut running_vst3().0, scale);
        Ok(())
    })
    .unwrap();
}

#[cfg(unix)]
#[test]
#[ignore = "needs a screen"]
fn the_hosts_scale_counts_whether_it_comes_before_or_after_attaching() {
    fn check(plugin: &mut impl Plugin, order: ScaleComes) {
        let window = EditorWindow::open_with(plugin, 2.0, order).unwrap();
        if order == ScaleComes::BeforeAttaching {
            assert_eq!(window.sizes().unwrap(), [[1520, 960]; 2], "it opened at another size");
        }
        window.wait_until_ready(plugin).unwrap();
        assert_size(&window, plugin, [760.0, 480.0], 2.0);
        window.close(plugin);
    }
    for order in [ScaleComes::BeforeAttaching, ScaleComes::AfterAttaching] {
        check(&mut running_vst3().0, order);
        check(&mut running().0, order);
    }
}

/// The host resizes only if `getSize` differs from what it is asked for, as the specification has it.
#[test]
#[ignore = "needs a screen"]
fn a_vst3_view_keeps_its_old_size_until_the_host_has_given_it_the_new() {
    Screen::at_scales(ONE_SCALE, |scale| {
        let (mut plugin, pixels) =
            (running_vst3().0, |size: [f64; 2]| size.map(|n| (n * scale) as u32));
        let window = EditorWindow::open_with(&mut plugin, scale, ScaleComes::AfterAttaching)?;
        window.wait_until_ready(&mut plugin)?;
        assert_eq!(plugin.editor_size()?, pixels([760.0, 480.0]));
        window.click(TO_STRIP)?;
        assert_size(&window, &mut plugin, [360.0, 72.0], scale);
        assert_eq!(plugin.editor_size()?, pixels([360.0, 72.0]));
        window.close(&mut plugin);
        Ok(())
    })
    .unwrap();
}

/// Only on Windows does the repaint run inside the call, where it would meet a frame under way.
#[test]
#[ignore = "needs a screen"]
fn the_corner_can_be_dragged_in_a_host_that_repaints_as_it_resizes() {
    fn check(plugin: &mut impl Plugin, scale: f64) {
        let window = EditorWindow::open(plugin, scale).unwrap();
        window.wait_until_ready(plugin).unwrap();
        window.drag([756.0, 476.0], [636.0, 416.0]).unwrap();
        assert_size(&window, plugin, [640.0, 420.0], scale);
        window.close(plugin);
    }
    Screen::at_scales(ONE_SCALE, |scale| {
        check(&mut running().0, scale);
        check(&mut running_vst3().0, scale);
        Ok(())
    })
    .unwrap();
}
