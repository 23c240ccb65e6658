use std::fs;
use std::path::{Path, PathBuf};

use copypasta::{ClipboardContext, ClipboardProvider};
use serde_json::{Value, json};

use super::*;

const MIDDLE: [f64; 2] = [380.0, 240.0];

fn write(folder: &Path, name: &str, key: &str) -> PathBuf {
    music(key).write_wav(&folder.join(name), 1).unwrap();
    folder.join(name)
}

/// Each saved file's name and key, the newest first.
fn history(plugin: &mut impl Plugin) -> Value {
    let files = plugin.field("editor").unwrap()["files"].take();
    let files = files.as_array().into_iter().flatten();
    files.map(|file| json!([file["name"], file["analysis"]["key"]])).collect()
}

fn expect_history(window: &EditorWindow, plugin: &mut impl Plugin, expected: Value) {
    let _ = window.wait_until(plugin, |plugin| history(plugin) == expected);
    assert_eq!(history(plugin), expected);
}

/// By the green frame round the window.
fn invites_a_drop(window: &EditorWindow) -> bool {
    window.colour_at([380.0, 7.0]).unwrap()[1] > 150
}

fn takes_drops(plugin: &mut impl Plugin) {
    let folder = tempfile::tempdir().unwrap();
    let [notes, empty] = ["notes.txt", "empty.wav"].map(|name| folder.path().join(name));
    fs::write(&notes, "not audio").unwrap();
    fs::write(&empty, "").unwrap();
    let paths = [
        write(folder.path(), "Café 100% #1.wav", "Eb"),
        notes,
        empty,
        write(folder.path(), "ピアノ.wav", "F#m"),
    ];
    let window = open(plugin);
    for is_dropped in [false, true] {
        let mut was_invited = false;
        let hovering = || {
            let mut looks = (0..100).inspect(|_| window.pause(0.05));
            was_invited = looks.any(|_| invites_a_drop(&window));
            is_dropped
        };
        window.drag_files(&paths, MIDDLE, hovering).unwrap();
        assert!(was_invited);
        window.wait_until(plugin, |_| !invites_a_drop(&window)).unwrap();
        assert!(is_dropped || history(plugin) == json!([]));
    }
    let expected = json!([["ピアノ.wav", "F# minor"], ["Café 100% #1.wav", "Eb major"]]);
    expect_history(&window, plugin, expected);
    // The fourth in the history, after the two that could not be read.
    window.click(OLDER_ANSWERS).unwrap();
    window.click(FIRST_IN_HISTORY).unwrap();
    let is_first =
        |p: &mut _| Plugin::field(p, "editor").unwrap()["file"]["name"] == "Café 100% #1.wav";
    window.wait_until(plugin, is_first).unwrap();
    window.close(plugin);
}

#[test]
#[ignore = "needs a screen"]
fn dropped_files_are_invited_analysed_in_turn_and_listed() {
    let _folders = own_folders();
    takes_drops(&mut running().0);
    takes_drops(&mut running_vst3().0);
}

#[cfg(unix)]
#[test]
#[ignore = "needs a screen"]
fn the_rest_of_the_hosts_window_still_gets_its_drags_and_is_left_as_it_was() {
    let _folders = own_folders();
    let (mut instance, folder) = (BUNDLE.instance().unwrap(), tempfile::tempdir().unwrap());
    let (window, paths) = (open(&mut instance), [write(folder.path(), "a.wav", "Dm")]);
    window.frame.take_drags([1000, 480]).unwrap();
    window.drag_files(&paths, [900.0, 240.0], || false).unwrap();
    let mut seen = window.frame.messages_and_properties().unwrap();
    seen.dedup();
    assert_eq!(seen[..3], ["XdndEnter", "XdndPosition", "XdndLeave"]);
    window.drag_files(&paths, MIDDLE, || true).unwrap();
    expect_history(&window, &mut instance, json!([["a.wav", "D minor"]]));
    instance.destroy_editor();
    assert_eq!(window.frame.messages_and_properties().unwrap(), ["XdndAware"]);
}

#[test]
#[ignore = "needs a screen"]
fn typed_and_pasted_paths_are_analysed_and_saved_with_the_settings() {
    let _folders = own_folders();
    let (mut instance, folder) = (BUNDLE.instance().unwrap(), tempfile::tempdir().unwrap());
    let paths = [("A loop.wav", "Eb"), ("b.wav", "Gm"), ("é_F#m_60bpm.wav", "A")];
    let [typed, pasted @ ..] = paths.map(|(name, key)| write(folder.path(), name, key));
    let window = open(&mut instance);
    window.choose_setting(OPEN_KEY).unwrap();
    window.click(WHEEL_12B).unwrap();
    window.enter_path(&typed).unwrap();
    expect_history(&window, &mut instance, json!([["A loop.wav", "Eb major"]]));
    let mut clipboard = ClipboardContext::new().unwrap();
    clipboard
        .set_contents(pasted.map(|path| format!("\"{}\"", path.display())).join("\r\n"))
        .unwrap();
    window.click(PASTE).unwrap();
    let expected =
        json!([["é_F#m_60bpm.wav", "A major"], ["b.wav", "G minor"], ["A loop.wav", "Eb major"]]);
    expect_history(&window, &mut instance, expected.clone());
    window.close(&mut instance);

    let mut reopened = BUNDLE.instance().unwrap();
    reopened.load(&instance.save().unwrap()).unwrap();
    let saved = reopened.field("editor").unwrap();
    assert_eq!(
        [&saved["notation"], &saved["project_key"], &saved["file"]["analysis"]["key"]],
        ["open_key", "E major", "A major"]
    );
    assert_eq!(history(&mut reopened), expected);
    let label = &saved["file"]["label"];
    assert!(label["key"] == "F# minor" && label["bpm"] == 60.0, "{label}");
}

/// A lease makes every other opening of a file wait, as a stalled disk would.
#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs a screen"]
fn a_stalled_disk_holds_up_neither_the_editor_nor_the_plugins_removal() {
    let _folders = own_folders();
    use std::os::fd::AsRawFd;
    let (mut instance, folder) = (BUNDLE.instance().unwrap(), tempfile::tempdir().unwrap());
    let [stalled, sound] = ["a.wav", "b.wav"].map(|name| write(folder.path(), name, "Dm"));
    let holder = fs::File::options().write(true).open(&stalled).unwrap();
    // SAFETY: these calls take numbers alone.
    let lease = |command, kind: i32| unsafe { libc::fcntl(holder.as_raw_fd(), command, kind) };
    unsafe { libc::signal(libc::SIGIO, libc::SIG_IGN) };
    assert_eq!(lease(libc::F_SETLEASE, libc::F_WRLCK), 0);
    let window = open(&mut instance);
    window.enter_path(&stalled).unwrap();
    window.wait_until(&mut instance, |_| lease(libc::F_GETLEASE, 0) != libc::F_WRLCK).unwrap();
    // Cancel.
    window.click(OPEN_FILE).unwrap();
    window.enter_path(&sound).unwrap();
    expect_history(&window, &mut instance, json!([["b.wav", "D minor"]]));
    window.close(&mut instance);
    drop(instance);
    assert!(threads().iter().any(|name| name.starts_with("keyglass file")), "it was waited for");
}
