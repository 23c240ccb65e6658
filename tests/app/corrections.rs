//! The user's choices and favourites, which no project holds alone, and the paths that none holds.

use std::fs;

use keyglass::editor::LibraryAction;
use keyglass::library::ListView;
use serde_json::{Value, json};

use super::library::{Pack, rows};
use super::*;

fn chosen(scene: &Scene) -> Option<Verdict> {
    scene.sound().choices.key
}

/// As the last release saved it: with whole paths, and no ids.
fn as_released(daw: &mut Daw, folder: Option<&Path>) -> Fields {
    let (mut state, scene) = (daw.save(), daw.scene());
    let mut editor: Value = serde_json::from_str(&state["editor"]).unwrap();
    let to_old = |file: &mut Value| {
        let item =
            scene.history.iter().find(|item| item.name().as_deref() == file["name"].as_str());
        let fields = file.as_object_mut().unwrap();
        let [.., duration_s] =
            ["sound", "place", "duration_s"].map(|name| fields.remove(name).unwrap());
        file["path"] = json!([item.unwrap().path(), duration_s]);
    };
    to_old(&mut editor["file"]);
    editor["files"].as_array_mut().unwrap().iter_mut().for_each(to_old);
    editor
        .as_object_mut()
        .unwrap()
        .retain(|name, _| !["dropped", "shows_library"].contains(&&**name));
    editor["folders"] = json!(folder.map(|folder| [folder]));
    state.insert("editor".into(), editor.to_string());
    state
}

#[test]
fn the_first_of_many_choices_is_there_in_a_new_project() {
    let (mut daw, folder) = (Daw::new(), TempDir::new().unwrap());
    let paths = Vec::from_iter((0..70).map(|index| {
        write(
            &folder,
            &format!("{index}.wav"),
            &music("Am").looped(1.0).amplified(1.0 - index as f32 / 100.0),
        )
    }));
    for path in &paths {
        assert_eq!(chosen(&daw.drop_in(path)), None);
        daw.act(choose("C"));
    }
    assert!(
        [daw.next_project(), daw]
            .iter_mut()
            .all(|daw| chosen(&daw.drop_in(&paths[0])) == Some(key("C")))
    );
}

#[test]
fn a_choice_and_a_star_follow_the_sound_to_another_name_and_reach_a_program_that_is_open() {
    let (mut daw, pack) = (Daw::new(), Pack::of(&[("a.wav", "Am"), ("b.wav", "Eb")]));
    daw.keep(&pack);
    let mut other = daw.next_project();
    other.browse(LibraryAction::Show(true));
    other.browse(LibraryAction::View(ListView { favourites: true, ..ListView::default() }));
    let id = daw.browse(LibraryAction::Play(pack.path("a.wav"))).sound().id.unwrap();
    daw.act(choose("C"));
    daw.act(Action::Play(None));
    daw.browse(LibraryAction::SetFavourite(id, true));
    other.until(|scene| rows(scene) == "a C");
    fs::rename(pack.path("a.wav"), pack.path("z.wav")).unwrap();
    other.until(|scene| rows(scene) == "z C");
    other.browse(LibraryAction::Play(pack.path("z.wav")));
    assert_eq!(rows(&other.act(Action::UndoChoices)), "z Am");
    assert_eq!(chosen(&daw.scene()), None);
}

#[test]
fn a_released_project_hands_over_its_choices_as_it_opens_and_keeps_its_files_and_folder() {
    let (mut old, pack) =
        (Daw::new(), Pack::of(&[("a.wav", "Am"), ("b.wav", "Eb"), ("c.wav", "D")]));
    for (name, choice) in [("b.wav", "Gm"), ("a.wav", "C")] {
        old.drop_in(&pack.path(name));
        old.act(choose(choice));
    }
    let (state, mut daw) = (as_released(&mut old, Some(&pack.root())), Daw::new());
    daw.keep(&pack);
    let mut unseen = daw.next_project();
    unseen.app.load(&state, unseen.settings, unseen.now);
    let saved = unseen.save();
    drop(unseen);
    daw.until(|scene| rows(scene) == "a C, b Gm, c D");
    fs::rename(pack.path("b.wav"), pack.path("x.wav")).unwrap();
    assert_eq!(chosen(&daw.next_project().drop_in(&pack.path("x.wav"))), Some(key("Gm")));
    for state in [&saved, &state] {
        let scene = daw.next_project().load(state);
        assert_eq!(
            (rows(&scene), scene.sound().path()),
            ("a C, c D, x Gm".into(), Some(&*pack.path("a.wav")))
        );
    }
    daw.drop_in(&pack.path("a.wav"));
    daw.act(choose("F"));
    assert_eq!(chosen(&daw.next_project().load(&state)), Some(key("F")));
}

#[test]
fn a_shared_project_has_names_and_no_path_and_comes_back_to_its_owner_whole() {
    let (mut daw, pack) =
        (Daw::new(), Pack::of(&[("Client/Hook.wav", "Am"), ("Client/Kit/b.wav", "Eb")]));
    daw.drop_in(&pack.path("Client/Hook.wav"));
    daw.act(choose("C"));
    daw.drop_in(&pack.path("Client/Kit"));
    for state in [as_released(&mut daw, Some(&pack.path("Client/Kit"))), daw.save()] {
        daw.load(&state);
        let (state, mut guest) = (daw.save(), Daw::new());
        let text = &state["editor"];
        assert!(text.contains("Hook.wav") && text.contains("Kit"));
        assert!(["Client", "Pack", "/", "\\"].iter().all(|part| !text.contains(part)), "{text}");
        let scene = guest.load(&state);
        assert_eq!((chosen(&scene), scene.sound().path()), (Some(key("C")), None));
        assert_eq!(scene.listing.unwrap().missing, ["Kit"]);
        let scene = daw.next_project().load(&guest.save());
        assert_eq!(
            (rows(&scene), scene.sound().path()),
            ("b Eb".into(), Some(&*pack.path("Client/Hook.wav")))
        );
    }
}

#[test]
fn where_the_user_s_data_cannot_be_written_that_is_told_and_the_project_keeps_the_choice() {
    let (mut daw, pack) = (Daw::new(), Pack::of(&[("a.wav", "Am")]));
    let file = daw.user.path().join("data/user-data.txt");
    fs::create_dir(file.parent().unwrap())
        .and_then(|()| fs::write(&file, "{\"keyglass_user_data\":2}\n"))
        .unwrap();
    assert!(daw.scene().notice.unwrap().contains("newer Keyglass"));
    daw.drop_in(&pack.root());
    daw.browse(LibraryAction::Play(pack.path("a.wav")));
    let scene = daw.act(choose("C"));
    assert!(rows(&scene) == "a C" && scene.problem.is_some());
    let state = daw.save();
    fs::remove_file(file).unwrap();
    daw.next_project().load(&state);
    assert_eq!(chosen(&daw.next_project().drop_in(&pack.path("a.wav"))), Some(key("C")));
}
