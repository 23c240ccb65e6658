use std::path::Path;
use std::sync::Arc;

use super::*;
use crate::analysis::{Reading, Tempo, Verdict};
use crate::files::Error;
use crate::library::list::{Block, List};
use crate::library::order::{Column, Sorting};
use crate::library::user_data::{Records, UserData};
use crate::sound::{Instrument, Kind, Origin, Project, Sound};
use crate::theory::Key;

const ROOT: &str = "/Users/bass/Samples";
/// Each path, key, tempo and instrument. A tempo below zero is heard, and the others are labelled.
const FILES: [(&str, &str, f32, &str); 10] = [
    ("Dark Pack/Reese 01.wav", "Fm", 140.0, "bass"),
    ("Dark Pack/Reese 2.wav", "Gm", 140.0, "bass"),
    ("Dark Pack/FM Bass.wav", "Cm", 70.0, "bass"),
    ("Dark Pack/808.wav", "F", 0.0, "bass"),
    ("Drum & Bass/Break.wav", "", 174.0, "drums"),
    ("Drum & Bass/Kick140.wav", "", 0.0, "drums"),
    ("Drum & Bass/Hi-Hat.wav", "", 0.0, "drums"),
    ("Keys/E Piano jam.wav", "Am", -70.0, "keys"),
    ("Keys/Cafe\u{301} pad.wav", "F#m", 128.0, "pad"),
    ("Keys/Broken.wav", "", 0.0, ""),
];

fn sound(index: usize) -> Result<Sound, Error> {
    let (_, key, bpm, instrument) = FILES[index];
    let verdict =
        key.parse().map(Verdict::Note).or(key.parse().map(Verdict::Key)).unwrap_or(Verdict::NoKey);
    let tempo = (bpm != 0.0).then_some(Tempo { bpm: bpm.abs(), confidence: 0.9 });
    let mut sound = Sound {
        heard: Reading { verdict, tempo, scores: [0.8; 24], ..Reading::default() },
        id: index.to_string().parse().ok(),
        kind: Some(if tempo.is_some() { Kind::Loop } else { Kind::OneShot }),
        instrument: Some(Instrument::from_id(instrument).ok_or(Error::Empty)?),
        ..Sound::default()
    };
    sound.label.bpm = (bpm > 0.0).then(|| Origin::Name.claims_bpm(bpm));
    Ok(sound)
}

fn project() -> Option<Project> {
    Some(Project { pitch: "Gm".parse::<Key>().unwrap().into(), bpm: Some(136.0) })
}

fn list(is_there: impl Fn(&str) -> bool) -> Arc<List> {
    let numbers = Vec::from_iter(0..FILES.len());
    let path = |index: usize| Path::new(ROOT).join(FILES[index].0);
    let blocks = numbers.chunk_by(|&a, &b| path(a).parent() == path(b).parent()).map(|run| {
        let mut block = Block::new(Path::new(ROOT), &path(run[0]));
        for &index in run {
            block.add(path(index).file_name().unwrap(), sound(index).as_ref(), &Records::default());
        }
        (Arc::new(block), is_there(FILES[run[0]].0))
    });
    List::new(blocks).into()
}

fn names(rows: &Rows) -> String {
    let name =
        |row| rows.get(row).unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
    Vec::from_iter((0..rows.count()).map(name)).join(", ")
}

fn found(view: &ListView, project: Option<Project>, records: &Records) -> String {
    names(&Sorted::new(list(|_| true), view.sorting, project, None).narrowed(view, records))
}

fn search(words: &str) -> ListView {
    ListView { words: words.to_owned(), ..ListView::default() }
}

#[test]
fn words_are_found_in_names_and_folders_and_keys_and_tempos_are_understood() {
    for (words, expected) in [
        ("bass fm 140", "Reese 01"),
        ("140bpm,  BASS F minor", "Reese 01"),
        ("4a", "Reese 01, 808"),
        ("bass", "Reese 01, Reese 2, FM Bass, 808, Break, Kick140, Hi-Hat"),
        ("bass -drums", "Reese 01, Reese 2, FM Bass, 808"),
        ("dark -reese", "FM Bass, 808"),
        ("dark -\"reese 2\" -f", "FM Bass"),
        ("\"fm\"", "FM Bass"),
        ("“fm bass", "FM Bass"),
        ("am", "E Piano jam"),
        ("f", "Reese 01, 808"),
        ("e piano", "E Piano jam"),
        ("f sharp minor", "Cafe\u{301} pad"),
        ("G♭m café", "Cafe\u{301} pad"),
        ("140", "Reese 01, Reese 2, Kick140, E Piano jam"),
        ("140 bpm", "Reese 01, Reese 2, E Piano jam"),
        ("120-130", "Cafe\u{301} pad"),
        ("808", "808"),
        ("one shots drum", "Kick140, Hi-Hat"),
        ("loops minor keys", "E Piano jam, Cafe\u{301} pad"),
        ("Reese_2.wav", "Reese 2"),
        ("hi hat", "Hi-Hat"),
        ("ees", "Reese 01, Reese 2"),
        ("broken", "Broken"),
        ("users", ""),
    ] {
        assert_eq!(found(&search(words), None, &Records::default()), expected, "{words}");
    }
    for all in ["", " - ", "\"\"", "_", "samples"] {
        assert_eq!(
            found(&search(all), None, &Records::default()).split(", ").count(),
            FILES.len(),
            "{all}"
        );
    }
}

#[test]
fn each_filter_finds_what_its_word_does() {
    let mut user_data = UserData::default();
    user_data.set_favourite(sound(4).unwrap().id.unwrap(), true);
    let all = ListView::default;
    for (view, words, expected) in [
        (ListView { favourites: true, ..all() }, "favorites", "Break"),
        (ListView { kind: Some(Kind::OneShot), ..all() }, "one-shot", "808, Kick140, Hi-Hat"),
        (ListView { instrument: Some(Instrument::Pad), ..all() }, "pads", "Cafe\u{301} pad"),
        (
            ListView { fits: true, ..all() },
            "fits",
            "Reese 2, Cafe\u{301} pad, Reese 01, E Piano jam, 808, Kick140, Hi-Hat",
        ),
    ] {
        for view in [view, search(words)] {
            assert_eq!(found(&view, project(), user_data.records()), expected, "{words}");
        }
    }
}

#[test]
fn what_has_no_value_or_is_not_connected_comes_last_either_way_up() {
    let sorted = |column, is_reversed, words: &str| {
        let view = ListView { sorting: Sorting { column, is_reversed }, ..search(words) };
        let list = list(|path| !path.starts_with("Drum"));
        names(
            &Sorted::new(list, view.sorting, project(), None).narrowed(&view, &Records::default()),
        )
    };
    assert_eq!(
        sorted(Column::Name, false, "bass"),
        "808, FM Bass, Reese 01, Reese 2, Break, Hi-Hat, Kick140"
    );
    assert_eq!(
        sorted(Column::Name, true, "bass"),
        "Reese 2, Reese 01, FM Bass, 808, Kick140, Hi-Hat, Break"
    );
    assert_eq!(sorted(Column::Bpm, false, "dark"), "FM Bass, Reese 2, Reese 01, 808");
    assert_eq!(sorted(Column::Bpm, true, "dark"), "Reese 01, Reese 2, FM Bass, 808");
    assert_eq!(sorted(Column::Key, false, "dark"), "Reese 01, FM Bass, Reese 2, 808");
}

#[test]
fn any_words_find_the_same_in_a_list_as_file_by_file() {
    let pieces = [
        "bass", "e", "s", "0", "140", "-", "\"", " ", " ", "f", "m", "é", "#", "ß", "wav", "fits",
        "a", "bpm", ".",
    ];
    let (mut rng, records, mut hits) = (fastrand::Rng::with_seed(5), Records::default(), 0);
    let sorted = Sorted::new(list(|_| true), Sorting::default(), project(), None);
    for _ in 0..2000 {
        let view = search(&String::from_iter(
            (0..rng.usize(..6)).map(|_| pieces[rng.usize(..pieces.len())]),
        ));
        let rows = sorted.narrowed(&view, &records);
        for (index, file) in FILES.iter().enumerate() {
            let path = Path::new(ROOT).join(file.0);
            let is_found = view.query().finds(
                [Path::new(ROOT), &path],
                sound(index).as_ref(),
                &records,
                project(),
            );
            assert_eq!(rows.row_of(&path).is_some(), is_found, "{:?} in {path:?}", view.words);
            hits += usize::from(is_found);
        }
    }
    assert!((2000..18_000).contains(&hits), "{hits}");
}
