use xtask::host::Key;

use super::*;

const PATH_FIELD: [f64; 2] = [250.0, 456.0];

/// How many presses reach the host.
fn press(window: &EditorWindow, plugin: &mut impl Plugin, key: Key) -> usize {
    window.wait(plugin, 0.3).unwrap();
    window.press(key).unwrap();
    window.wait(plugin, 0.5).unwrap();
    window.take_key_presses().unwrap()
}

fn space_after_each_control(plugin: &mut impl Plugin) {
    let window = open(plugin);
    for (name, place) in [
        ("Per sample", [360.0, 24.0]),
        ("Follow", FOLLOW),
        ("Whole", [290.0, 24.0]),
        ("Classic", [575.0, 24.0]),
        ("Learned", [510.0, 24.0]),
        ("Hold", HOLD),
        ("Reset", RESET),
        ("the wheel", WHEEL_12B),
        ("the list of keys", [680.0, 363.0]),
        ("a key in the list", [650.0, 200.0]),
        ("Camelot", [610.0, 456.0]),
        ("Open Key", OPEN_KEY),
        ("Key names", [520.0, 456.0]),
        ("Paste", PASTE),
        ("Back to input", [400.0, 66.0]),
        ("the answer", [150.0, 110.0]),
        ("the history", [100.0, 410.0]),
        ("the corner", [754.0, 474.0]),
    ] {
        window.click(place).unwrap();
        assert_eq!(press(&window, plugin, Key::Space), 1, "after {name}");
    }
    window.close(plugin);
}

#[test]
#[ignore = "needs a screen"]
fn the_space_bar_reaches_the_host_after_a_click_on_each_control() {
    space_after_each_control(&mut running().0);
    space_after_each_control(&mut running_vst3());
}

#[test]
#[ignore = "needs a screen"]
fn keys_are_kept_while_a_path_is_being_typed_and_no_longer() {
    let (mut instance, _processor) = running();
    let window = open(&mut instance);
    for end in [Some(Key::Enter), Some(Key::Escape), None] {
        window.click(PATH_FIELD).unwrap();
        assert_eq!(press(&window, &mut instance, Key::Space), 0);
        match end {
            Some(key) => assert_eq!(press(&window, &mut instance, key), 0, "{key:?}"),
            None => window.click(HOLD).unwrap(),
        }
        assert_eq!(press(&window, &mut instance, Key::Space), 1, "after {end:?}");
    }
    window.close(&mut instance);
}
