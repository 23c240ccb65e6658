//! What the editor does about the project: its key in other instances, and how a tempo is counted.

use serde_json::{Value, json};
use xtask::synth;

use super::*;

fn project_key(plugin: &mut impl Plugin) -> Value {
    plugin.field("editor").unwrap()["project_key"].take()
}

#[test]
#[ignore = "needs a screen"]
fn one_click_sets_the_project_key_everywhere_and_loading_changes_no_other_instance() {
    let ((mut first, mut processor), mut second) = (running(), BUNDLE.instance().unwrap());
    processor.play(&music("Gm")).unwrap();
    let window = open(&mut first);
    window.click(USE_THIS_KEY).unwrap();
    window.wait_until(&mut first, |_| project_key(&mut second) == "G minor").unwrap();
    window.close(&mut first);
    let (mut third, saved) = (BUNDLE.instance().unwrap(), first.save().unwrap());
    assert_eq!(project_key(&mut third), "G minor");

    let window = open(&mut third);
    window.click(WHEEL_12B).unwrap();
    window.wait_until(&mut third, |third| project_key(third) == "E major").unwrap();
    window.close(&mut third);
    assert_eq!(project_key(&mut second), "G minor");
    second.load(&third.save().unwrap()).unwrap();
    BUNDLE.instance().unwrap().load(&saved).unwrap();
    let keys = [&mut first, &mut second, &mut third].map(project_key);
    assert_eq!(json!(keys), json!(["G minor", "E major", "E major"]));
}

#[test]
#[ignore = "needs a screen"]
fn a_doubled_tempo_is_saved_with_the_project() {
    let (mut instance, mut processor) = running();
    processor.play(&music("Gm").looped(8.0).over(&synth::drums(RATE_HZ, 8.0))).unwrap();
    let window = open(&mut instance);
    window.click(DOUBLE_TEMPO).unwrap();
    let is_doubled = |p: &mut _| Plugin::field(p, "editor").unwrap()["counted_bpm"] == 240.0;
    window.wait_until(&mut instance, is_doubled).unwrap();
    window.close(&mut instance);
    let mut other = BUNDLE.instance().unwrap();
    other.load(&instance.save().unwrap()).unwrap();
    assert!(is_doubled(&mut other));
    assert_eq!(other.field("analysis").unwrap()["bpm"], 120.0);
}
