//! Plain music whose key or tempo is known, for the demo, the tests and the benchmark.

use std::f64::consts::TAU;

use keyglass::theory::{Key, Mode, PitchClass};

use crate::audio::Audio;

/// The length of one turn of [`cadence`].
pub const CADENCE_S: f64 = 4.0;

pub fn hertz(pitch: f64) -> f64 {
    440.0 * ((pitch - 69.0) / 12.0).exp2()
}

/// Adds a plucked note of five harmonics.
fn pluck(samples: &mut [f32], rate_hz: f64, pitch: f64) {
    let harmonics = (1..=5).map(f64::from).filter(|n| n * hertz(pitch) < 0.45 * rate_hz);
    let (ramp, fade, length) = (0.01 * rate_hz, (-1.2 / rate_hz).exp(), samples.len());
    for harmonic in harmonics {
        let (sine, cosine) = (TAU * harmonic * hertz(pitch) / rate_hz).sin_cos();
        let (mut x, mut y) = (0.09 / harmonic.powf(1.3), 0.0);
        for (index, sample) in samples.iter_mut().enumerate() {
            *sample += (y * (index.min(length - index) as f64 / ramp).min(1.0)) as f32;
            (x, y) = (fade * (x * cosine - y * sine), fade * (x * sine + y * cosine));
        }
    }
}

/// These MIDI pitches at once.
pub fn chord(pitches: &[f64], rate_hz: f64, length_s: f64) -> Audio {
    let mut audio = Audio::silence(rate_hz, length_s);
    pitches.iter().for_each(|&pitch| pluck(&mut audio.channels[0], rate_hz, pitch));
    audio
}

/// These MIDI pitches one after another.
pub fn tune(pitches: &[i32], rate_hz: f64, each_s: f64) -> Audio {
    let notes = pitches.iter().map(|&pitch| chord(&[pitch.into()], rate_hz, each_s));
    notes.fold(Audio::silence(rate_hz, 0.0), |all, note| all.then(&note))
}

/// I, IV, V, I over a bass note, `cents` sharp.
pub fn cadence(key: Key, cents: f64, rate_hz: f64) -> Audio {
    let third = if key.mode == Mode::Major { 4 } else { 3 };
    let tonic = 57 + PitchClass::new(9).semitones_to(key.tonic);
    let chords = [[-12, 0, third, 7], [-7, 0, 5, 5 + third], [-5, -1, 2, 7], [-12, 0, third, 7]];
    let pitches = chords.map(|steps| steps.map(|step| f64::from(tonic + step) + cents / 100.0));
    let add = |all: Audio, pitches: &[f64; 4]| all.then(&chord(pitches, rate_hz, CADENCE_S / 4.0));
    pitches.iter().fold(Audio::silence(rate_hz, 0.0), add)
}

/// [`cadence`], several times over.
pub fn music(key: Key, rate_hz: f64, turns: usize) -> Audio {
    Audio::mono(rate_hz, cadence(key, 0.0, rate_hz).channels[0].repeat(turns))
}

/// An 808: a saturated sine that falls to `note` and dies away.
pub fn bass_808(note: PitchClass, rate_hz: f64) -> Audio {
    let sample = |index: u32| {
        let time_s = f64::from(index) / rate_hz;
        let turns = hertz(28.0 + note.transposed(-4).index() as f64)
            * (time_s - 0.03 * (-time_s / 0.015).exp());
        (0.5 * (2.0 * (TAU * turns).sin() * (-2.0 * time_s).exp()).tanh()) as f32
    };
    Audio::mono(rate_hz, (0..(1.5 * rate_hz) as u32).map(sample).collect())
}

/// Kick, snare and hi-hat at 120 beats a minute.
pub fn drums(rate_hz: f64, length_s: f64) -> Audio {
    let plain = ["x.......x.......", "....x.......x...", "x.x.x.x.x.x.x.x."];
    groove(plain, 120.0, 4, rate_hz).looped(length_s)
}

/// A bar of sixteenths for each of kick, snare and hi-hat, with `x` for a hit.
pub type Groove = [&'static str; 3];
pub const HOUSE: Groove = ["x...x...x...x...", "....x.......x...", "..x...x...x...x."];
pub const BACKBEAT: Groove = ["x.........x.....", "....x.......x...", "x.x.x.x.x.x.x.x."];
pub const HALF_TIME: Groove = ["x.....x.....x...", "........x.......", "x.x.x.x.x.x.x.x."];

/// Exactly so many bars.
pub fn groove(groove: Groove, bpm: f64, bars: usize, rate_hz: f64) -> Audio {
    let (mut rng, step) = (fastrand::Rng::with_seed(4), 15.0 / bpm * rate_hz);
    let mut samples = vec![0.0; (16.0 * bars as f64 * step).round() as usize];
    for (drum, pattern) in groove.into_iter().enumerate() {
        let steps = pattern.chars().cycle().take(16 * bars).enumerate();
        for (index, _) in steps.filter(|step| step.1 == 'x') {
            let hit = samples[(index as f64 * step) as usize..].iter_mut();
            for (age, sample) in hit.take((0.4 * rate_hz) as usize).enumerate() {
                let (age_s, hiss) = (age as f64 / rate_hz, rng.f64() - 0.5);
                let thump = (TAU * (45.0 * age_s - 4.0 * (-age_s / 0.04).exp())).sin();
                let (sound, decay_s) =
                    [(thump, 0.07), (1.5 * hiss, 0.06), (0.2 * hiss, 0.02)][drum];
                *sample += (0.4 * sound * (-age_s / decay_s).exp()) as f32;
            }
        }
    }
    Audio::mono(rate_hz, samples)
}

pub fn noise(rate_hz: f64, length_s: f64) -> Audio {
    let mut rng = fastrand::Rng::with_seed(2);
    Audio::mono(rate_hz, (0..(length_s * rate_hz) as u32).map(|_| 0.4 * rng.f32() - 0.2).collect())
}

/// `audio` at -6 dBFS and then `tail_s` more, with mains hum at -60 dBFS throughout.
pub fn with_hum(audio: Audio, mains_hz: f64, tail_s: f64) -> Audio {
    let audio = audio.with_peak(0.5).then_silence(tail_s);
    let sample = |index: usize| {
        let phase = TAU * mains_hz * index as f64 / audio.rate_hz;
        (1..12).map(f64::from).map(|n| (n * phase + n).sin() / n).sum::<f64>() as f32
    };
    let second = Audio::mono(audio.rate_hz, (0..audio.rate_hz as usize).map(sample).collect());
    let hum = second.with_peak(0.001).looped(audio.length_s());
    audio.over(&hum)
}
