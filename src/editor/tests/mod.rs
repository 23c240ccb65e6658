//! What each state shows, and what each control does.

mod by_ear;
mod driver;
mod library;
mod scenes;

use std::collections::HashSet;

use egui::{OutputCommand, Rect, Shape, pos2, vec2};
use egui_kittest::kittest::Queryable;

use self::driver::Driver;
use self::scenes::*;
use super::*;
use crate::analysis::{Listen, Method, Reading, Segment, Verdict};
use crate::fitted::Trial;
use crate::library::{Item, ListView, Sorting, Stage};
use crate::sound::{Choices, Kind};
use crate::theory::{Key, Notation, Scale};

/// Each state, with words that it must show.
fn states() -> Vec<(Scene, &'static [&'static str])> {
    let (mut classic, mut compared) = (in_key("F#m"), in_key("F#m"));
    input(&mut classic).heard =
        Reading { method: Method::Classic, tuning_cents: None, ..classic.input.heard };
    for verdict in [Verdict::NoKey, Verdict::Note(key("G").tonic), Verdict::Key(key("Bbm"))] {
        compared.history.push(Item::Sound(at_tempo(174.5, 0.5, hearing(verdict)).input));
    }
    input(&mut compared).timeline.push(Segment {
        verdict: Verdict::Key(key("Ab")),
        start_s: 75.0,
        end_s: 130.0,
    });
    let mut stab = with_chords("F:min7", in_key("Fm"));
    input(&mut stab).heard.chord = stab.input_chord;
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
                "G♯°",
                "Heard 1:15",
            ],
        ),
        (in_scale("Em", Scale::Phrygian), &["E Phrygian", "9A", "Same notes", "8A", "II", "v°"]),
        (
            in_scale("G#m", Scale::HarmonicMinor),
            &["G♯", "harmonic\nminor", "F♯♯", "B+", "Relative"],
        ),
        (
            Scene { notation: Notation::Camelot, ..in_scale("Db", Scale::Mixolydian) },
            &["3B", "Mixolydian", "C♭"],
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
        (hearing(Verdict::Note(key("F").tonic)), &["Root F", "One note"]),
        (hearing(Verdict::NoKey), &["No key", "Drums and noise"]),
        (Scene { hold: true, ..in_key("C") }, &["Held", "C major"]),
        (Scene { hold: true, ..Scene::default() }, &["Hold is on"]),
        (Scene { bypassed: true, ..Scene::default() }, &["Bypassed"]),
        (restored(in_key("C")), &["Restored answer", "C major"]),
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
        (finished_file(), &["Café loop.wav", "E♭ major", "Incomplete", "Drop the file again"]),
        (
            named("F#", 70.0),
            &[
                "F♯ minor",
                "Named F♯ major, and the sound allows that.",
                "Named 70 BPM.",
                "Transpose +6 semitones",
                "Going by its name: F♯ major",
                "70 → 64 BPM",
            ],
        ),
        (
            named("Fm", 100.0),
            &[
                "a semitone above its name.",
                "Named 100 BPM, but sounds like 140.",
                "Transpose +3 semitones",
                "Going by the sound: 140 BPM",
            ],
        ),
        (unsure(), &["D minor", "7A · 23%", "F major", "7B · 24%", "G minor", "Hold each key"]),
        (choosing(Verdict::Note(key("G").tonic), unsure()), &["Root G", "Your choice", "Dm 23%"]),
        (choosing(Verdict::Key(key("G")), hearing(Verdict::NoKey)), &["G major", "Heard No key"]),
        (playable(), &["As it is", "In F♯m", "−1 semitone, −8 cents", "Drag in F♯m", "Original"]),
        (trying(), &["As if it is G♯ minor, 255.8 BPM", "50% slower", "Drag in F♯m at 128"]),
        (Scene { has_rolled_in_silence: true, ..Scene::default() }, &["after the instrument"]),
        (
            with_list(pack()),
            &["5 files", "−1 semitone, 4% faster", "fits as it is", "!", "Root E", "Not read"],
        ),
        (
            Scene { project_key: None, ..list_at(Stage::Analysing { share: Some(0.5) }) },
            &["key first", "Pause"],
        ),
        (list_at(Stage::Failed("no thread".to_owned())), &["no thread"]),
        (
            Scene { listing: Some(Listing::default()), ..Scene::default() },
            &["Drop a folder", "Add folder…"],
        ),
        (
            listing(|all| all.view.words = "bass fm 140".into()),
            &["bass fm 140", "F minor · 140 BPM"],
        ),
        (
            listing(|all| (all.is_full, all.missing) = (true, vec!["Drive D".into()])),
            &["at most 1,000,000 files", "Not found: Drive D"],
        ),
        (
            Scene { problem: Some("It is damaged. ".repeat(20)), ..with_list(pack()) },
            &["It is damaged."],
        ),
        (
            in_library(trying()),
            &["As if it is G♯ minor", "127.9? BPM", "Drag in F♯m at 128", "Original"],
        ),
        (in_library(with_file(empty_file("notes.mp3"))), &["notes.mp3\nThe file is empty."]),
        (running(), &["notes.mp3", "2 of 12", "Cancel"]),
        (with_file(empty_file("notes.mp3")), &["notes.mp3", "The file is empty."]),
        (many_files(), &["loop 12", "loop 11", "B♭m"]),
    ]
}

#[test]
fn every_state_has_its_words() {
    for (scene, expected) in states() {
        let is_classic = scene.input.heard.method == Method::Classic;
        let driver = Driver::new(scene);
        expected.iter().for_each(|words| assert!(driver.shows(words), "{words}"));
        assert!(!(is_classic && driver.shows("%")), "a similarity is shown as a chance");
    }
}

#[test]
fn no_text_overlaps_another_or_leaves_the_window() {
    let every_key = Key::all().flat_map(|heard| {
        let mut scene = Scene { project_key: Some(key("F#")), ..hearing(Verdict::Key(heard)) };
        input(&mut scene).heard.tuning_cents = Some(-44.0);
        [Notation::Names, Notation::Camelot].map(|notation| Scene { notation, ..scene.clone() })
    });
    let scenes: Vec<_> = states().into_iter().map(|state| state.0).chain(every_key).collect();
    let sizes = [
        (DEFAULT_SIZE, 1.0),
        (DEFAULT_SIZE, 1.25),
        (vec2(624.0, 394.0), 1.0),
        (vec2(1400.0, 700.0), 2.0),
        (vec2(1080.0, 870.0), 1.5),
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
fn the_strip_leads_back_to_the_size_that_was_left() {
    let mut driver = Driver::sized(in_key("C"), SMALLEST_SIZE, 1.0);
    assert_eq!(driver.click("Show the whole editor"), [Request::Resize(DEFAULT_SIZE).into()]);
    let wide = vec2(900.0, 500.0);
    driver.resize(wide);
    let [Action::Request(Request::Resize(strip))] = driver.click("Show the answer alone")[..]
    else {
        panic!()
    };
    driver.resize(strip);
    assert_eq!(driver.click("Show the whole editor"), [Request::Resize(wide).into()]);
}

#[test]
fn runners_up_with_next_to_no_chance_are_left_out() {
    let mut scene = in_key("Am");
    assert!(["A 21%", "C 10%"].iter().all(|words| Driver::new(scene.clone()).shows(words)));
    input(&mut scene).heard.scores[key("C").index()] = 0.02;
    let driver = Driver::new(scene);
    assert!(driver.shows("A 21%") && !driver.shows("C 2%"));
}

#[test]
fn each_control_asks_for_its_action_and_has_a_tooltip() {
    let edit = |edit| Action::from(Request::Edit(edit));
    let view = |view| Action::from(LibraryAction::View(view));
    let other = Scene {
        method: Method::Classic,
        listen: Listen::Follow,
        hold: true,
        notation: Notation::Camelot,
        ..in_key("C")
    };
    for (scene, label, action) in [
        (in_key("C"), "Per sample", edit(Edit::Listen(Listen::PerSample))),
        (in_key("C"), "Follow", edit(Edit::Listen(Listen::Follow))),
        (other.clone(), "Whole", edit(Edit::Listen(Listen::Whole))),
        (in_key("C"), "Classic", edit(Edit::Method(Method::Classic))),
        (other.clone(), "Learned", edit(Edit::Method(Method::Learned))),
        (in_key("C"), "Hold", edit(Edit::Hold(true))),
        (other.clone(), "Held", edit(Edit::Hold(false))),
        (in_key("C"), "Reset", Action::Reset),
        (at_tempo(87.0, 0.9, in_key("C")), "Double the tempo", Action::CountTempoAs(174.0)),
        (at_tempo(87.0, 0.9, in_key("C")), "Halve the tempo", Action::CountTempoAs(43.5)),
        (in_key("Bm"), "Use this", Action::ShareProjectKey(tuned("Bm"))),
        (in_scale("Em", Scale::Phrygian), "Use this", Action::ShareProjectKey(tuned("Am"))),
        (in_key("C"), "Camelot", Action::SetNotation(Notation::Camelot)),
        (in_key("C"), "Open Key", Action::SetNotation(Notation::OpenKey)),
        (other, "Key names", Action::SetNotation(Notation::Names)),
        (in_key("C"), "Open file…", Request::ChooseFile.into()),
        (in_key("C"), "Paste", Request::Paste.into()),
        (in_key("C"), "Choose A minor", Action::Choose(Some(Verdict::Key(key("Am"))))),
        (unsure(), "Choose G minor", Action::Choose(Some(Verdict::Key(key("Gm"))))),
        (choosing(Verdict::Key(key("Gm")), unsure()), "Undo", Action::Choose(None)),
        (playable(), "As it is", Action::Play(Some(Playing::AsItIs))),
        (playable(), "In F♯m", Action::Play(Some(Playing::Fitted))),
        (Scene { playing: Some(Playing::AsItIs), ..playable() }, "As it is", Action::Play(None)),
        (playable(), "A semitone up", Action::Try(Trial { semitones: 1, ..Trial::default() })),
        (playable(), "An octave down", Action::Try(Trial { octaves: -1, ..Trial::default() })),
        (trying(), "Double time", Action::Try(Trial { time: 0, ..trying().trial })),
        (
            playable(),
            "Try G major",
            Action::Try(Trial { key: Some(Verdict::Key(key("G"))), ..Trial::default() }),
        ),
        (trying(), "Keep", Action::KeepTrial),
        (trying(), "Back", Action::Try(Trial::default())),
        (
            Scene { project_key_is_apart: true, ..playable() },
            "Back to the project's key",
            Action::RejoinProject,
        ),
        (running(), "Cancel", Action::CancelFiles),
        (in_key("C"), "Folder…", Request::ChooseFolder.into()),
        (in_key("C"), "Library", LibraryAction::Show(true).into()),
        (with_list(pack()), "Answer", LibraryAction::Show(false).into()),
        (list_at(Stage::Analysing { share: None }), "Pause", LibraryAction::Pause(true).into()),
        (list_at(Stage::Paused), "Go on", LibraryAction::Pause(false).into()),
        (with_list(pack()), "Show the whole library", LibraryAction::CloseFolder.into()),
        (with_list(pack()), "Keep in library", LibraryAction::KeepFolder.into()),
        (with_list(pack()), "Recent", LibraryAction::ShowRecent.into()),
        (
            with_list(pack()),
            "Favourites",
            view(ListView { favourites: true, ..ListView::default() }),
        ),
        (
            with_list(pack()),
            "Fits my project",
            view(ListView { fits: true, ..ListView::default() }),
        ),
        (
            with_list(pack()),
            "Loops",
            view(ListView { kind: Some(Kind::Loop), ..ListView::default() }),
        ),
        (
            in_library(playable()),
            "Favourite",
            LibraryAction::SetFavourite("1".parse().unwrap(), true).into(),
        ),
        (
            with_list(pack()),
            "To fit your project",
            view(ListView {
                sorting: Sorting { is_reversed: true, ..Sorting::default() },
                ..ListView::default()
            }),
        ),
        (
            finished_file(),
            "Show Café loop.wav",
            Action::ShowFile(finished_file().history.remove(0)),
        ),
        (finished_file(), "Back to input", Action::SetFileInFront(false)),
        (
            Scene { file_in_front: false, ..finished_file() },
            "Show file",
            Action::SetFileInFront(true),
        ),
    ] {
        let mut driver = Driver::new(scene);
        if matches!(
            action,
            Action::Request(Request::Edit(Edit::Method(_))) | Action::SetNotation(_)
        ) {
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
        assert_eq!(driver.click_top_of_wheel(), [Action::SetProjectKey(chosen)]);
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
fn the_progression_is_copied_and_saved_once() {
    let mut driver = Driver::new(at_tempo(120.0, 0.9, looping()));
    driver.click("Copy");
    assert_eq!(driver.0.state().2, [OutputCommand::CopyText("Am F C G (i VI III VII)".to_owned())]);
    let [Action::Request(Request::SaveMidi(name, clip))] = &driver.click("Save MIDI")[..] else {
        panic!()
    };
    assert_eq!((name.as_str(), clip.chords.len()), ("Chords A minor 120 BPM", 4));
}

#[test]
fn a_label_that_holds_is_acted_on_until_the_user_counts_otherwise() {
    let scene = named("F#", 70.0);
    let mut driver = Driver::new(scene.clone());
    assert_eq!(driver.click("Use this"), [Action::ShareProjectKey(tuned("F#"))]);
    let [Action::Request(Request::SaveMidi(name, _))] = &driver.click("Save MIDI")[..] else {
        panic!()
    };
    assert_eq!(name, "Keys chords F# major 70 BPM");
    let counted = scene.sound().with_choices(Choices { bpm: Some(140.0), ..Choices::default() });
    let mut driver = Driver::new(with_file(counted));
    let [Action::Request(Request::SaveMidi(name, _))] = &driver.click("Save MIDI")[..] else {
        panic!()
    };
    assert_eq!(name, "Keys chords F# major 140 BPM");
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
fn the_history_is_in_order_and_every_file_can_be_reached() {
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
    driver.0.state_mut().0.history.insert(0, Item::Sound(in_key("G").input));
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
