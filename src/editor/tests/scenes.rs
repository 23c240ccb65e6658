//! Things for the editor to show.

use std::sync::Arc;

use crate::analysis::{ChordSpan, Reading, Segment, Tempo, Verdict};
use crate::editor::{FileResult, Input, ListedFile, Listing, Progress, Scene, Stage};
use crate::files::labels::{MakerLabel, Origin};
use crate::library::Finding;
use crate::theory::{Key, Scale};

pub fn key(name: &str) -> Key {
    name.parse().unwrap()
}

pub fn hearing(verdict: Verdict) -> Scene {
    let mut scene = Scene::default();
    let tuning_cents = verdict.root().map(|_| 7.9);
    scene.input.reading =
        Reading { verdict, chroma: [0.28; 12], tuning_cents, heard_s: 75.0, ..scene.input.reading };
    if let Some(key) = verdict.key() {
        for (key, chance) in [(key, 0.62), (key.parallel(), 0.21), (key.relative(), 0.1)] {
            scene.input.reading.scores[key.index()] = chance;
        }
    }
    scene.input.detail.timeline.push(Segment { verdict, start_s: 0.0, end_s: 75.0 });
    scene.input.detail.timeline.retain(|_| verdict.is_answer());
    scene
}

pub fn in_key(name: &str) -> Scene {
    hearing(Verdict::Key(key(name)))
}

pub fn in_scale(name: &str, scale: Scale) -> Scene {
    let mut scene = in_key(name);
    scene.input.reading.scale = Some(scale);
    scene
}

pub fn at_tempo(bpm: f32, confidence: f32, mut scene: Scene) -> Scene {
    scene.input.reading.tempo = Some(Tempo { bpm, confidence });
    Scene { host_bpm: Some(128.0), ..scene }
}

/// Two seconds of each chord, and the last still plays.
pub fn with_chords(labels: &str, mut scene: Scene) -> Scene {
    for (index, label) in labels.split_whitespace().enumerate() {
        let (chord, start_s) = (label.parse().ok(), 2.0 * index as f32);
        let chance = if index % 5 == 4 { 0.3 } else { 0.9 };
        scene.input.detail.chords.push(ChordSpan {
            chord,
            start_s,
            end_s: start_s + 2.0,
            chance,
            is_gap: false,
        });
        (scene.input.chord, scene.meter) = (chord, 0.5);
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

pub fn with_file(file: FileResult) -> Scene {
    let file = Arc::new(file);
    Scene { file_in_front: true, files: vec![file.clone()], file: Some(file), ..in_key("F#m") }
}

pub fn file(name: &str, key: &str) -> FileResult {
    FileResult {
        name: name.to_owned(),
        reading: at_tempo(127.9, 0.5, in_key(key)).input.reading,
        ..FileResult::default()
    }
}

/// It sounds as F♯ minor at a sure 140 BPM, and the project is in A minor.
pub fn named(name: &str, bpm: f32) -> Scene {
    let label = MakerLabel {
        key: Some(Origin::Name.claims(Verdict::Key(key(name)))),
        bpm: Some(Origin::Name.claims(bpm)),
    };
    let Scene { input: Input { reading, detail, .. }, host_bpm, .. } =
        with_chords("F#:min D", at_tempo(140.0, 0.9, in_key("F#m")));
    let file = FileResult { label, reading, detail, ..file("Keys.wav", "F#m") };
    Scene { project_key: Some(key("Am")), host_bpm, ..with_file(file) }
}

/// A vocal in G minor, as a new user met it.
pub fn unsure() -> Scene {
    let mut scene = at_tempo(92.0, 0.9, looping());
    let reading = &mut scene.input.reading;
    (reading.verdict, reading.scores) = (Verdict::Key(key("Dm")), [0.0; 24]);
    for (name, chance) in [("Dm", 0.23), ("F", 0.24), ("Gm", 0.2)] {
        reading.scores[key(name).index()] = chance;
    }
    Scene { project_key: Some(key("Am")), meter: 0.0, ..scene }
}

pub fn choosing(verdict: Verdict, mut scene: Scene) -> Scene {
    scene.input.detail.chosen = Some(verdict);
    scene
}

pub fn restored(mut scene: Scene) -> Scene {
    scene.input.is_restored = true;
    scene
}

pub fn playable() -> Scene {
    let file = FileResult {
        path: Some("a.wav".into()),
        ..file("A rather long name for a loop.wav", "Gm")
    };
    Scene { project_key: Some(key("F#m")), ..with_file(file) }
}

/// Its keys are labelled a semitone off.
pub fn pack() -> Vec<Arc<ListedFile>> {
    let found = |scene: Scene| Finding {
        reading: scene.input.reading,
        duration_s: 8.0,
        ..Finding::default()
    };
    let label = MakerLabel { key: Some(Origin::Name.claims(Verdict::Key(key("Am")))), bpm: None };
    let files = [
        ("Keys", Ok(Finding { label, ..found(at_tempo(134.6, 0.9, in_key("Bbm"))) })),
        ("Vocal", Ok(found(at_tempo(140.0, 0.9, in_key("Bm"))))),
        ("Bass", Ok(found(hearing(Verdict::Note(key("E").tonic))))),
        ("Kick", Ok(found(at_tempo(140.0, 0.9, hearing(Verdict::NoKey))))),
        ("Broken", Err("The file is empty.".to_owned())),
    ];
    let path = |name| std::path::absolute(format!("{name}.wav")).unwrap();
    files.map(|(name, finding)| Arc::new(ListedFile { path: path(name), finding })).into()
}

/// For a project in A minor at 140 BPM.
pub fn with_list(rows: Vec<Arc<ListedFile>>) -> Scene {
    let name = "A pack with a long name, volume 2".to_owned();
    let listing = Listing {
        name,
        found: rows.len(),
        rows: rows.into(),
        stage: Stage::Done,
        ..Listing::default()
    };
    Scene {
        listing: Some(listing),
        project_key: Some(key("Am")),
        host_bpm: Some(140.0),
        ..Scene::default()
    }
}

pub fn list_at(stage: Stage) -> Scene {
    let scene = with_list(if matches!(stage, Stage::Failed(_)) { Vec::new() } else { pack() });
    Scene { listing: scene.listing.map(|listing| Listing { stage, ..listing }), ..scene }
}

pub fn finished_file() -> Scene {
    let warning = Some("It is cut short.".to_owned());
    with_file(FileResult { warning, ..file("Café loop.wav", "Eb") })
}

pub fn running() -> Scene {
    let progress = Progress { name: "notes.mp3".to_owned(), share: 0.4, number: 2, count: 12 };
    Scene { progress: Some(progress), ..in_key("F#m") }
}

/// Loop 12 is the newest, and one of the input's answers came between it and loop 11.
pub fn many_files() -> Scene {
    let mut scene = in_key("C");
    scene.input.history.push(&in_key("Bbm").input.reading);
    scene.files = (1..=12)
        .rev()
        .map(|number| {
            let name = format!("A pack with a very long name - loop {number}.wav");
            Arc::new(FileResult { after_answers: number / 12, ..file(&name, "F#m") })
        })
        .collect();
    scene
}
