//! Hearing a key, choosing it, and how doubt looks.

use super::*;
use crate::audition::Tone;

fn chosen(name: &str) -> Action {
    Action::Choose(Some(Verdict::Key(key(name))))
}

#[test]
fn whatever_is_pressed_sounds_until_the_button_is_let_go() {
    let chord = |label: &str| Tone::Chord(label.parse().unwrap());
    for (scene, label, tone) in [
        (unsure(), "Hear G minor", chord("G:min")),
        (in_key("C"), "Hear A minor", chord("A:min")),
        (in_key("C"), "Hear the note F#", Tone::Note(key("F#").tonic)),
        (in_key("C"), "Hear the chord Dm", chord("D:min")),
        (with_chords("A:min D:min7", in_key("Am")), "Hear Dm7 at 2 s", chord("D:min7")),
    ] {
        let mut driver = Driver::new(scene);
        let place = driver.0.get_by_label(label).rect().center();
        driver.0.hover_at(place);
        driver.0.drag_at(place);
        assert_eq!(driver.actions(), [Action::Press(tone)]);
        driver.0.state_mut().0.pressed = Some(tone);
        driver.0.hover_at(pos2(3.0, 3.0));
        assert_eq!(driver.actions(), []);
        driver.0.drop_at(pos2(3.0, 3.0));
        assert_eq!(driver.actions()[0], Action::Release);
    }
}

#[test]
fn any_key_or_note_is_two_clicks_away() {
    let note = Action::Choose(Some(Verdict::Note(key("F").tonic)));
    for (label, action) in [("It is E♭ minor", chosen("Ebm")), ("It is Root F", note)] {
        for scene in [unsure(), in_key("C"), hearing(Verdict::NoKey)] {
            let mut driver = Driver::new(scene);
            driver.click("Other key");
            assert_eq!(driver.click(label), std::slice::from_ref(&action));
        }
    }
}

#[test]
fn the_wheel_asks_whether_the_sound_or_the_project_is_meant() {
    let project = Action::SetProjectKey(Some(key("E")));
    for (label, action) in
        [("This sound is in E major", chosen("E")), ("My project is in E major", project)]
    {
        let mut driver = Driver::new(unsure());
        assert_eq!(driver.click_top_of_wheel(), []);
        assert_eq!(driver.click(label), [action]);
        assert!(!driver.shows(label));
    }
}

#[test]
fn everything_follows_a_choice_and_what_was_heard_stays_in_sight() {
    let mut driver = Driver::new(choosing(Verdict::Key(key("Gm")), unsure()));
    for words in
        ["G minor", "6A", "E♭", "VII", "Transpose +2", "by your choice", "Heard D minor, 23%"]
    {
        assert!(driver.shows(words), "{words}");
    }
    assert_eq!(driver.click("Use this"), [Action::ShareProjectKey(tuned("Gm"))]);
    let [Action::Request(Request::SaveMidi(name, clip))] = &driver.click("Save MIDI")[..] else {
        panic!()
    };
    assert!(name.contains("G minor"));
    let two_flats_and_minor = [0xff, 0x59, 2, -2i8 as u8, 1];
    assert!(clip.bytes().windows(5).any(|bytes| bytes == two_flats_and_minor));
}

#[test]
fn doubt_and_choices_show_in_the_history_and_the_strip() {
    let mut scene = in_key("C");
    let past = [unsure(), choosing(Verdict::Key(key("Gm")), unsure())];
    scene.history.extend(past.map(|scene| Item::Sound(scene.input)));
    let driver = Driver::new(scene);
    assert!(driver.shows("Dm? 7A") && driver.shows("Gm 6A"));
    let mut strip = Driver::sized(unsure(), SMALLEST_SIZE, 1.0);
    assert!(strip.shows("minor?"));
    assert_eq!(strip.click("Reset"), [Action::Reset]);
}

#[test]
fn no_tooltip_covers_the_confidence() {
    let mut driver = Driver::new(at_tempo(90.0, 0.9, playable()));
    let before = driver.texts();
    let area_of = |words: &str| before.iter().find(|text| text.0 == words).unwrap().1;
    let confidence = area_of("Likely 62%").union(area_of("72%"));
    for (x, y) in (1..19).flat_map(|x| [24, 64, 110, 132, 164, 190].map(|y| (40 * x, y))) {
        driver.0.hover_at(pos2(x as f32, y as f32));
        driver.0.run_steps(14);
        for (text, area) in driver.texts().into_iter().filter(|text| !before.contains(text)) {
            assert!(!area.expand(8.0).intersects(confidence), "{text}");
        }
    }
}

#[test]
fn the_progression_is_dragged_as_midi() {
    let mut driver = Driver::new(looping());
    let [Action::Request(Request::DragMidi(_, clip))] = &driver.drag_away("Drag the chords")[..]
    else {
        panic!()
    };
    assert_eq!(clip.chords.len(), 4);
}

#[test]
fn the_chords_also_go_in_the_project_s_key() {
    let mut driver = Driver::new(Scene { project_key: Some(key("Bm")), ..looping() });
    let actions = driver.drag_away("Drag the chords in the project's key");
    let [Action::Request(Request::DragMidi(name, clip))] = &actions[..] else { panic!() };
    assert_eq!((&**name, clip.signature), ("Chords B minor", Some(key("Bm"))));
    assert_eq!(clip.chords[1].0, "G".parse().unwrap());
}

#[test]
fn a_file_is_sought_and_dragged_either_way_and_the_wheel_is_a_click_away() {
    let (mut driver, file) = (Driver::new(playable()), playable().file.unwrap());
    assert!(matches!(driver.click("Waveform")[..], [Action::Seek(4.04..4.06)]));
    assert!(
        !driver.shows("Mixes with")
            && driver.click("Wheel").is_empty()
            && driver.shows("Mixes with")
    );
    assert!(driver.click("Wave").is_empty() && !driver.shows("Mixes with"));
    for (label, action) in [
        ("Drag the fitted file", Action::DragFitted(file.sound().unwrap().clone())),
        ("Drag the original", Request::DragFile(file.path().unwrap().into()).into()),
    ] {
        assert_eq!(Driver::new(playable()).drag_away(label), [action]);
    }
}

#[test]
fn the_volume_is_in_reach_in_the_strip_too_and_only_a_drag_takes_it_far_up() {
    let scene = Scene { playing: Some(Playing::AsItIs), volume_db: -6, ..playable() };
    for size in [DEFAULT_SIZE, layout::STRIP_SIZE] {
        let mut driver = Driver::sized(scene.clone(), size, 1.0);
        assert!(driver.shows("−6 dB"));
        let area = driver.0.get_by_label("Volume").rect();
        let mut work = |from, to| {
            driver.0.hover_at(from);
            driver.0.drag_at(from);
            driver.0.hover_at(to);
            driver.0.drop_at(to);
            driver.actions().pop()
        };
        let [left, right] =
            [area.left_center() + vec2(2.0, 0.0), area.right_center() - vec2(2.0, 0.0)];
        assert_eq!(work(left, left), Some(Action::SetVolume(-30)));
        assert_eq!(work(right, right), Some(Action::SetVolume(-3)));
        assert_eq!(work(left, right), Some(Action::SetVolume(12)));
    }
}
