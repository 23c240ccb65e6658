//! A dropped folder.

use std::fs;

use keyglass::analysis::Method;
use serde_json::json;
use xtask::audio::Audio;

use super::*;

fn finds_a_loop<P: Plugin>(make: impl Fn() -> P) {
    let (mut plugin, folder) = (make(), tempfile::tempdir().unwrap());
    let [far, near] = ["a.wav", "Keys/b é.wav"].map(|name| folder.path().join(name));
    fs::create_dir(near.parent().unwrap()).unwrap();
    music("Ebm").write_wav(&far, 1).unwrap();
    music("Bbm").write_wav(&near, 1).unwrap();
    let window = open(&mut plugin);
    window.click(WHEEL_8A).unwrap();
    window.drag_files(&[folder.path().to_owned()], [380.0, 240.0], || true).unwrap();
    let is_saved =
        |plugin: &mut P| plugin.field("editor").unwrap()["folders"] == json!([folder.path()]);
    window.wait_until(&mut plugin, is_saved).unwrap();
    window.close(&mut plugin);
    let state = plugin.state().unwrap().to_string();
    assert!(!state.contains(".wav"), "the list was saved");

    let mut reopened = make();
    reopened.load_state(state.as_bytes()).unwrap();
    let window = open(&mut reopened);
    let shows_the_nearer =
        |plugin: &mut P| plugin.field("editor").unwrap()["file"]["name"] == "b é.wav";
    window.click_until(&mut reopened, &[FIRST_ROW], shows_the_nearer).unwrap();
    for (place, name) in [(FIRST_ROW, "b é"), (SECOND_ROW, "a"), (DRAG_FITTED, "b é")] {
        let [fitted] = &window.drag_out(place).unwrap()[..] else { panic!("no {name}") };
        let audio = Audio::read(fitted).unwrap();
        fs::remove_file(fitted).unwrap();
        assert!(fitted.ends_with(format!("Keyglass/{name} Am 120 BPM.wav")), "{fitted:?}");
        assert_eq!(audio.analyse(Method::Learned).unwrap().verdict.key(), "Am".parse().ok());
    }
    assert_eq!(window.drag_out(DRAG_ORIGINAL).unwrap(), [near]);
    window.close(&mut reopened);
}

#[test]
#[ignore = "needs a screen"]
fn a_folder_is_saved_by_its_path_and_ranked_and_its_rows_are_dragged_in_the_project_s_key() {
    let _cache = own_cache();
    finds_a_loop(|| BUNDLE.instance().unwrap());
    finds_a_loop(|| Vst3::new().unwrap());
}
