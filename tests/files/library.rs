//! The command line with the user's library, corrections and favourites, and the id that those go by.

use std::fs;
use std::path::Path;

use keyglass::analysis::{Method, Verdict};
use keyglass::files::analyse_file;
use keyglass::library::UserData;
use keyglass::sound::{Choices, Folders, Sound};
use serde_json::json;

use crate::run::Folder;

fn sound(path: &Path) -> Sound {
    Sound::of_file(Some(path), analyse_file(path, Method::Learned).unwrap(), &Folders::default())
}

fn pack() -> Folder {
    Folder::of(&[
        ("Pack/Bass/Low.wav", "Fm"),
        ("Pack/Bass/Lower.wav", "Am"),
        ("Pack/Keys/Soft.wav", "Bbm"),
    ])
}

fn found(folder: &Folder, arguments: &[&str]) -> String {
    let paths = folder.run(&[&["--json"], arguments].concat()).field("path");
    let stem = |path: &serde_json::Value| {
        Path::new(path.as_str().unwrap()).file_stem().unwrap().display().to_string()
    };
    Vec::from_iter(paths.as_array().unwrap().iter().map(stem)).join(" ")
}

#[test]
fn search_finds_by_names_folders_keys_and_tempos_in_a_path_or_else_in_the_library() {
    let folder = pack();
    for (words, expected) in [
        ("bass fm 120", "Low"),
        ("low", "Low Lower"),
        ("-bass pack", "Soft"),
        ("3a", "Soft"),
        ("bass 90", ""),
    ] {
        assert_eq!(found(&folder, &["--search", words, "Pack"]), expected, "{words}");
    }
    assert_eq!(found(&folder, &["--search", "fits", "--project", "Am,125", "Pack"]), "Lower Soft");
    let inside = folder
        .command(&["--search", "keys", "."])
        .current_dir(folder.0.path().join("Pack/Keys"))
        .output();
    assert!(String::from_utf8(inside.unwrap().stdout).unwrap().contains("Soft"));
    assert!(
        folder.run(&["--search", "oboe", "Pack"]).err.contains("Nothing fits “oboe”, in 3 files")
    );
    let refusal =
        |arguments: &[&str]| Some(folder.run(arguments)).filter(|run| run.code == 2).unwrap().err;
    assert!(refusal(&["--search", "fits", "Pack"]).contains("--project"));
    assert!(refusal(&["--search", "bass"]).contains("no folders yet"));
    let [pack, bass] = ["Pack", "Pack/Bass"].map(|name| folder.0.path().join(name));
    UserData::new(Some(folder.data())).keep_folders([(&*bass, true), (&*pack, true)]);
    assert_eq!(found(&folder, &["--search", "minor"]), "Low Lower Soft");
    assert!(refusal(&["--search", "bass", "--write-tags"]).contains("PATH"));
}

#[test]
fn a_correction_and_a_star_count_and_stay_through_a_move_and_new_tags() {
    let folder = pack();
    let path = |name: &str| folder.0.path().join(name);
    fs::rename(path("Pack/Bass/Low.wav"), path("Pack/Bass/Low Bm.wav")).unwrap();
    let (low, mut data) =
        (sound(&path("Pack/Bass/Low Bm.wav")), UserData::new(Some(folder.data())));
    data.choose(
        &low,
        Choices { key: "Gm".parse().ok().map(Verdict::Key), bpm: Some(60.0), kept_bpm: None },
    );
    data.set_favourite(low.id.unwrap(), true);
    let before = folder.read("Pack/Bass/Low Bm.wav");
    assert_eq!(folder.run(&["--write-tags", "Pack/Bass"]).code, 0);
    assert!(folder.read("Pack/Bass/Low Bm.wav") != before);
    fs::rename(path("Pack/Bass/Low Bm.wav"), path("Pack/Moved.wav")).unwrap();
    let run = folder.run(&["--json", "--project", "Am", "--search", "favourites gm 60", "Pack"]);
    let expected = [
        ("key", json!("F minor")),
        ("label_key", json!("G minor")),
        ("transpose_semitones", json!(2)),
        ("favourite", json!(true)),
    ];
    expected
        .into_iter()
        .for_each(|(name, value)| assert_eq!(run.field(name), json!([value]), "{name}"));
    assert_eq!(
        ["key_source", "bpm_source"].map(|name| run.field("in_use")[0][name].clone()),
        ["choice"; 2]
    );
    let table = folder.run(&["--search", "gm", "Pack"]).out;
    assert!(
        ["yours", "F minor", "G minor, 60 BPM"].iter().all(|part| table.contains(part)),
        "{table}"
    );
}

#[test]
fn damaged_user_data_is_told_and_left_as_it_is() {
    let (folder, text) = (pack(), "not what it should be");
    let file = folder.data().join("user-data.txt");
    fs::create_dir_all(folder.data()).and_then(|()| fs::write(&file, text)).unwrap();
    let run = folder.run(&["Pack"]);
    assert!(
        run.code == 0 && run.out.contains("F minor") && run.err.contains("damaged"),
        "{}",
        run.err
    );
    assert_eq!(fs::read_to_string(file).unwrap(), text);
}

/// Corrections are kept under these. Never edit one.
#[test]
fn each_format_s_sound_keeps_its_id_in_every_release_and_under_new_tags() {
    let (folder, mut tagged) = (Folder::of(&[]), 0);
    let ids =
        include_str!("../fixtures/sound-ids.txt").lines().filter_map(|line| line.split_once(' '));
    for (id, name) in ids {
        let (bytes, path) = (
            fs::read(Path::new("tests/fixtures/audio").join(name)).unwrap(),
            folder.0.path().join(name),
        );
        folder.write(name, &bytes);
        assert_eq!(sound(&path).id.unwrap().to_string(), id, "{name}");
        folder.run(&["--write-tags", "--write-unsure", "--overwrite", name]);
        tagged += usize::from(folder.read(name) != bytes);
        assert_eq!(sound(&path).id.unwrap().to_string(), id, "{name} with tags");
    }
    assert!(tagged >= 5, "{tagged}");
}
