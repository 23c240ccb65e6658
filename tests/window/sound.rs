//! What the plugin adds to the audio when it is asked to, and that it adds nothing at any other time.

use std::f64::consts::TAU;
use std::sync::{Arc, Mutex, mpsc};

use xtask::audio::Audio;
use xtask::host::{AudioThread, Monitor, Setting, unsure_state};
use xtask::synth;

use super::*;

/// Half a second.
const TAPE: usize = 24_000;
/// Over its root in the bass, and 30 cents sharp as [`unsure_state`] is.
const D_MINOR: [f64; 4] = [50.3, 57.3, 62.3, 65.3];

struct Desk<P> {
    plugin: P,
    window: EditorWindow,
    audio: AudioThread,
    monitor: Arc<Mutex<Monitor>>,
    settings: mpsc::Sender<Setting>,
}

impl<P: Plugin> Desk<P> {
    /// With an unsure answer on show, which Hold keeps while `track` plays.
    fn new(mut plugin: P, track: Audio) -> Self {
        plugin.load_state(&unsure_state()).unwrap();
        let (processor, (settings, to_set)) =
            (plugin.activate(RATE_HZ, 2).unwrap(), mpsc::channel());
        settings.send(Setting::Hold(true)).unwrap();
        let monitor =
            Arc::new(Mutex::new(Monitor { allowed_s: 0.0, tape: Vec::with_capacity(TAPE) }));
        let audio = AudioThread::watched_by(
            monitor.clone(),
            processor,
            Arc::new(track),
            move |processor| {
                to_set.try_iter().for_each(|setting| processor.set(setting));
                480
            },
        );
        Self { window: open(&mut plugin), plugin, audio: audio.unwrap(), monitor, settings }
    }

    fn allow_sound(&self, seconds: f64) {
        self.monitor.lock().unwrap().allowed_s = seconds;
    }

    fn record(&mut self) -> Vec<f32> {
        self.monitor.lock().unwrap().tape.clear();
        let tape = || self.monitor.lock().unwrap().tape.clone();
        self.window.wait_until(&mut self.plugin, |_| tape().len() >= TAPE).unwrap();
        tape()
    }

    /// The first recording in which exactly these MIDI pitches stand out.
    fn hear(&mut self, pitches: &[f64]) -> Vec<f32> {
        let has_them = |tape: &Vec<f32>| {
            let others = pitches.iter().flat_map(|pitch| [pitch - 1.0, pitch + 1.0]);
            let floor = others.map(|pitch| strength(tape, pitch)).fold(1e-4, f64::max);
            pitches.iter().all(|&pitch| strength(tape, pitch) > 3.0 * floor)
                && tape.chunks(2400).all(|part| rms(part) > 0.6 * rms(tape))
        };
        (0..20).map(|_| self.record()).find(has_them).unwrap_or_else(|| panic!("no {pitches:?}"))
    }

    fn start_playing(&mut self, place: Place) {
        self.allow_sound(f64::INFINITY);
        self.monitor.lock().unwrap().tape.clear();
        let sounds =
            |_: &mut P| self.monitor.lock().unwrap().tape.drain(..).any(|added| added != 0.0);
        self.window.click_until(&mut self.plugin, &[place], sounds).unwrap();
    }

    /// From which on the audio must pass bit for bit.
    fn await_silence(&mut self) {
        assert!((0..20).any(|_| rms(&self.record()) == 0.0), "it goes on");
        self.allow_sound(0.0);
        self.record();
    }

    fn finish(mut self) -> P {
        self.window.let_go().unwrap();
        self.window.close(&mut self.plugin);
        self.plugin.deactivate(self.audio.stop().unwrap());
        self.plugin
    }
}

fn rms(samples: &[f32]) -> f32 {
    (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32).sqrt()
}

/// The amplitude at a MIDI pitch.
fn strength(samples: &[f32], pitch: f64) -> f64 {
    let (mut sums, step) = ([0.0; 2], TAU * synth::hertz(pitch) / RATE_HZ);
    for (index, &sample) in samples.iter().enumerate() {
        let (sin, cos) = (step * index as f64).sin_cos();
        sums = [sums[0] + sin * f64::from(sample), sums[1] + cos * f64::from(sample)];
    }
    2.0 * sums[0].hypot(sums[1]) / samples.len() as f64
}

fn silence() -> Audio {
    Audio::silence(RATE_HZ, 1.0)
}

fn sounds_what_is_pressed(plugin: impl Plugin) {
    let track = synth::noise(RATE_HZ, 1.0).amplified(0.3);
    let (track_rms, mut desk) = (rms(&track.channels[0]), Desk::new(plugin, track));
    let f_major = [41.3, 57.3, 60.3, 65.3];
    for (place, pitches) in
        [(CANDIDATES[1], &D_MINOR[..]), (FIRST_CHORD, &f_major), (PIANO_A, &[69.3])]
    {
        desk.allow_sound(f64::INFINITY);
        desk.window.hold(place).unwrap();
        let tape = desk.hear(pitches);
        assert!((0.5..0.8).contains(&(rms(&tape) / track_rms)), "{}", rms(&tape) / track_rms);
        let highest = pitches[pitches.len() - 1];
        assert!(
            strength(&tape, highest) > 3.0 * strength(&tape, highest - 0.3),
            "it is not in tune"
        );
        desk.window.let_go().unwrap();
        desk.await_silence();
    }
    let is_set = |plugin: &mut _| Plugin::field(plugin, "editor").unwrap()["volume_db"] == -12;
    desk.window.click_until(&mut desk.plugin, &[MINUS_12_DB], is_set).unwrap();
    desk.allow_sound(f64::INFINITY);
    desk.window.hold(PIANO_A).unwrap();
    assert!((0.12..0.2).contains(&(rms(&desk.hear(&[69.3])) / track_rms)));
    desk.finish();
}

#[test]
#[ignore = "needs a screen"]
fn what_is_pressed_sounds_in_tune_and_a_little_under_the_track() {
    sounds_what_is_pressed(BUNDLE.instance().unwrap());
    sounds_what_is_pressed(Vst3::new().unwrap());
}

fn stays_out_of_the_music<P: Plugin>(plugin: P) {
    let mut desk = Desk::new(plugin, silence());
    desk.settings.send(Setting::Hold(false)).unwrap();
    desk.allow_sound(f64::INFINITY);
    desk.window.hold(CANDIDATES[1]).unwrap();
    (0..4).for_each(|_| drop(desk.hear(&D_MINOR)));
    assert_eq!(answer(&mut desk.plugin), "F major", "it has heard itself");
    desk.settings.send(Setting::Bypass(true)).unwrap();
    desk.await_silence();
    desk.window.let_go().unwrap();
    desk.window.click(PIANO_A).unwrap();
    desk.settings.send(Setting::Bypass(false)).unwrap();
    desk.record();

    desk.allow_sound(f64::INFINITY);
    desk.window.hold(CANDIDATES[1]).unwrap();
    desk.hear(&D_MINOR);
    let while_it_sounds = desk.plugin.state().unwrap().to_string();
    desk.plugin.destroy_editor();
    desk.await_silence();
    desk.plugin.load_state(while_it_sounds.as_bytes()).unwrap();
    desk.record();
    desk.window.let_go().unwrap();
    let mut plugin = desk.plugin;
    plugin.deactivate(desk.audio.stop().unwrap());
    drop(desk.window);

    plugin.render_offline().unwrap();
    let mut desk = Desk::new(plugin, music("Am"));
    desk.window.hold(CANDIDATES[1]).unwrap();
    (0..3).for_each(|_| drop(desk.record()));
    desk.finish();
}

#[test]
#[ignore = "needs a screen"]
fn nothing_is_analysed_or_sounds_under_bypass_after_closing_from_a_state_or_offline() {
    stays_out_of_the_music(BUNDLE.instance().unwrap());
    stays_out_of_the_music(Vst3::new().unwrap());
}

#[test]
#[ignore = "needs a screen"]
fn a_click_that_a_sleeping_host_missed_is_not_played_later() {
    let (mut plugin, mut processor) = running_vst3();
    plugin.load_state(&unsure_state()).unwrap();
    let window = open(&mut plugin);
    window.click(PIANO_A).unwrap();
    window.wait(&mut plugin, 2.0).unwrap();
    assert!(processor.play(&silence()).unwrap() == silence());
    window.close(&mut plugin);
}

/// As Alt-Tab does. No release follows.
#[cfg(windows)]
#[test]
#[ignore = "needs a screen"]
fn a_held_note_ends_when_windows_takes_the_pointer_away() {
    let mut desk = Desk::new(BUNDLE.instance().unwrap(), silence());
    desk.allow_sound(f64::INFINITY);
    desk.window.hold(PIANO_A).unwrap();
    desk.hear(&[69.3]);
    // SAFETY: it takes nothing.
    unsafe { windows::Win32::UI::Input::KeyboardAndMouse::ReleaseCapture() }.unwrap();
    desk.await_silence();
    desk.finish();
}

fn plays_a_file(plugin: impl Plugin, is_only_hidden: bool) {
    let (mut desk, folder) = (Desk::new(plugin, silence()), tempfile::tempdir().unwrap());
    let path = folder.path().join("Pad Gm 120 bpm.wav");
    let wave = |index: u32| {
        let note = |hz: f64| 0.1 * (TAU * hz * f64::from(index) / 44_100.0).sin();
        [196.0, 233.0, 293.5].map(note).iter().sum::<f64>() as f32
    };
    // One bar, of whole cycles.
    Audio::mono(44_100.0, (0..88_200).map(wave).collect()).write_wav(&path, 1).unwrap();
    desk.window.enter_path(&path).unwrap();
    let is_shown = |plugin: &mut _| Plugin::field(plugin, "editor").unwrap()["file"].is_object();
    desk.window.wait_until(&mut desk.plugin, is_shown).unwrap();
    desk.start_playing(PLAY);
    assert_eq!(readouts(&mut desk.plugin)[0], "G minor, 6A");
    // Longer than the file, so it has gone round. Alone, it is at -24 dBFS.
    (0..6).for_each(|_| assert!((rms(&desk.hear(&[55.0, 58.0, 62.0])) - 0.063).abs() < 0.005));
    desk.window.hold(PIANO_A).unwrap();
    desk.hear(&[55.0, 62.0, 69.0]);
    desk.window.let_go().unwrap();
    desk.window.click(PLAY).unwrap();
    desk.await_silence();

    let is_set =
        |plugin: &mut _| Plugin::field(plugin, "editor").unwrap()["project_key"] == "A minor";
    desk.window.click(WHEEL_OR_WAVE).unwrap();
    desk.window.click_until(&mut desk.plugin, &[WHEEL_8A, MY_PROJECT_IS_8A], is_set).unwrap();
    desk.window.click(WHEEL_OR_WAVE).unwrap();
    desk.window.wait(&mut desk.plugin, 0.5).unwrap();
    desk.start_playing(PLAY);
    desk.hear(&[57.0, 60.0, 64.0]);
    desk.window.click(PLAY).unwrap();
    desk.await_silence();

    desk.window.enter_path(folder.path()).unwrap();
    let is_open = |plugin: &mut _| Plugin::field(plugin, "editor").unwrap()["dropped"].is_array();
    desk.window.wait_until(&mut desk.plugin, is_open).unwrap();
    desk.window.wait(&mut desk.plugin, 1.0).unwrap();
    desk.start_playing(FIRST_ROW);
    desk.hear(&[57.0, 60.0, 64.0]);
    desk.window.click(SEMITONE_UP_IN_LIBRARY).unwrap();
    desk.hear(&[58.0, 61.0, 65.0]);
    if is_only_hidden {
        desk.window.hide().unwrap()
    } else {
        desk.plugin.destroy_editor()
    }
    desk.await_silence();
    let mut processor = desk.audio.stop().unwrap();
    if is_only_hidden {
        processor.play(&music("E")).unwrap();
    }
    assert_eq!(readouts(&mut desk.plugin)[0], "F major, 7B", "the track's held answer is back");
    desk.plugin.deactivate(processor);
    if is_only_hidden {
        desk.window.close(&mut desk.plugin);
    }
}

#[test]
#[ignore = "needs a screen"]
fn a_loop_plays_round_as_it_is_or_in_the_projects_key_until_the_editor_closes() {
    let _folders = own_folders();
    plays_a_file(BUNDLE.instance().unwrap(), false);
    plays_a_file(Vst3::new().unwrap(), true);
}
