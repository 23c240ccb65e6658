//! A folder's list.

use super::*;
use crate::library::{Column, Group};

fn names(scene: &Scene, view: ListView) -> String {
    let rows = view.arrange(pack().into_iter(), scene.project());
    Vec::from_iter(rows.iter().map(|row| row.name().unwrap().replace(".wav", ""))).join(" ")
}

#[test]
fn it_is_ranked_for_the_project_or_sorted_or_narrowed() {
    let (scene, all) = (with_list(pack()), ListView::default());
    assert_eq!(names(&scene, all), "Vocal Keys Bass Kick Broken");
    let in_e = Scene { project_key: Some(key("Em")), ..scene.clone() };
    assert_eq!(names(&in_e, all), "Vocal Bass Keys Kick Broken");
    let by_tempo = ListView { column: Column::Bpm, ..all };
    assert_eq!(names(&scene, by_tempo), "Keys Vocal Kick Bass Broken");
    assert_eq!(
        names(&scene, ListView { is_reversed: true, ..by_tempo }),
        "Kick Vocal Keys Broken Bass"
    );
    for (group, expected) in
        [(Group::Loops, "Vocal Keys"), (Group::OneShots, "Bass"), (Group::Drums, "Kick")]
    {
        assert_eq!(names(&scene, ListView { group: Some(group), ..all }), expected);
    }
}

#[test]
fn a_choice_is_shown_as_the_user_s() {
    let chosen = choosing(Verdict::Key(key("C")), in_key("Bm"));
    assert!(Driver::new(with_list(vec![as_file("Vocal.wav", chosen).into()])).shows("yours"));
}

#[test]
fn a_row_is_tried_by_a_click_and_dragged_as_it_is_heard() {
    let (mut driver, keys) = (Driver::new(with_list(pack())), pack().remove(0));
    assert_eq!(driver.click("Keys.wav"), [Action::TryFile(keys.clone())]);
    assert_eq!(driver.drag_away("Keys.wav"), [Action::DragFitted(keys.sound().unwrap().clone())]);
    let (file, playing) = (Some(keys.clone()), Some(Playing::AsItIs));
    let mut driver = Driver::new(Scene { file, file_in_front: true, playing, ..with_list(pack()) });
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

#[test]
fn a_row_names_the_mode_that_its_move_goes_by_and_a_guess_never_fits() {
    let mut guess = at_tempo(140.0, 0.9, in_key("Am"));
    input(&mut guess).heard.scores[key("Am").index()] = 0.49;
    let mode = at_tempo(140.0, 0.9, in_scale("Em", Scale::Phrygian));
    let driver = Driver::new(with_list(vec![as_file("Riff.wav", mode).into()]));
    assert!(driver.shows("E Phr") && driver.shows("fits as it is"));
    let driver = Driver::new(with_list(vec![as_file("Vocal.wav", guess.clone()).into()]));
    assert!(driver.shows("Am?") && driver.shows("may fit") && !driver.shows("fits as it is"));
    let driver = Driver::new(Scene { project_key: Some(key("Am")), project_cents: 7.9, ..guess });
    assert!(driver.shows("Possible.") && driver.shows("It may fit") && !driver.shows("Unsure"));
}
