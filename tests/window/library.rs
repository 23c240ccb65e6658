//! A dropped folder, and the library.

use std::fs;

use keyglass::analysis::Method;
use xtask::audio::Audio;
use xtask::host::Key;

use super::*;

/// Runs the calling test again by itself, unless this is that run. Other tests leave instances behind,
/// and a process keeps its library for as long as it has one.
fn has_passed_in_a_new_process() -> bool {
    const MARK: &str = "KEYGLASS_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        return false;
    }
    let output = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["--ignored", "--exact", std::thread::current().name().unwrap()])
        .env(MARK, "1")
        .output()
        .unwrap();
    let words = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && words.contains("1 passed"), "{words}");
    true
}

/// Two loops, of which the second is nearer to A minor.
fn pack() -> (tempfile::TempDir, [std::path::PathBuf; 3]) {
    let around = tempfile::tempdir().unwrap();
    let paths = ["Pack", "Pack/a.wav", "Pack/Keys/b é.wav"].map(|name| around.path().join(name));
    fs::create_dir_all(paths[2].parent().unwrap()).unwrap();
    music("Ebm").write_wav(&paths[1], 1).unwrap();
    music("Bbm").write_wav(&paths[2], 1).unwrap();
    (around, paths)
}

fn shows<P: Plugin>(name: &str) -> impl Fn(&mut P) -> bool {
    move |plugin| plugin.field("editor").unwrap()["file"]["name"] == name
}

fn has_no_dropped_folder<P: Plugin>(plugin: &mut P) -> bool {
    plugin.field("editor").unwrap()["dropped"].is_null()
}

fn finds_a_loop<P: Plugin>(make: impl Fn() -> P) {
    let (mut plugin, (around, [folder, _, near])) = (make(), pack());
    let window = open(&mut plugin);
    window.click(WHEEL_8A).unwrap();
    window.drag_files(&[folder], [380.0, 240.0], || true).unwrap();
    window.wait_until(&mut plugin, |plugin| !has_no_dropped_folder(plugin)).unwrap();
    window.close(&mut plugin);
    let state = plugin.state().unwrap().to_string();
    assert!(!state.contains(".wav"), "the list was saved");
    assert!(
        !state.contains(around.path().file_name().unwrap().to_str().unwrap()),
        "its path was saved"
    );

    let mut reopened = make();
    reopened.load_state(state.as_bytes()).unwrap();
    let window = open(&mut reopened);
    window.click_until(&mut reopened, &[FIRST_ROW], shows("b é.wav")).unwrap();
    for (place, name) in [(SECOND_ROW, "a"), (FIRST_ROW, "b é"), (DRAG_FITTED_IN_LIBRARY, "b é")]
    {
        let [fitted] = &window.drag_out(place).unwrap()[..] else { panic!("no {name}") };
        let audio = Audio::read(fitted).unwrap();
        fs::remove_file(fitted).unwrap();
        assert!(fitted.ends_with(format!("Keyglass/{name} Am 120 BPM.wav")), "{fitted:?}");
        assert_eq!(audio.analyse(Method::Learned).unwrap().verdict.key(), "Am".parse().ok());
    }
    assert_eq!(window.drag_out(DRAG_ORIGINAL_IN_LIBRARY).unwrap(), [near]);
    window.close(&mut reopened);
}

#[test]
#[ignore = "needs a screen"]
fn a_folder_is_saved_without_its_path_and_ranked_and_its_rows_are_dragged_in_the_project_s_key() {
    if has_passed_in_a_new_process() {
        return;
    }
    let _folders = own_folders();
    finds_a_loop(|| BUNDLE.instance().unwrap());
    finds_a_loop(|| Vst3::new().unwrap());
}

#[test]
#[ignore = "needs a screen"]
fn a_folder_and_a_correction_from_one_format_are_found_by_typing_and_the_arrows_in_the_other() {
    if has_passed_in_a_new_process() {
        return;
    }
    let (_folders, (_around, [folder, ..])) = (own_folders(), pack());
    let mut clap = BUNDLE.instance().unwrap();
    let window = open(&mut clap);
    window.click(WHEEL_8A).unwrap();
    window.enter_path(&folder).unwrap();
    window.click_until(&mut clap, &[SECOND_ROW], shows("a.wav")).unwrap();
    let is_corrected = |plugin: &mut _| {
        Plugin::field(plugin, "editor").unwrap()["file"]["detail"]["chosen_key"] == "D minor"
    };
    window
        .click_until(&mut clap, &[SEMITONE_UP_IN_LIBRARY, KEEP_IN_LIBRARY], is_corrected)
        .unwrap();
    window.click_until(&mut clap, &[KEEP_PACK], has_no_dropped_folder).unwrap();
    window.close(&mut clap);
    drop(clap);
    fs::rename(folder.join("a.wav"), folder.join("Keys/moved.wav")).unwrap();

    let mut vst3 = Vst3::new().unwrap();
    let window = open(&mut vst3);
    let presses = |vst3: &mut Vst3, key| {
        window
            .wait(vst3, 0.3)
            .and_then(|()| window.press(key))
            .and_then(|()| window.wait(vst3, 0.5))
            .unwrap();
        window.take_key_presses().unwrap()
    };
    window
        .click(LIBRARY)
        .and_then(|()| window.click_until(&mut vst3, &[FIRST_ROW], shows("b é.wav")))
        .unwrap();
    window.click_until(&mut vst3, &[SECOND_ROW], shows("moved.wav")).unwrap();
    assert_eq!(presses(&mut vst3, Key::Up), 0);
    window.wait_until(&mut vst3, shows("b é.wav")).unwrap();
    window
        .click(SEARCH)
        .and_then(|()| window.wait(&mut vst3, 0.3))
        .and_then(|()| window.type_text("keys dm"))
        .unwrap();
    assert_eq!([Key::Space, Key::Down].map(|key| presses(&mut vst3, key)), [0, 0]);
    window.wait_until(&mut vst3, shows("moved.wav")).unwrap();
    assert_eq!([Key::Space, Key::Left, Key::Up].map(|key| presses(&mut vst3, key)), [1, 1, 0]);
    assert!(shows("moved.wav")(&mut vst3), "the search found more than it");
    window.click(TO_ANSWER).unwrap();
    assert_eq!(presses(&mut vst3, Key::Down), 1);
    window.close(&mut vst3);
}
