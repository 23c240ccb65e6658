//! The speaker on a clock of our own. tests/window/sound.rs hears it through the bundles.

mod levels;

use std::f32::consts::TAU;
use std::time::{Duration, Instant};

use super::*;
use crate::files::Stamp;
use crate::fitted::{Plan, Target, Trial};
use crate::sound::{Choices, Identity, Kind, Sound};

const RATE_HZ: f64 = 8000.0;
const BLOCK: usize = 80;
/// -24 dBFS.
const ALONE: f32 = 0.063;

struct Audio {
    rate_hz: f64,
    samples: Vec<f32>,
}

impl Audio {
    fn write_wav(&self, path: &std::path::Path) {
        let (sample_rate, sample_format) = (self.rate_hz as u32, hound::SampleFormat::Float);
        let format =
            hound::WavSpec { channels: 1, sample_rate, bits_per_sample: 32, sample_format };
        let mut writer = hound::WavWriter::create(path, format).unwrap();
        self.samples.iter().for_each(|&sample| writer.write_sample(sample).unwrap());
    }
}

struct Rig {
    control: AuditionControl,
    output: AuditionOutput,
    now: Instant,
    may_sound: bool,
    folder: tempfile::TempDir,
}

impl Rig {
    fn new() -> Self {
        let (control, mut output) = channel();
        output.set_sample_rate(RATE_HZ);
        Self {
            control,
            output,
            now: Instant::now(),
            may_sound: true,
            folder: tempfile::tempdir().unwrap(),
        }
    }

    /// What comes out for this track. It waits for the rendering, block by block.
    fn pass(&mut self, track: &[f32]) -> Vec<f32> {
        let mut all = track.to_vec();
        for block in all.chunks_mut(BLOCK) {
            while self.control.is_behind() {
                std::thread::yield_now();
            }
            self.now += Duration::from_secs_f64(BLOCK as f64 / RATE_HZ);
            let peak = peak(block).min(1.0);
            self.output.add_to(&mut [block], peak, HostTime::default(), self.may_sound, self.now);
            self.control.renew(self.now);
        }
        all
    }

    /// What is added to a track of this level.
    fn run(&mut self, seconds: f64, track: f32) -> Vec<f32> {
        let all = self.pass(&vec![track; (seconds * RATE_HZ) as usize]);
        all.into_iter().map(|sample| sample - track).collect()
    }

    fn press(&mut self, chord: &str) {
        self.control.press(Tone::Chord(chord.parse().unwrap()), 0.0, self.now);
    }

    fn start(&mut self, audio: &Audio, semitones: f32, bpm: Option<f32>) {
        let path = self.folder.path().join("a.wav");
        audio.write_wav(&path);
        let duration_s = audio.samples.len() as f64 / audio.rate_hz;
        let sound = Sound {
            stamp: Stamp::of(&path).unwrap().0,
            identity: Identity::File { name: String::new(), path: Some(path) },
            kind: Some(if bpm.is_some() { Kind::Loop } else { Kind::OneShot }),
            choices: Choices { kept_bpm: bpm, ..Choices::default() },
            duration_s,
            ..Sound::default()
        };
        let trial = Trial { semitones: semitones as i8, ..Trial::default() };
        self.control.play(Plan::of(&sound, Target::default(), trial).unwrap(), self.now);
    }

    /// Over silence.
    fn play(&mut self, audio: &Audio, semitones: f32, bpm: Option<f32>, seconds: f64) -> Vec<f32> {
        let mut all = Vec::new();
        self.start(audio, semitones, bpm);
        while all.len() < (seconds * RATE_HZ) as usize && self.control.plan().is_some() {
            all.extend(self.run(0.01, 0.0));
        }
        all
    }
}

fn rms(samples: &[f32]) -> f32 {
    (samples.iter().map(|x| x * x).sum::<f32>() / samples.len() as f32).sqrt()
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |most, sample| sample.abs().max(most))
}

fn largest_step(samples: &[f32]) -> f32 {
    samples.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max)
}

fn is_silent(samples: &[f32]) -> bool {
    samples.iter().all(|&sample| sample == 0.0)
}

fn sine(hz: f32, rate_hz: f64, seconds: f64) -> Audio {
    let wave = |n| 0.5 * (TAU * (f64::from(hz) * f64::from(n) / rate_hz).fract() as f32).cos();
    Audio { rate_hz, samples: (0..(seconds * rate_hz) as u32).map(wave).collect() }
}

fn rises(samples: &[f32]) -> usize {
    samples.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count()
}

#[test]
fn a_chord_lasts_while_it_is_pressed_and_neither_end_clicks() {
    let mut rig = Rig::new();
    rig.press("A:min");
    let held = rig.run(3.0, 0.0);
    rig.control.release(rig.now);
    let (tail, after) = (rig.run(0.15, 0.0), rig.run(0.1, 0.0));
    assert!(rms(&held[20_000..]) > 0.05 && is_silent(&after));
    assert!(rms(&held[..4]) < 1e-3 && rms(&tail[1000..]) < 1e-3);
    assert!(largest_step(&[&held[23_990..], &tail].concat()) <= 1.1 * largest_step(&held));
}

#[test]
fn the_voice_is_four_decibels_under_the_track_s_last_sound() {
    for (track, expected) in [(0.02, 0.0126), (0.2, 0.126), (1.0, 0.2), (f32::NAN, 0.063)] {
        let mut rig = Rig::new();
        rig.run(1.0, track);
        rig.run(5.0, 0.0);
        rig.press("F:maj7");
        let ratio = rms(&rig.run(2.0, 0.0)) / expected;
        assert!((0.85..1.15).contains(&ratio), "{track}: {ratio}");
    }
}

#[test]
fn nothing_sounds_after_a_host_has_slept() {
    for has_begun in [false, true] {
        let mut rig = Rig::new();
        rig.press("C");
        assert!(!has_begun || rms(&rig.run(0.1, 0.0)) > 0.0);
        rig.control.release(rig.now);
        rig.now += Duration::from_secs(1);
        assert_eq!(matches!(rig.control.renew(rig.now), Some(PlayError::NotCalled)), !has_begun);
        assert!(is_silent(&rig.run(0.5, 0.0)));
    }
    let mut rig = Rig::new();
    rig.play(&sine(200.0, RATE_HZ, 9.0), 0.0, None, 0.1);
    rig.now += Duration::from_secs(1);
    assert!(is_silent(&rig.run(0.5, 0.0)) && rig.control.plan().is_none());
}

#[test]
fn a_loop_ends_for_good_when_the_editor_stops_drawing() {
    let mut rig = Rig::new();
    rig.play(&sine(200.0, RATE_HZ, 9.0), 0.0, Some(120.0), 0.1);
    for _ in 0..310 {
        rig.now += Duration::from_millis(10);
        rig.output.add_to(&mut [&mut [0.0; BLOCK]], 0.0, HostTime::default(), true, rig.now);
    }
    assert!(is_silent(&rig.run(0.5, 0.0)) && rig.control.plan().is_none());
}

#[test]
fn a_file_that_may_not_sound_does_not_come_back() {
    let mut rig = Rig::new();
    rig.play(&sine(200.0, RATE_HZ, 9.0), 0.0, None, 0.1);
    for may_sound in [false, true] {
        rig.may_sound = may_sound;
        assert!(is_silent(&rig.run(0.2, 0.0)));
    }
}

#[test]
fn a_file_plays_once_at_any_rate_and_is_repitched_as_by_a_sampler() {
    for (rate_hz, semitones, seconds) in
        [(RATE_HZ, 0.0, 2.0), (44_100.0, 0.0, 2.0), (22_050.0, 12.0, 1.0)]
    {
        let played = Rig::new().play(&sine(200.0, rate_hz, 2.0), semitones, None, 9.0);
        assert!((played.len() as f64 / RATE_HZ - seconds).abs() < 0.1, "{}", played.len());
        assert!(rises(&played[800..6400]).abs_diff((280.0 / seconds) as usize) <= 1);
        assert!((rms(&played[800..6400]) - ALONE).abs() < 0.002);
    }
}

#[test]
fn a_loop_goes_round_without_a_gap_even_with_an_encoder_s_padding() {
    let bar = sine(200.0, RATE_HZ, 2.0);
    let padded = Audio { samples: [&[0.0; 200], &bar.samples[..], &[0.0; 160]].concat(), ..bar };
    for (audio, semitones) in [(&bar, 0.0), (&padded, 0.0), (&padded, -3.0)] {
        let played = Rig::new().play(audio, semitones, Some(120.0), 9.0);
        assert!(played.len() >= 72_000 && largest_step(&played[800..]) < 0.08 * ALONE / 0.354);
        assert!(played[800..].chunks_exact(80).all(|chunk| rms(chunk) > 0.85 * ALONE));
    }
}
