//! A folder's list.

use super::*;
use crate::library::Column;
use crate::sound::SoundKind;

fn names(scene: &Scene, view: ListView) -> String {
    let rows = view.arrange(pack().into_iter(), scene.project());
    Vec::from_iter(rows.iter().map(|row| row.name().unwrap().replace(".wav", ""))).join(" ")
}

#[test]
fn it_is_ranked_for_the_project_or_sorted_or_narrowed() {
    let (scene, all) = (with_list(pack()), ListView::default());
    assert_eq!(names(&scene, all), "Kick Keys Vocal Bass Broken");
    assert_eq!(
        names(&Scene { project_key: Some(key("Bm")), ..scene.clone() }, all),
        "Kick Vocal Keys Bass Broken"
    );
    assert_eq!(
        names(&Scene { host_bpm: None, ..scene.clone() }, all),
        "Keys Vocal Bass Kick Broken"
    );
    let by_tempo = ListView { column: Column::Bpm, ..all };
    assert_eq!(names(&scene, by_tempo), "Keys Kick Vocal Bass Broken");
    assert_eq!(
        names(&scene, ListView { is_reversed: true, ..by_tempo }),
        "Vocal Kick Keys Broken Bass"
    );
    for (kind, expected) in
        [(SoundKind::Loop, "Keys Vocal"), (SoundKind::OneShot, "Bass"), (SoundKind::Drums, "Kick")]
    {
        assert_eq!(names(&scene, ListView { kind: Some(kind), ..all }), expected);
    }
}

#[test]
fn a_choice_is_shown_as_the_user_s() {
    let chosen = choosing(Verdict::Key(key("C")), in_key("Bm"));
    assert!(Driver::new(with_list(vec![as_file("Vocal.wav", chosen).into()])).shows("yours"));
}

#[test]
fn a_row_is_tried_by_a_click_and_dragged_as_its_file() {
    let (mut driver, keys) = (Driver::new(with_list(pack())), pack().remove(0));
    assert_eq!(driver.click("Keys.wav"), [Action::TryFile(keys.clone())]);
    assert_eq!(
        driver.drag_away("Keys.wav"),
        [Request::DragFile(keys.path().unwrap().into()).into()]
    );
}

#[test]
fn it_says_how_many_files_are_only_in_the_cloud() {
    let mut scene = with_list(pack());
    assert!(!Driver::new(scene.clone()).shows("passed over"));
    scene.listing.as_mut().unwrap().absent = 12;
    assert!(Driver::new(scene).shows("12 files were passed over"));
}

#[test]
fn of_twenty_thousand_files_only_those_in_sight_are_drawn() {
    let numbered = |number| file(&format!("Loop {number}.wav"), "Am").into();
    let mut driver = Driver::new(with_list((1..=20_000).map(numbered).collect()));
    driver.0.get_by_label("Loop 2.wav").hover();
    let (unit, delta) = (egui::MouseWheelUnit::Point, vec2(0.0, -1e6));
    driver.0.event(egui::Event::MouseWheel {
        unit,
        delta,
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Wheel,
        modifiers: Default::default(),
    });
    driver.0.run_steps(40);
    assert!(driver.shows("Loop 20000") && driver.shows("20000 files"));
    assert!(driver.texts().iter().filter(|text| text.0.starts_with("Loop")).count() < 14);
}
