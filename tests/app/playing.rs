//! A file on the host's beat, and what is tried while it plays.

use std::f64::consts::TAU;

use keyglass::editor::Playing;
use keyglass::fitted::Trial;
use keyglass::sound::Source;
use xtask::measures::{cents_off, strength};

use super::transport::{Recording, Transport, audio_of};
use super::*;

const PLAY: Action = Action::Play(Some(Playing::Fitted));

fn blip_hz(beat: usize) -> f64 {
    1000.0 + 300.0 * (beat % 16) as f64
}

/// At 120 BPM, with a blip on each beat whose pitch tells which of sixteen that is.
fn blips(beats: usize, rate_hz: f64) -> Audio {
    let sample = |index: usize| {
        let (beat, age_s) = (index * 2 / rate_hz as usize, (index as f64 / rate_hz) % 0.5);
        (0.5 * (TAU * blip_hz(beat) * age_s).sin() * (-age_s / 0.01).exp()) as f32
    };
    Audio::mono(rate_hz, (0..beats * rate_hz as usize / 2).map(sample).collect())
}

fn playing(beats: usize, host: &Transport) -> (Daw, TempDir) {
    let folder = TempDir::new().unwrap();
    let mut daw =
        Daw::showing(&write(&folder, "Drum loop 120 bpm.wav", &blips(beats, 22_050.0)), host);
    daw.act(PLAY);
    (daw, folder)
}

/// Where each begins, and which it is.
fn blips_in(recording: &Recording) -> Vec<(usize, usize)> {
    let samples = audio_of(recording).channels.remove(0);
    let loud = 0.2 * samples.iter().fold(0.0, |most: f32, x| most.max(x.abs()));
    let is_start = |&at: &usize| {
        samples[at].abs() > loud
            && samples[at.saturating_sub(400)..at].iter().all(|x| x.abs() <= loud)
    };
    let which = |at: usize| {
        let own =
            |beat: &usize| (1e6 * strength(&samples[at..at + 160], RATE_HZ, blip_hz(*beat))) as u32;
        (at, (0..16).max_by_key(own).unwrap())
    };
    (200..samples.len() - 160).filter(is_start).map(which).collect()
}

/// Each blip is within a millisecond of a beat, and is the one that `due` gives for that.
#[track_caller]
fn assert_on_the_beat(recording: &Recording, bpm: f64, due: impl Fn(f64) -> f64) {
    let blips = blips_in(recording);
    assert!(blips.len() as f64 >= recording.len() as f64 / RATE_HZ * bpm / 60.0 - 1.5, "{blips:?}");
    for (at, which) in blips {
        let beat = recording[at].1.unwrap();
        assert_eq!(due(beat.round()), which as f64, "at {beat}");
        assert!((beat - beat.round()).abs() * 60.0 / bpm < 0.001, "blip {which} at {beat}");
    }
}

#[test]
fn a_loop_joins_at_its_place_and_stays_there_through_jumps_and_the_host_s_loop() {
    let mut host = Transport::new(143.0, Some(21.25));
    let (mut daw, _folder) = playing(8, &host);
    let in_turn = |beat: f64| beat.rem_euclid(8.0);
    for beat in [21.25, 3.6, -2.2, 1000.9] {
        host.beat = Some(beat);
        assert_on_the_beat(&daw.record(&mut host, 1.5), 143.0, in_turn);
    }
    host = Transport { cycle: Some([0.5, 3.5]), beat: Some(1.2), ..host };
    assert_on_the_beat(&daw.record(&mut host, 4.0), 143.0, in_turn);
    (host.cycle, daw.settings.hold) = (None, true);
    daw.record(&mut host, 300.0);
    assert_on_the_beat(&daw.record(&mut host, 4.0), 143.0, in_turn);
}

#[test]
fn it_follows_each_change_of_tempo_at_its_own_pitch_and_plays_on_when_the_host_stands() {
    let mut host = Transport::new(128.0, Some(0.0));
    let (mut daw, _folder) = playing(8, &host);
    for bpm in [128.0, 150.0, 97.5] {
        host.bpm = bpm;
        daw.record(&mut host, 0.15);
        assert_on_the_beat(&daw.record(&mut host, 2.0), bpm, |beat| beat.rem_euclid(8.0));
    }
    let ramp = (0..60).flat_map(|_| {
        host.bpm += 0.3;
        daw.record(&mut host, 0.07)
    });
    assert_on_the_beat(&ramp.collect(), 97.5, |beat| beat.rem_euclid(8.0));
    let blips = blips_in(&daw.record(&mut Transport::new(host.bpm, None), 5.0));
    for [(at, which), (next_at, next)] in blips.array_windows().copied() {
        assert!(
            next == (which + 1) % 8
                && ((next_at - at) as f64 / RATE_HZ - 60.0 / host.bpm).abs() < 0.001
        );
    }
    assert!(blips.len() > 8);
}

#[test]
fn its_bars_lie_on_the_host_s_in_any_meter() {
    type Bar = fn(f64) -> (Option<f64>, Option<i32>);
    let after_a_short_bar: Bar = |beat| (Some(2.0 + ((beat - 2.0) / 4.0).floor() * 4.0), None);
    let numbered: Bar = |beat| {
        (Some(8.0 + ((beat - 8.0) / 3.0).floor() * 3.0), Some(2 + ((beat - 8.0) / 3.0) as i32))
    };
    let as_ardour: Bar = |beat| (Some(4.0 * (beat / 5.0).floor()), None);
    for (beats, meter, bar, start, top) in [
        (8, [4, 4], after_a_short_bar, 7.3, 2.0),
        (6, [3, 4], numbered, 9.3, 2.0),
        (10, [5, 4], as_ardour, 5.3, 0.0),
        (7, [7, 8], |_| (None, None), 11.3, 0.0),
    ] {
        let mut host = Transport { meter, bar, ..Transport::new(131.0, Some(start)) };
        let (mut daw, _folder) = playing(beats, &host);
        assert_on_the_beat(&daw.record(&mut host, 6.0), 131.0, |beat| {
            (beat - top).rem_euclid(beats as f64)
        });
    }
}

#[test]
fn half_time_a_click_on_the_waveform_and_as_it_is_each_keep_the_beat_or_the_place() {
    let mut host = Transport::new(140.0, Some(0.3));
    let (mut daw, _folder) = playing(16, &host);
    daw.record(&mut host, 0.5);
    daw.act(Action::Seek(4.9));
    assert_on_the_beat(&daw.record(&mut host, 2.0), 140.0, |beat| beat + 8.0);
    let (scene, beat) = (daw.scene(), host.beat.unwrap());
    assert!((scene.playhead_s.unwrap() - (beat + 8.0) / 2.0).abs() < 0.02);
    let peaks = &scene.waveform.unwrap().0;
    assert!(peaks[15].max(peaks[16]) > 0.8 && peaks[20] < 0.01);
    daw.act(Action::Try(Trial { time: -1, ..Trial::default() }));
    assert_on_the_beat(&daw.record(&mut host, 4.0), 70.0, |beat| (beat + 8.0) / 2.0);
    daw.act(Action::Play(Some(Playing::AsItIs)));
    let blips = blips_in(&daw.record(&mut host, 2.0));
    assert_eq!(blips[0].1, 12);
    assert!(blips.array_windows().all(|[a, b]| (b.0 - a.0).abs_diff(8000) < 8));
}

#[test]
fn a_long_file_streams_on_the_beat_and_goes_on_from_a_click_or_a_change_of_tempo() {
    let mut host = Transport::new(130.0, Some(41.5));
    let (mut daw, _folder) = playing(400, &host);
    assert_on_the_beat(&daw.record(&mut host, 12.0), 130.0, |beat| (beat - 40.0).rem_euclid(16.0));
    for (place_s, bpm) in [(170.2, 130.0), (20.2, 130.0), (21.0, 110.0)] {
        daw.act(Action::Seek(place_s));
        host.bpm = bpm;
        daw.record(&mut host, 0.2);
        let (own_s, beat) = (daw.scene().playhead_s.unwrap(), host.beat.unwrap());
        let shift = ((2.0 * own_s - beat) / 4.0).round() * 4.0;
        assert!((own_s - place_s).abs() < 1.3, "{own_s}");
        assert_on_the_beat(&daw.record(&mut host, 2.0), bpm, |beat| {
            (beat + shift).rem_euclid(16.0)
        });
    }
    daw.act(Action::Seek(198.0));
    daw.record(&mut host, 4.0);
    assert_eq!(daw.scene().playing, None);
}

#[test]
fn what_is_tried_is_heard_and_keeping_it_is_a_choice_that_sounds_the_same() {
    let (folder, mut host) = (TempDir::new().unwrap(), Transport::new(126.0, Some(0.0)));
    let drone = |index: u32| {
        [55.0, 58.0, 62.0]
            .map(|note| (TAU * synth::hertz(note) * f64::from(index) / RATE_HZ).sin() as f32)
    };
    let pad = Audio::mono(
        RATE_HZ,
        (0..64_000).map(|index| 0.2 * drone(index).iter().sum::<f32>()).collect(),
    );
    let mut daw = Daw::showing(&write(&folder, "Pad Gm 120 bpm.wav", &pad), &host);
    let mut assert_root = |daw: &mut Daw, pitch: f64| {
        host.beat = Some(0.0);
        let audio = audio_of(&daw.record(&mut host, 1.5));
        let hz = synth::hertz(pitch);
        assert!(
            cents_off(&audio, hz).abs() < 2.0 && strength(&audio.channels[0], RATE_HZ, hz) > 0.03,
            "{pitch}"
        );
    };
    let none = Trial::default();
    for (trial, pitch) in [
        (none, 57.0),
        (Trial { key: Some(key("Dm")), ..none }, 50.0),
        (Trial { octaves: -1, ..none }, 45.0),
        (Trial { semitones: 5, time: -1, ..none }, 62.0),
    ] {
        daw.act(Action::Try(trial));
        assert_root(&mut daw, pitch);
    }
    let tried = daw.scene().plan().unwrap();
    let scene = daw.act(Action::KeepTrial);
    assert_eq!(
        (scene.plan().unwrap().change(), scene.trial),
        (tried.change(), Trial { octaves: 1, ..none })
    );
    assert_root(&mut daw, 62.0);
    let mut reopened = daw.reopened();
    reopened.record(&mut host, 0.1);
    let (scene, used) = (reopened.scene(), reopened.scene().sound().in_use());
    assert_eq!((used.reading.verdict, used.reading.tempo.unwrap().bpm), (key("Dm"), 240.0));
    assert_eq!(
        ([used.key_source, used.tempo_source], scene.plan().unwrap().speed()),
        ([Source::Choice; 2], tried.speed())
    );
}

#[test]
fn keeping_a_semitone_changes_nothing_however_the_sound_is_tuned() {
    let (folder, host) = (TempDir::new().unwrap(), Transport::new(120.0, None));
    for cents in [-45.0, -20.0, -8.0, 8.0, 45.0] {
        let audio = synth::cadence("Cm".parse().unwrap(), cents, RATE_HZ);
        let path = write(&folder, &format!("Keys {cents}.wav"), &audio);
        for semitones in [-1, 1] {
            let mut daw = Daw::showing(&path, &host);
            let tried = daw.act(Action::Try(Trial { semitones, ..Trial::default() })).plan();
            let scene = daw.act(Action::KeepTrial);
            assert_eq!(scene.plan().unwrap().cents, tried.unwrap().cents, "{cents} {semitones}");
            assert!(scene.trial == Trial::default() || cents.abs() > 25.0, "{cents} {semitones}");
        }
    }
}
