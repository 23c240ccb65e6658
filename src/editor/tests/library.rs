//! The library's picture.

use std::path::PathBuf;
use std::sync::Arc;

use super::*;
use crate::library::{Block, List, Records, Sorted, UserData};
use crate::sound::{Identity, Instrument, Sound};

fn path(name: &str) -> PathBuf {
    ["A pack with a long name, volume 2", "Loops", name].iter().collect()
}

fn numbered(count: usize) -> Scene {
    with_list((1..=count).map(|number| file(&format!("Loop {number}.wav"), "Am").into()).collect())
}

fn rows_in_sight(driver: &Driver) -> Vec<String> {
    driver.texts().into_iter().map(|text| text.0).filter(|text| text.starts_with("Loop ")).collect()
}

#[test]
fn a_choice_is_shown_as_the_user_s() {
    let chosen = choosing(Verdict::Key(key("C")), in_key("Bm"));
    assert!(Driver::new(with_list(vec![as_file("Vocal.wav", chosen).into()])).shows("yours"));
}

#[test]
fn a_row_is_tried_by_a_click_and_dragged_as_it_is_heard() {
    let mut driver = Driver::new(with_list(pack()));
    assert_eq!(driver.click("Keys"), [LibraryAction::Play(path("Keys.wav")).into()]);
    assert_eq!(driver.drag_away("Keys"), [LibraryAction::Drag(path("Keys.wav")).into()]);
    let identity = Identity::File { name: "Keys.wav".into(), path: Some(path("Keys.wav")) };
    let keys = Arc::new(Sound { identity, ..file("", "Gm") });
    for (playing, action) in [
        (Playing::Fitted, Action::DragFitted(keys.clone())),
        (Playing::AsItIs, Request::DragFile(path("Keys.wav")).into()),
    ] {
        let scene =
            Scene { playing: Some(playing), ..in_library(with_file(Item::Sound(keys.clone()))) };
        assert_eq!(Driver::new(scene.clone()).drag_away("Keys"), [action]);
        assert_eq!(Driver::new(scene).click("Keys"), [Action::Play(None)]);
    }
}

#[test]
fn it_says_how_many_files_are_only_in_the_cloud() {
    assert!(!Driver::new(with_list(pack())).shows("passed over"));
    let mut block = Block::default();
    block.absent = 12;
    let sorted = Sorted::new(
        List::new([(block.into(), true)].into_iter()).into(),
        Sorting::default(),
        None,
        None,
    );
    let scene = listing(|all| all.rows = sorted.narrowed(&all.view, &Records::default()).into());
    assert!(Driver::new(scene).shows("12 files were passed over"));
}

#[test]
fn of_twenty_thousand_files_only_those_in_sight_are_drawn_and_a_step_keeps_its_row_there() {
    let mut driver = Driver::new(numbered(20_000));
    driver.0.get_by_label("Loop 2").hover();
    driver.0.event(egui::Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: vec2(0.0, -1e6),
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Wheel,
        modifiers: Default::default(),
    });
    driver.0.run_steps(40);
    assert!(driver.shows("Loop 20000") && driver.shows("20,000 files"));
    assert!(rows_in_sight(&driver).len() < 15);
    let listing = driver.0.state_mut().0.listing.as_mut().unwrap();
    (listing.selected, listing.steps) = (Some(776), 1);
    driver.0.step();
    assert_eq!(rows_in_sight(&driver)[1], "Loop 777");
}

#[test]
fn a_larger_window_gives_more_rows_and_a_larger_zoom_fewer() {
    let rows = |size, zoom| {
        rows_in_sight(&Driver::sized(Scene { zoom, ..numbered(100) }, size, 1.5)).len()
    };
    let [usual, largest] = [Zoom::default(), Zoom::ALL[4]];
    assert_eq!([rows(DEFAULT_SIZE, usual), rows(vec2(1080.0, 870.0), usual)], [13, 33]);
    assert_eq!([rows(DEFAULT_SIZE, largest), rows(2.0 * DEFAULT_SIZE, largest)], [13, 13]);
}

#[test]
fn both_pictures_fill_any_window() {
    for size in [vec2(1080.0, 870.0), vec2(1600.0, 500.0), vec2(700.0, 1000.0)] {
        for scene in [in_key("C"), with_list(pack())] {
            let driver = Driver::sized(scene, size, 1.0);
            let cards =
                driver.0.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
                    Shape::Rect(card) if card.fill == theme::CARD => Some(card.rect),
                    _ => None,
                });
            let spare = size - cards.fold(Rect::NOTHING, Rect::union).size();
            assert!(spare.max_elem() < 42.0, "{spare} at {size}");
        }
    }
}

#[test]
fn names_that_differ_only_in_their_middle_are_told_apart_and_whole_in_a_wide_window() {
    let name = |number| {
        format!("shizo - heavy dubstep bass loop {number} - wet stereo version - key f 150")
    };
    let scene =
        with_list((1..=6).map(|number| file(&(name(number) + ".wav"), "Fm").into()).collect());
    let shown = |size| {
        let texts = Driver::sized(scene.clone(), size, 1.0).texts().into_iter();
        HashSet::<_>::from_iter(texts.map(|text| text.0).filter(|text| text.contains("wet")))
    };
    assert_eq!(shown(DEFAULT_SIZE).len(), 6);
    assert_eq!(shown(vec2(1400.0, 800.0)), (1..=6).map(name).collect());
}

#[test]
fn typing_searches_and_the_arrows_step_and_give_the_other_keys_back() {
    let mut driver = Driver::new(with_list(pack()));
    assert_eq!(keys_in_use(&driver.0.ctx), Keys::UpAndDown);
    driver.0.get_by_role(egui::accesskit::Role::TextInput).click();
    driver.actions();
    driver.0.event(egui::Event::Text("b".into()));
    assert_eq!(
        driver.actions(),
        [LibraryAction::View(ListView { words: "b".into(), ..ListView::default() }).into()]
    );
    assert_eq!(keys_in_use(&driver.0.ctx), Keys::All);
    for (key, rows) in
        [(egui::Key::ArrowDown, 1), (egui::Key::ArrowDown, 1), (egui::Key::ArrowUp, -1)]
    {
        driver.0.key_press(key);
        assert_eq!(driver.actions(), [LibraryAction::Step(rows).into()]);
        assert_eq!(keys_in_use(&driver.0.ctx), Keys::UpAndDown);
    }
    driver.0.key_press_modifiers(egui::Modifiers::SHIFT, egui::Key::ArrowDown);
    assert_eq!(driver.actions(), []);
    driver.0.state_mut().0.listing = None;
    driver.actions();
    assert_eq!(keys_in_use(&driver.0.ctx), Keys::None);
}

#[test]
fn words_in_the_answer_s_field_search_the_library() {
    let mut driver = Driver::new(in_key("C"));
    driver.0.get_by_role(egui::accesskit::Role::TextInput).click();
    driver.actions();
    driver.0.event(egui::Event::Text("bass".into()));
    driver.0.key_press(egui::Key::Enter);
    assert_eq!(driver.actions(), [LibraryAction::Search("bass".into()).into()]);
}

#[test]
fn the_menus_choose_an_instrument_and_add_show_and_remove_folders() {
    let (mut data, folders) =
        (UserData::default(), Vec::from_iter((1..=14).map(|n| PathBuf::from(format!("Pack {n}")))));
    data.keep_folders(folders.iter().map(|folder| (&**folder, true)));
    let mut driver =
        Driver::new(listing(|all| (all.dropped, all.records) = (None, data.records().clone())));
    driver.click("Instrument");
    let pads = ListView { instrument: Some(Instrument::Pad), ..ListView::default() };
    assert_eq!(driver.click("Pad"), [LibraryAction::View(pads).into()]);
    driver.click("Folders");
    assert_eq!(
        driver.click("Remove Pack 2"),
        [LibraryAction::RemoveFolder("Pack 2".into()).into()]
    );
    driver.click("More folders");
    assert_eq!(driver.click("Show Pack 14"), [LibraryAction::ShowFolder("Pack 14".into()).into()]);
    assert_eq!(driver.click("Add folder…"), [Request::AddFolder.into()]);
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
