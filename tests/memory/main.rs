//! The release bundle's allocations and threads. They are counted for the whole process, so this
//! is a program of its own, whose tests take turns.

#![cfg(all(target_os = "linux", target_env = "gnu"))]

#[path = "../common/mod.rs"]
mod common;
mod malloc;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use keyglass::analysis::{Listen, Method};
use xtask::audio::Audio;
use xtask::host::{AudioThread, EditorWindow, Monitor, Plugin, Setting, Transport, Vst3, places};

use self::common::*;

fn take_turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

#[test]
fn process_never_allocates_while_every_parameter_is_automated() {
    let _turn = take_turn();
    never_allocates(BUNDLE.instance().unwrap());
    never_allocates(Vst3::new().unwrap());
}

fn never_allocates(mut instance: impl Plugin) {
    let audio =
        music("Am").then_silence(0.6).then(&music("E")).then(&xtask::synth::drums(RATE_HZ, 2.5));
    let mut processor = instance.activate(RATE_HZ, 2).unwrap();
    let (before, mut rng) = (malloc::calls(), fastrand::Rng::with_seed(8));
    instance.load_state(include_bytes!("../fixtures/state-v1.json")).unwrap();
    assert!(malloc::calls() > before + 10, "the counter does not see the plugin");
    for method in [Method::Learned, Method::Classic] {
        for listen in [Listen::Whole, Listen::PerSample, Listen::Follow] {
            for blocks_per_change in [usize::MAX, 200, 2] {
                [
                    Setting::Method(method),
                    Setting::Listen(listen),
                    Setting::Hold(false),
                    Setting::Bypass(false),
                ]
                .into_iter()
                .for_each(|s| processor.set(s));
                for start in (0..audio.frames()).step_by(128) {
                    if rng.usize(..blocks_per_change) == 0 {
                        processor.set(Setting::random(&mut rng));
                    }
                    processor.load(&audio, start, 128);
                    let before = malloc::calls();
                    processor.process().unwrap();
                    if start % 99_968 == 0 {
                        processor.reset();
                    }
                    assert_eq!(malloc::calls(), before, "{method:?} {listen:?} {start}");
                }
                if blocks_per_change == usize::MAX {
                    processor.reset();
                    assert_ne!(answer(&mut instance), "too_short");
                }
            }
        }
    }
}

#[test]
#[ignore = "needs an X display and xdotool"]
fn process_never_allocates_while_it_plays_a_file_and_chords() {
    let (_turn, file) = (take_turn(), tempfile::NamedTempFile::new().unwrap());
    let _folders = own_folders();
    music("Gm").write_wav(file.path(), 8).unwrap();
    let (mut instance, mut processor) = running();
    processor.transport = Some(Transport::new(131.0, Some(3.0)));
    let monitor = Monitor { allowed_s: f64::INFINITY, tape: Vec::with_capacity(1 << 22) };
    let (monitor, mut calls) = (Arc::new(Mutex::new(monitor)), None);
    let silence = Arc::new(Audio::silence(RATE_HZ, 1.0));
    let playing = AudioThread::watched_by(monitor.clone(), processor, silence, move |_| {
        assert_eq!(*calls.get_or_insert(malloc::calls()), malloc::calls());
        480
    });
    let window = EditorWindow::open(&mut instance, 1.0).unwrap();
    window.wait_until_ready(&mut instance).unwrap();
    window.enter_path(file.path()).unwrap();
    window.wait_until(&mut instance, |p| p.field("editor").unwrap()["file"].is_object()).unwrap();
    for place in [places::FIRST_CHORD, places::PLAY] {
        let is_quiet = |_: &mut _| {
            let tape = &mut monitor.lock().unwrap().tape;
            tape.len() > RATE_HZ as usize / 2 && tape.drain(..).all(|added| added == 0.0)
        };
        window.wait_until(&mut instance, is_quiet).unwrap();
        let sounds = |_: &mut _| monitor.lock().unwrap().tape.drain(..).any(|added| added != 0.0);
        window.click_until(&mut instance, &[place], sounds).unwrap();
    }
    for place in [places::PIANO_A, places::SEMITONE_UP, places::LATE_IN_THE_WAVE, places::HALF_TIME]
    {
        window.click(place).unwrap();
    }
    window.close(&mut instance);
    instance.deactivate(playing.unwrap().stop().unwrap());
}

#[test]
fn five_hundred_lives_leave_no_memory_and_no_thread() {
    let (_turn, audio) = (take_turn(), music("Dm"));
    let life = || {
        let (mut instance, mut processor) = running();
        processor.play(&audio).unwrap();
        assert_eq!(answer(&mut instance), "D minor");
        instance.deactivate(processor);
    };
    life();
    let (blocks, threads_before) = (malloc::blocks(), threads().len());
    (0..500).for_each(|_| life());
    // The test harness itself may allocate a little meanwhile.
    assert!(malloc::blocks() - blocks < 50, "{} blocks leaked", malloc::blocks() - blocks);
    assert!(threads().len() <= threads_before, "{:?}", threads());
}

#[test]
#[ignore = "needs an X display and xdotool"]
fn lives_that_end_during_a_file_analysis_leave_no_thread_and_little_memory() {
    let (_turn, file) = (take_turn(), tempfile::NamedTempFile::new().unwrap());
    let _folders = own_folders();
    // Days of silence, which take no room on the disk.
    Audio::silence(8000.0, 0.0).write_wav(file.path(), 1).unwrap();
    file.as_file().set_len(200 << 30).unwrap();
    let is_analysing = || threads().iter().any(|name| name.starts_with("keyglass file"));
    let life = |with_file: bool| {
        let (mut instance, mut processor) = running();
        processor.play(&music("Dm")).unwrap();
        if with_file {
            let window = EditorWindow::open(&mut instance, 1.0).unwrap();
            window.wait_until_ready(&mut instance).unwrap();
            window.enter_path(file.path()).unwrap();
            window.wait_until(&mut instance, |_| is_analysing()).unwrap();
            window.close(&mut instance);
            assert!(is_analysing());
        }
        instance.deactivate(processor);
        drop(instance);
        // The system lists a thread for a moment after it has been joined.
        wait_until(|| !is_analysing());
    };
    life(true);
    life(true);
    let (blocks, threads_before) = (malloc::blocks(), threads().len());
    (0..500).for_each(|index| life(index % 50 == 0));
    // Each window leaves about 1,200 blocks, of which 937 are a keymap that baseview never frees.
    let per_window = (malloc::blocks() - blocks) / 10;
    assert!(per_window < 1600, "{per_window} blocks leaked for each window");
    assert!(threads().len() <= threads_before, "{:?}", threads());
}
