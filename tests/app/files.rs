//! Dropped files, and their choices.

use std::fs;

use keyglass::sound::Source;

use super::*;

fn beat(key: &str) -> Audio {
    music(key).then(&music(key)).over(&synth::drums(RATE_HZ, 8.0)).with_peak(0.7)
}

#[test]
fn a_choice_stays_with_its_own_sound_through_an_undo_and_a_reopening() {
    let (mut daw, folder) = (Daw::new(), TempDir::new().unwrap());
    let [first, second] = [("a/loop.wav", 1.0), ("b/loop.wav", 0.9)]
        .map(|(name, gain)| write(&folder, name, &music("Am").amplified(gain)));
    daw.drop_in(&first);
    daw.drop_in(&second);
    let other = daw.act(choose("C")).history[1].clone();
    daw.act(Action::ShowFile(other));
    let state = daw.save();
    for scene in [daw.reopened().scene(), daw.load(&state)] {
        assert_eq!(Vec::from_iter(scene.history.iter().flat_map(Item::path)), [&second, &first]);
        assert_eq!(answers(&scene.history), [key("C"), key("Am")]);
        assert_eq!((scene.sound().path(), scene.is_chosen()), (Some(&*first), false));
    }
}

#[test]
fn a_file_that_is_opened_again_has_its_choices_unless_it_is_now_another_sound() {
    let (mut daw, folder) = (Daw::new(), TempDir::new().unwrap());
    let path = write(&folder, "loop.wav", &beat("Am"));
    daw.drop_in(&path);
    daw.act(choose("C"));
    daw.act(Action::CountTempoAs(60.0));
    for daw in [&mut daw.reopened(), &mut daw] {
        let scene = daw.drop_in(&path);
        let (used, heard) = (scene.sound().in_use(), scene.sound().heard);
        assert_eq!((used.reading.verdict, used.reading.tempo.unwrap().bpm), (key("C"), 60.0));
        assert_eq!([used.key_source, used.tempo_source], [Source::Choice; 2]);
        assert_eq!((heard.verdict, heard.tempo.unwrap().bpm), (key("Am"), 120.0));
        assert_eq!(scene.history.len(), 1);
    }
    daw.settings.method = Method::Classic;
    assert!(daw.drop_in(&path).is_chosen());
    daw.settings.method = Method::Learned;
    daw.drop_in(&path);
    write(&folder, "loop.wav", &beat("Bm"));
    assert_eq!(daw.drop_in(&path).reading().verdict, key("Bm"));
}

#[test]
fn a_dropped_file_goes_through_the_cache() {
    let (mut daw, path) = (Daw::new(), Path::new("tests/fixtures/audio/vorbis.ogg"));
    let (fresh, cache) = (daw.drop_in(path).file, daw.user.path().join("analyses.data"));
    let kept = fs::read(&cache).unwrap();
    assert_eq!(daw.drop_in(path).file, fresh);
    assert!(fs::read(&cache).unwrap() == kept, "it was analysed again");
}

#[test]
fn files_and_answers_are_in_order_of_time_and_only_sounds_are_saved() {
    let (mut daw, folder) = (Daw::new(), TempDir::new().unwrap());
    daw.drop_in(&write(&folder, "a.wav", &music("Dm")));
    daw.play(&music("E"));
    assert!(daw.act(Action::Reset).shown_file().is_none());
    let paths = vec![write(&folder, "b.wav", &music("Gm")), folder.path().join("gone.wav")];
    let scene = daw.act(Action::AnalyseFiles(paths));
    assert!(
        matches!(&scene.history[0], Item::Unreadable(file) if file.cause.contains("not found"))
    );
    assert_eq!(answers(&scene.history[1..]), ["Gm", "E", "Dm"].map(key));
    let state = daw.save();
    assert_eq!(answers(&daw.load(&state).history), ["Gm", "E", "Dm"].map(key));
    assert_eq!(answers(&daw.reopened().scene().history), ["Gm", "Dm"].map(key));
}

#[test]
fn a_file_that_is_done_after_the_last_frame_is_saved() {
    let (mut daw, folder) = (Daw::new(), TempDir::new().unwrap());
    daw.app.apply(Action::AnalyseFiles(vec![write(&folder, "a.wav", &music("Dm"))]), daw.now);
    while daw.app.has_jobs() {
        daw.wakes.recv().unwrap();
        daw.save();
    }
    assert_eq!(daw.reopened().scene().reading().verdict, key("Dm"));
}

#[test]
fn what_a_file_is_and_how_far_its_label_counts_are_there_when_the_project_reopens() {
    let (mut daw, folder) = (Daw::new(), TempDir::new().unwrap());
    let kick = synth::bass_808("F".parse().unwrap(), RATE_HZ);
    for (name, audio) in
        [("Kicks/Deep.wav", kick), ("Keys D.wav", music("Gm")), ("Kit Bm/a.wav", music("Bm"))]
    {
        let before = daw.drop_in(&write(&folder, name, &audio));
        let [before, after] = [before, daw.reopened().scene()].map(|scene| scene.sound().clone());
        assert_eq!(
            (after.label, after.kind, after.instrument),
            (before.label, before.kind, before.instrument)
        );
        assert_eq!(after.in_use(), before.in_use());
    }
}
