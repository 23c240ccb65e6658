use xtask::host::Key;

use super::*;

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
        ("Per sample", PER_SAMPLE),
        ("Whole", WHOLE),
        ("the settings", SETTINGS),
        ("Camelot", CAMELOT),
        ("Hold", HOLD),
        ("Reset", RESET),
        ("the wheel", WHEEL_12B),
        ("the list of keys", KEY_LIST),
        ("a key in the list", [600.0, 180.0]),
        ("Use this", USE_THIS_KEY),
        ("Paste", PASTE),
        ("Back to input", BACK_TO_INPUT),
        ("the answer", ANSWER),
        ("the history", FIRST_IN_HISTORY),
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
    space_after_each_control(&mut running_vst3().0);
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

#[cfg(unix)]
#[test]
#[ignore = "needs a screen"]
fn a_host_that_takes_the_focus_late_gets_no_letters_until_the_user_turns_to_it() {
    let (mut plugin, _processor) = running_vst3();
    let window = open(&mut plugin);
    window.frame.take_drags([1000, 480]).unwrap();
    window.click(PATH_FIELD).unwrap();
    for _ in 0..4 {
        window.frame.take_focus().unwrap();
        assert_eq!(press(&window, &mut plugin, Key::Space), 0);
    }
    window.point_at([900.0, 240.0]).unwrap();
    window.frame.take_focus().unwrap();
    assert_eq!(press(&window, &mut plugin, Key::Space), 1);
    // The field has let go, so coming back over the editor takes nothing.
    window.point_at(ANSWER).unwrap();
    window.frame.take_focus().unwrap();
    assert_eq!(press(&window, &mut plugin, Key::Space), 1);
    window.close(&mut plugin);
}
