//! Drives the editor with no window.

use std::collections::HashSet;
use std::sync::Arc;

use egui::{OutputCommand, Rect, Shape, Vec2, pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::analysis::{ChordSpan, Listen, Method, Reading, Tempo, Verdict};
use crate::theory::{Key, Notation, Scale};

struct Driver(Harness<'static, (Scene, Vec<Action>, Vec<OutputCommand>)>);

impl Driver {
    fn sized(scene: Scene, size: Vec2, scale: f32) -> Self {
        let builder =
            Harness::builder().with_size(size).with_pixels_per_point(scale).with_step_dt(0.05);
        Self(builder.with_context_setup(install_theme).build_ui_state(
            |ui, (scene, actions, commands): &mut (Scene, Vec<_>, Vec<_>)| {
                ui.set_clip_rect(ui.ctx().content_rect());
                actions.extend(show(ui, scene));
                commands.extend(ui.output(|output| output.commands.clone()));
            },
            (scene, Vec::new(), Vec::new()),
        ))
    }

    fn new(scene: Scene) -> Self {
        Self::sized(scene, DEFAULT_SIZE, 1.0)
    }

    fn actions(&mut self) -> Vec<Action> {
        self.0.run_steps(3);
        std::mem::take(&mut self.0.state_mut().1)
    }

    fn click(&mut self, label: &str) -> Vec<Action> {
        self.0.get_by_label(label).click();
        self.actions()
    }

    /// Each text that is painted, and the area of its ink.
    fn texts(&self) -> Vec<(String, Rect)> {
        let texts = self.0.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
            Shape::Text(text) if !text.galley.text().is_empty() => {
                Some((text.galley.text().to_owned(), text.visual_bounding_rect()))
            }
            _ => None,
        });
        texts.collect()
    }

    fn shows(&self, words: &str) -> bool {
        self.texts().iter().any(|(text, _)| text.contains(words))
    }
}

fn key(name: &str) -> Key {
    name.parse().unwrap()
}

fn hearing(verdict: Verdict) -> Scene {
    let mut scene = Scene::default();
    let tuning_cents = verdict.root().map(|_| 7.9);
    scene.input =
        Reading { verdict, chroma: [0.28; 12], tuning_cents, heard_s: 75.0, ..scene.input };
    if let Some(key) = verdict.key() {
        for (key, chance) in [(key, 0.62), (key.parallel(), 0.21), (key.relative(), 0.1)] {
            scene.input.scores[key.index()] = chance;
        }
    }
    scene.input_timeline.extend(verdict, 75.0);
    scene
}

fn in_key(name: &str) -> Scene {
    hearing(Verdict::Key(key(name)))
}

fn in_scale(name: &str, scale: Scale) -> Scene {
    let mut scene = in_key(name);
    scene.input.scale = Some(scale);
    scene
}

fn at_tempo(bpm: f32, confidence: f32, mut scene: Scene) -> Scene {
    scene.input.tempo = Some(Tempo { bpm, confidence });
    Scene { host_bpm: Some(128.0), ..scene }
}

/// Two seconds of each chord, and the last still plays.
fn with_chords(labels: &str, mut scene: Scene) -> Scene {
    for (index, label) in labels.split_whitespace().enumerate() {
        let (chord, start_s) = (label.parse().ok(), 2.0 * index as f32);
        let chance = if index % 5 == 4 { 0.3 } else { 0.9 };
        scene.input_chords.push(ChordSpan {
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

fn looping() -> Scene {
    with_chords(&"A:min F C G ".repeat(3), in_key("Am"))
}

fn whole_song() -> Scene {
    let mut rng = fastrand::Rng::with_seed(1);
    let labels = ["F#:maj7", "D#:min7", "G#:min7", "C#:sus4", "A#:7", "F:dim", "N"];
    let labels: Vec<_> = (0..300).map(|_| labels[rng.usize(..labels.len())]).collect();
    with_chords(&labels.join(" "), in_key("F#"))
}

fn with_file(file: FileResult) -> Scene {
    let file = Arc::new(file);
    Scene { file_in_front: true, files: vec![file.clone()], file: Some(file), ..in_key("F#m") }
}

fn file(name: &str, key: &str) -> FileResult {
    FileResult {
        name: name.to_owned(),
        reading: at_tempo(127.9, 0.5, in_key(key)).input,
        ..FileResult::default()
    }
}

fn finished_file() -> Scene {
    let warning = Some("It is cut short.".to_owned());
    with_file(FileResult { warning, ..file("Café loop.wav", "Eb") })
}

fn running() -> Scene {
    let progress = Progress { name: "notes.mp3".to_owned(), share: 0.4, number: 2, count: 12 };
    Scene { progress: Some(progress), ..in_key("F#m") }
}

/// Loop 12 is the newest, and one of the input's answers came between it and loop 11.
fn many_files() -> Scene {
    let mut scene = in_key("C");
    scene.history.push(&in_key("Bbm").input);
    scene.files = (1..=12)
        .rev()
        .map(|number| {
            let name = format!("A pack with a very long name - loop {number}.wav");
            Arc::new(FileResult { after_answers: number / 12, ..file(&name, "F#m") })
        })
        .collect();
    scene
}

/// Each state, with words that it must show.
fn states() -> Vec<(Scene, &'static [&'static str])> {
    let (mut classic, mut compared) = (in_key("F#m"), in_key("F#m"));
    classic.input = Reading { method: Method::Classic, tuning_cents: None, ..classic.input };
    for verdict in [Verdict::NoKey, Verdict::Note(key("G").tonic), Verdict::Key(key("Bbm"))] {
        compared.history.push(&at_tempo(174.5, 0.5, hearing(verdict)).input);
    }
    compared.input_timeline.extend(Verdict::Key(key("Ab")), 130.0);
    let mut stab = with_chords("F:min7", in_key("Fm"));
    stab.input.chord = stab.input_chord;
    let (name, cause) = ("notes.mp3".to_owned(), "The file is empty.".to_owned());
    vec![
        (Scene::default(), &["Waiting for audio"]),
        (Scene { meter: 0.5, ..Scene::default() }, &["Listening…"]),
        (
            in_key("F#m"),
            &[
                "F♯ minor",
                "11A",
                "Likely",
                "62%",
                "Notes",
                "72%",
                "21%",
                "10%",
                "+8 cents",
                "A = 442 Hz",
                "G♯°",
                "Heard 1:15",
            ],
        ),
        (in_scale("Em", Scale::Phrygian), &["E Phrygian", "9A", "Same notes", "8A", "II", "v°"]),
        (in_scale("G#m", Scale::HarmonicMinor), &["G♯ harmonic minor", "F♯♯", "B+", "Relative"]),
        (
            Scene { notation: Notation::Camelot, ..in_scale("Db", Scale::Mixolydian) },
            &["3B Mixolydian", "C♭"],
        ),
        (classic, &["Similarity", "0.62", "0.21"]),
        (compared, &["No key", "Root G", "174.5? BPM", "A♭ major", "2:10"]),
        (at_tempo(140.0, 0.9, in_key("F#m")), &["140", "BPM", "140 → 128 BPM", "8.6% slower"]),
        (at_tempo(70.3, 0.4, hearing(Verdict::NoKey)), &["No key", "70.3?", "64 BPM, half time"]),
        (
            Scene {
                project_key: Some(key("Gm")),
                project_key_is_apart: true,
                ..at_tempo(136.2, 0.9, in_scale("G#m", Scale::HarmonicMinor))
            },
            &["This track only", "repitch it: G harmonic minor"],
        ),
        (Scene { host_bpm: Some(128.0), ..Scene::default() }, &["Your project is at 128 BPM"]),
        (hearing(Verdict::Note(key("F").tonic)), &["Root F", "single note"]),
        (hearing(Verdict::NoKey), &["No key", "drums or noise"]),
        (Scene { hold: true, ..in_key("C") }, &["Held", "C major"]),
        (Scene { hold: true, ..Scene::default() }, &["Hold is on"]),
        (Scene { bypassed: true, ..Scene::default() }, &["Bypassed"]),
        (Scene { restored: true, ..in_key("C") }, &["Restored from the project", "C major"]),
        (Scene { notation: Notation::OpenKey, ..in_key("F#m") }, &["4m", "12d"]),
        (
            Scene { project_key: Some(key("G")), ..in_key("F#m") },
            &["Transpose −2 semitones, −8 cents", "the relative of G major"],
        ),
        (looping(), &["Am F C G", " · i VI III VII"]),
        (with_chords("A:min D:min7 Bb", in_key("Am")), &["Am Dm7 B♭", "♭II"]),
        (whole_song(), &["Mostly", "G♯m7"]),
        (stab, &["Chord Fm7", "likeliest is F minor, at 62%"]),
        (Scene { notice: Some("Saved a.mid".to_owned()), ..looping() }, &["Saved a.mid"]),
        (finished_file(), &["Café loop.wav", "E♭ major", "Incomplete"]),
        (running(), &["notes.mp3", "2 of 12", "Cancel"]),
        (with_file(FileResult::failed(name, cause)), &["notes.mp3", "The file is empty."]),
        (many_files(), &["loop 12", "loop 11", "B♭m"]),
    ]
}

#[test]
fn every_state_has_its_words() {
    for (scene, expected) in states() {
        let is_classic = scene.input.method == Method::Classic;
        let driver = Driver::new(scene);
        expected.iter().for_each(|words| assert!(driver.shows(words), "{words}"));
        assert!(!(is_classic && driver.shows("%")), "a similarity is shown as a chance");
    }
}

#[test]
fn no_text_overlaps_another_or_leaves_the_window() {
    let every_key = Key::all().flat_map(|heard| {
        let mut scene = Scene { project_key: Some(key("F#")), ..hearing(Verdict::Key(heard)) };
        scene.input.tuning_cents = Some(-44.0);
        [Notation::Names, Notation::Camelot].map(|notation| Scene { notation, ..scene.clone() })
    });
    let scenes: Vec<_> = states().into_iter().map(|state| state.0).chain(every_key).collect();
    let sizes = [
        (DEFAULT_SIZE, 1.0),
        (DEFAULT_SIZE, 1.25),
        (vec2(624.0, 394.0), 1.0),
        (vec2(1400.0, 700.0), 2.0),
        (SMALLEST_SIZE, 1.0),
    ];
    for (size, scale) in sizes {
        let mut driver = Driver::sized(Scene::default(), size, scale);
        for scene in &scenes {
            driver.0.state_mut().0 = scene.clone();
            driver.0.step();
            let texts = driver.texts();
            for (index, (text, area)) in texts.iter().enumerate() {
                assert!(
                    Rect::from_min_size(pos2(0.0, 0.0), size).contains_rect(*area),
                    "{text} at {size}"
                );
                let overlap = texts[..index]
                    .iter()
                    .find(|other| other.1.shrink(1.0).intersects(area.shrink(1.0)));
                assert_eq!(overlap, None, "{text} at {size}");
            }
        }
    }
}

#[test]
fn the_strip_shows_only_the_answer() {
    let texts = Driver::sized(at_tempo(90.0, 0.9, in_key("F#m")), SMALLEST_SIZE, 1.0).texts();
    assert_eq!(
        texts.iter().map(|text| &text.0).collect::<Vec<_>>(),
        ["90", "BPM", "11A", "F♯ minor", "Likely 62% · notes 72%", "Heard 1:15"]
    );
}

#[test]
fn each_control_asks_for_its_action_and_has_a_tooltip() {
    let other = Scene {
        method: Method::Classic,
        listen: Listen::Follow,
        hold: true,
        notation: Notation::Camelot,
        ..in_key("C")
    };
    for (scene, label, action) in [
        (in_key("C"), "Per sample", Action::SetListen(Listen::PerSample)),
        (in_key("C"), "Follow", Action::SetListen(Listen::Follow)),
        (other.clone(), "Whole", Action::SetListen(Listen::Whole)),
        (in_key("C"), "Classic", Action::SetMethod(Method::Classic)),
        (other.clone(), "Learned", Action::SetMethod(Method::Learned)),
        (in_key("C"), "Hold", Action::SetHold(true)),
        (other.clone(), "Held", Action::SetHold(false)),
        (in_key("C"), "Reset", Action::Reset),
        (at_tempo(87.0, 0.9, in_key("C")), "Double the tempo", Action::CountTempoAs(174.0)),
        (at_tempo(87.0, 0.9, in_key("C")), "Halve the tempo", Action::CountTempoAs(43.5)),
        (in_key("Bm"), "Use this", Action::ShareProjectKey(key("Bm"))),
        (in_scale("Em", Scale::Phrygian), "Use this", Action::ShareProjectKey(key("Am"))),
        (in_key("C"), "Camelot", Action::SetNotation(Notation::Camelot)),
        (in_key("C"), "Open Key", Action::SetNotation(Notation::OpenKey)),
        (other, "Key names", Action::SetNotation(Notation::Names)),
        (in_key("C"), "Open file…", Action::ChooseFile),
        (in_key("C"), "Paste", Action::Paste),
        (running(), "Cancel", Action::CancelFiles),
        (finished_file(), "Show Café loop.wav", Action::ShowFile(finished_file().files.remove(0))),
        (finished_file(), "Back to input", Action::SetFileInFront(false)),
        (
            Scene { file_in_front: false, ..finished_file() },
            "Show file",
            Action::SetFileInFront(true),
        ),
    ] {
        let mut driver = Driver::new(scene);
        if matches!(action, Action::SetMethod(_) | Action::SetNotation(_)) {
            driver.click("Settings");
        }
        let before = driver.texts().len();
        driver.0.get_by_label(label).hover();
        driver.0.run_steps(30);
        assert_eq!(driver.texts().len(), before + 1, "{label} has no tooltip");
        assert_eq!(driver.click(label), [action]);
        driver.0.key_press(egui::Key::Space);
        assert_eq!(driver.actions(), [], "the space bar pressed {label}");
    }
}

#[test]
fn the_project_key_comes_from_the_wheel_or_the_list() {
    for (project_key, chosen) in [(None, Some(key("12B"))), (Some(key("12B")), None)] {
        let mut driver = Driver::new(Scene { project_key, ..Scene::default() });
        let top = driver.0.get_by_label("Camelot wheel").rect().center_top() + vec2(0.0, 15.0);
        driver.0.hover_at(top);
        driver.0.drag_at(top);
        driver.0.drop_at(top);
        assert_eq!(driver.actions(), [Action::SetProjectKey(chosen)]);
    }
    let mut driver = Driver::new(Scene::default());
    for (label, chosen) in [("B♭ minor · 3A", Some(key("Bbm"))), ("None", None)] {
        driver.click("Project key");
        assert_eq!(driver.click(label), [Action::SetProjectKey(chosen)]);
    }
}

#[test]
fn a_click_on_the_answer_copies_it() {
    for (notation, text) in [(Notation::Names, "F# minor"), (Notation::Camelot, "11A")] {
        let mut driver = Driver::new(Scene { notation, ..in_key("F#m") });
        driver.click("Copy the answer");
        assert_eq!(driver.0.state().2, [OutputCommand::CopyText(text.to_owned())]);
        assert!(driver.shows("Copied"));
    }
}

#[test]
fn the_progression_is_copied_once_and_saved_whole() {
    let mut driver = Driver::new(at_tempo(92.0, 0.9, looping()));
    driver.click("Copy");
    assert_eq!(driver.0.state().2, [OutputCommand::CopyText("Am F C G".to_owned())]);
    let [Action::SaveMidi(midi)] = &driver.click("Save MIDI")[..] else { panic!() };
    assert_eq!((midi.name.as_str(), midi.chords.len()), ("Chords A minor 92 BPM", 12));
}

#[test]
fn a_pasted_path_is_analysed_on_enter() {
    let mut driver = Driver::new(Scene::default());
    driver.0.get_by_role(egui::Role::TextInput).click();
    driver.0.run_steps(2);
    driver.0.get_by_role(egui::Role::TextInput).type_text("\"/music/a loop.wav\"");
    driver.0.key_press(egui::Key::Enter);
    assert_eq!(driver.actions(), [Action::AnalyseFiles(vec!["/music/a loop.wav".into()])]);
    assert!(!driver.0.ctx.text_edit_focused());
}

#[test]
fn the_history_is_in_order_of_time_and_every_file_can_be_reached() {
    let mut driver = Driver::new(many_files());
    let left = |words: &str| {
        let in_history = |text: &&(String, Rect)| text.1.top() > 400.0 && text.0.ends_with(words);
        driver.texts().iter().find(in_history).unwrap().1.left()
    };
    assert!(left("loop 12") < left("B♭m 3A") && left("B♭m 3A") < left("loop 11"));
    let mut seen = driver.texts();
    for _ in 0..5 {
        driver.click("Older answers");
        seen.extend(driver.texts());
    }
    for number in 1..=12 {
        assert!(seen.iter().any(|text| text.0.ends_with(&format!("loop {number}"))), "{number}");
    }
    driver.0.state_mut().0.history.push(&in_key("G").input);
    driver.0.step();
    assert!(driver.shows("loop 12"), "a new answer must bring the row back to its start");
}

#[test]
fn a_hovering_file_is_invited_at_any_size() {
    for size in [DEFAULT_SIZE, SMALLEST_SIZE] {
        let texts = Driver::sized(Scene { file_hovers: true, ..in_key("C") }, size, 1.0).texts();
        let (_, area) = texts.iter().find(|text| text.0.starts_with("Drop for")).unwrap();
        assert!(Rect::from_min_size(pos2(0.0, 0.0), size).contains_rect(*area));
    }
}

#[test]
#[ignore = "needs Japanese, Chinese and Korean fonts"]
fn names_in_other_scripts_are_drawn_with_the_systems_fonts() {
    let name = "ピアノの音・钢琴循环【鋼琴】、피아노";
    let driver = Driver::new(with_file(file(name, "Am")));
    let glyphs = driver.0.output().shapes.iter().find_map(|clipped| match &clipped.shape {
        Shape::Text(text) if text.galley.text() == name => Some(text.galley.rows[0].glyphs.clone()),
        _ => None,
    });
    // Letters that no font has all share one box.
    let glyphs = glyphs.unwrap();
    let letters: HashSet<_> = name.chars().collect();
    let pictures: HashSet<_> = glyphs.iter().map(|glyph| glyph.uv_rect.min).collect();
    assert!(pictures.len() >= letters.len(), "{} pictures", pictures.len());
}

#[test]
fn left_alone_it_asks_for_no_repaint() {
    for (scene, _) in states() {
        let mut driver = Driver::new(scene);
        driver.0.run_steps(3);
        assert!(!driver.0.ctx.has_requested_repaint());
    }
}
