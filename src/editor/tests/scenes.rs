//! Things for the editor to show.

use std::path::Path;
use std::sync::Arc;

use crate::analysis::{ChordSpan, Reading, Segment, Tempo, Verdict};
use crate::editor::{Dropped, Listing, Playing, Progress, Scene};
use crate::files::Error;
use crate::fitted::Trial;
use crate::library::{Block, Item, List, ListView, Records, Sorted, Sorting, Stage, Unreadable};
use crate::sound::{Identity, InputId, Kind, MakerLabel, Origin, ProjectPitch, Sound};
use crate::theory::{Key, Scale};

pub fn key(name: &str) -> Key {
    name.parse().unwrap()
}

/// Tuned as each scene's sound is.
pub fn tuned(name: &str) -> ProjectPitch {
    ProjectPitch { key: key(name), cents: 7.9 }
}

pub fn input(scene: &mut Scene) -> &mut Sound {
    Arc::make_mut(&mut scene.input)
}

pub fn hearing(verdict: Verdict) -> Scene {
    let tuning_cents = verdict.root().map(|_| 7.9);
    let mut heard =
        Reading { verdict, chroma: [0.28; 12], tuning_cents, heard_s: 75.0, ..Reading::default() };
    if let Some(key) = verdict.key() {
        for (key, chance) in [(key, 0.62), (key.parallel(), 0.21), (key.relative(), 0.1)] {
            heard.scores[key.index()] = chance;
        }
    }
    if let Verdict::Note(root) = verdict {
        for (root, chance) in [(root, 0.71), (root.transposed(1), 0.24)] {
            heard.root_chances[root.index()] = chance;
        }
    }
    let timeline = vec![Segment { verdict, start_s: 0.0, end_s: 75.0 }];
    Scene { input: Arc::new(Sound { heard, timeline, ..Sound::default() }), ..Scene::default() }
}

pub fn in_key(name: &str) -> Scene {
    hearing(Verdict::Key(key(name)))
}

pub fn in_scale(name: &str, scale: Scale) -> Scene {
    let mut scene = in_key(name);
    input(&mut scene).heard.scale = Some(scale);
    scene
}

pub fn at_tempo(bpm: f32, confidence: f32, mut scene: Scene) -> Scene {
    input(&mut scene).heard.tempo = Some(Tempo { bpm, confidence });
    Scene { host_bpm: Some(128.0), ..scene }
}

/// Two seconds of each chord, and the last still plays.
pub fn with_chords(labels: &str, mut scene: Scene) -> Scene {
    for (index, label) in labels.split_whitespace().enumerate() {
        let (chord, start_s) = (label.parse().ok(), 2.0 * index as f32);
        let chance = if index % 5 == 4 { 0.3 } else { 0.9 };
        input(&mut scene).chords.push(ChordSpan {
            chord,
            start_s,
            end_s: start_s + 2.0,
            chance,
            is_gap: false,
        });
        (scene.input_chord, scene.meter) = (chord, 0.5);
    }
    scene
}

pub fn looping() -> Scene {
    with_chords(&"A:min F C G ".repeat(3), in_key("Am"))
}

pub fn whole_song() -> Scene {
    let mut rng = fastrand::Rng::with_seed(1);
    let labels = ["F#:maj7", "D#:min7", "G#:min7", "C#:sus4", "A#:7", "F:dim", "N"];
    let labels: Vec<_> = (0..300).map(|_| labels[rng.usize(..labels.len())]).collect();
    with_chords(&labels.join(" "), in_key("F#"))
}

pub fn with_file(file: impl Into<Item>) -> Scene {
    let file = file.into();
    Scene { file_in_front: true, history: vec![file.clone()], file: Some(file), ..in_key("F#m") }
}

pub fn as_file(name: &str, scene: Scene) -> Sound {
    let identity = Identity::File { name: name.to_owned(), path: Some(name.into()) };
    let is_loop = scene.input.heard.tempo.is_some() || scene.input.heard.verdict.key().is_some();
    let kind = Some(if is_loop { Kind::Loop } else { Kind::OneShot });
    Sound { identity, id: "1".parse().ok(), duration_s: 8.1, kind, ..Sound::clone(&scene.input) }
}

pub fn file(name: &str, key: &str) -> Sound {
    as_file(name, at_tempo(127.9, 0.5, in_key(key)))
}

pub fn empty_file(name: &str) -> Item {
    Item::Unreadable(Arc::new(Unreadable { path: name.into(), cause: "The file is empty.".into() }))
}

fn label(name: &str, bpm: Option<f32>) -> MakerLabel {
    let key = Some(Origin::Name.claims_key(Verdict::Key(key(name))));
    MakerLabel { key, bpm: bpm.map(|bpm| Origin::Name.claims_bpm(bpm)), names_drums: false }
}

/// It sounds as F♯ minor at a sure 140 BPM, and the project is in A minor.
pub fn named(name: &str, bpm: f32) -> Scene {
    let heard = with_chords("F#:min D", at_tempo(140.0, 0.99, in_key("F#m")));
    let file = Sound { label: label(name, Some(bpm)), ..as_file("Keys.wav", heard) };
    Scene { project_key: Some(key("Am")), host_bpm: Some(128.0), ..with_file(file) }
}

/// A vocal in G minor, as a new user met it.
pub fn unsure() -> Scene {
    let mut scene = at_tempo(92.0, 0.9, looping());
    let reading = &mut input(&mut scene).heard;
    (reading.verdict, reading.scores) = (Verdict::Key(key("Dm")), [0.0; 24]);
    for (name, chance) in [("Dm", 0.23), ("F", 0.24), ("Gm", 0.2)] {
        reading.scores[key(name).index()] = chance;
    }
    Scene { project_key: Some(key("Am")), meter: 0.0, ..scene }
}

pub fn choosing(verdict: Verdict, mut scene: Scene) -> Scene {
    input(&mut scene).choices.key = Some(verdict);
    scene
}

pub fn restored(mut scene: Scene) -> Scene {
    input(&mut scene).identity =
        Identity::Input(InputId { is_restored: true, ..InputId::default() });
    scene
}

pub fn playable() -> Scene {
    let file = file("A rather long name for a loop.wav", "Gm");
    Scene { project_key: Some(key("F#m")), ..with_file(file) }
}

pub fn trying() -> Scene {
    let trial = Trial { semitones: -1, time: -1, ..Trial::default() };
    Scene {
        trial,
        host_bpm: Some(128.0),
        playing: Some(Playing::Fitted),
        playhead_s: Some(2.0),
        ..playable()
    }
}

/// Its keys are labelled a semitone off.
pub fn pack() -> Vec<Item> {
    let keys = as_file("Keys.wav", at_tempo(134.6, 0.9, in_key("Bbm")));
    vec![
        Sound { label: label("Am", None), ..keys }.into(),
        as_file("Vocal.wav", at_tempo(140.0, 0.9, in_key("Bm"))).into(),
        as_file("Bass.wav", hearing(Verdict::Note(key("E").tonic))).into(),
        as_file("Kick.wav", at_tempo(140.0, 0.9, hearing(Verdict::NoKey))).into(),
        empty_file("Broken.wav"),
    ]
}

/// For a project in A minor at 140 BPM.
pub fn with_list(files: Vec<Item>) -> Scene {
    let (root, records) = (Path::new("A pack with a long name, volume 2"), Records::default());
    let blocks = files.chunks(100).map(|files| {
        let mut block = Block::new(root, &root.join("Loops/first"));
        for file in files {
            let outcome = file.sound().map(|sound| &**sound).ok_or(&Error::Empty);
            block.add(file.name().unwrap().as_ref(), outcome, &records);
        }
        (Arc::new(block), true)
    });
    let scene = Scene { project_key: Some(key("Am")), host_bpm: Some(140.0), ..Scene::default() };
    let sorted = Sorted::new(List::new(blocks).into(), Sorting::default(), scene.project(), None);
    let listing = Listing {
        rows: sorted.narrowed(&ListView::default(), &records).into(),
        stage: Stage::Done,
        dropped: Some(Dropped { name: root.display().to_string(), is_kept: false }),
        ..Listing::default()
    };
    Scene { listing: Some(listing), ..scene }
}

pub fn listing(change: impl FnOnce(&mut Listing)) -> Scene {
    let mut scene = with_list(pack());
    change(scene.listing.as_mut().unwrap());
    scene
}

pub fn list_at(stage: Stage) -> Scene {
    listing(|listing| listing.stage = stage)
}

/// `scene`, with its file in the strip under a list.
pub fn in_library(scene: Scene) -> Scene {
    Scene { listing: with_list(pack()).listing, ..scene }
}

pub fn finished_file() -> Scene {
    let warning = Some("It is cut short.".to_owned());
    with_file(Sound { warning, ..file("Café loop.wav", "Eb") })
}

pub fn running() -> Scene {
    let progress = Progress { name: "notes.mp3".to_owned(), share: 0.4, number: 2, count: 12 };
    Scene { progress: Some(progress), ..in_key("F#m") }
}

/// Loop 12 is the newest, and one of the input's answers came between it and loop 11.
pub fn many_files() -> Scene {
    let name = |number| format!("A pack with a very long name - loop {number}.wav");
    let mut history =
        Vec::from_iter((1..=12).rev().map(|number| file(&name(number), "F#m").into()));
    history.insert(1, Item::Sound(in_key("Bbm").input));
    Scene { history, ..in_key("C") }
}
