//! The sounds that a key detector is most easily wrong about.

use std::f64::consts::TAU;

use keyglass::theory::{Scale, Tonality};
use xtask::audio::Audio;
use xtask::synth::{self, hertz};

use super::RATE_HZ;

/// `shape` turns the time and the phase into a sample.
pub fn gliding(
    length_s: f64,
    hz: impl Fn(f64) -> f64,
    mut shape: impl FnMut(f64, f64) -> f64,
) -> Audio {
    let mut phase = 0.0;
    let sample = |index: u32| {
        let time_s = f64::from(index) / RATE_HZ;
        phase += TAU * hz(time_s) / RATE_HZ;
        (shape(time_s, phase) * (100.0 * (length_s - time_s)).min(1.0)) as f32
    };
    Audio::mono(RATE_HZ, (0..(length_s * RATE_HZ) as u32).map(sample).collect()).with_peak(0.5)
}

pub fn sawtooth(phase: f64, harmonics: u32) -> f64 {
    // Each harmonic follows from the two below it, which is much quicker than a sine for each.
    let ((mut sine, cosine), mut below, mut sum) = (phase.sin_cos(), 0.0, 0.0);
    for n in 1..=harmonics {
        sum += sine / f64::from(n);
        (below, sine) = (sine, 2.0 * cosine * sine - below);
    }
    sum
}

/// A bright, steady chord.
pub fn pad(pitches: &[i32], length_s: f64) -> Audio {
    let voice = |&pitch: &i32| {
        let hz = hertz(pitch.into());
        gliding(length_s, |_| hz, |_, phase| sawtooth(phase, ((6000.0 / hz) as u32).min(16)))
    };
    pitches
        .iter()
        .map(voice)
        .fold(Audio::silence(RATE_HZ, length_s), |all, voice| all.over(&voice))
        .with_peak(0.5)
}

pub fn plucks(pitches: impl IntoIterator<Item = i32>, each_s: f64) -> Audio {
    synth::tune(&Vec::from_iter(pitches), RATE_HZ, each_s).with_peak(0.5)
}

/// The MIDI pitch of a degree of the scale, with 0 as the tonic near middle C.
pub fn pitch(tonality: Tonality, degree: i32) -> i32 {
    let tonic = 52 + tonality.tonic.transposed(-4).index() as i32;
    tonic + tonality.scale.steps()[degree.rem_euclid(7) as usize] + 12 * degree.div_euclid(7)
}

/// Chords that are usual in the scale, as degrees from 0.
pub fn vamps(scale: Scale) -> [[i32; 4]; 2] {
    match scale {
        Scale::Major => [[0, 3, 4, 0], [0, 5, 3, 4]],
        Scale::Minor => [[0, 5, 2, 6], [0, 3, 4, 0]],
        Scale::HarmonicMinor => [[0, 3, 4, 0], [0, 5, 3, 4]],
        Scale::Dorian => [[0, 3, 0, 3], [0, 2, 3, 0]],
        Scale::Phrygian => [[0, 1, 0, 6], [0, 1, 2, 1]],
        Scale::Lydian => [[0, 1, 0, 1], [0, 1, 6, 0]],
        _ => [[0, 6, 3, 0], [0, 4, 6, 0]],
    }
}

/// A tune that starts and ends on the tonic, and has every note of the scale.
pub fn tune(tonality: Tonality, each_s: f64) -> Audio {
    let degrees = [0, 2, 4, 3, 1, 0, 5, 4, 0, 6, 5, 3, 2, 1, -1, 0];
    plucks(degrees.map(|degree| pitch(tonality, degree) + 12), each_s)
}

/// Eight seconds of four chords, a tune and drums.
pub fn beat(tonality: Tonality, roots: [i32; 4]) -> Audio {
    let chords =
        roots.map(|root| pad(&[-7, 0, 2, 4].map(|step| pitch(tonality, root + step)), 2.0));
    let chords = chords.iter().fold(Audio::silence(RATE_HZ, 0.0), Audio::then);
    chords
        .over(&tune(tonality, 0.5).amplified(0.6))
        .over(&synth::drums(RATE_HZ, 8.0))
        .with_peak(0.5)
}

pub fn tom_fill(highest_hz: f64) -> Audio {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut fill = Audio::silence(RATE_HZ, 3.0);
    for hit in 0..12 {
        let hz = highest_hz * 0.8f64.powi(hit / 3);
        let tom = gliding(
            0.7,
            |time_s| hz * (1.0 + 0.12 * (-10.0 * time_s).exp()),
            |time_s, phase| {
                let skin = phase.sin() + 0.3 * (1.6 * phase).sin() * (-9.0 * time_s).exp();
                skin * (-4.5 * time_s).exp() + (rng.f64() - 0.5) * (-60.0 * time_s).exp()
            },
        );
        fill = fill.over(&Audio::silence(RATE_HZ, 0.15 * f64::from(hit)).then(&tom));
    }
    fill.with_peak(0.5)
}

/// One held note of two saws that are this far apart, and so beat.
pub fn reese(pitch: f64, semitones: f64, length_s: f64) -> Audio {
    let ratio = (semitones / 24.0).exp2();
    let saws = |_, phase: f64| sawtooth(phase * ratio, 30) + sawtooth(phase / ratio, 30);
    gliding(length_s, |_| hertz(pitch), saws)
}

/// A synthesiser's table: 256 cycles of 2048 samples, each a little brighter than the last.
pub fn wavetable(ratio: f64) -> Audio {
    let length_s = 256.0 * 2048.0 / RATE_HZ;
    let modulated = |time_s: f64, phase: f64| (phase + time_s / 2.0 * (ratio * phase).sin()).sin();
    gliding(length_s, |_| RATE_HZ / 2048.0, modulated)
}

/// Drops that ring for a moment, over a hiss. Short enough, they are a record's crackle.
pub fn rain(drops_per_s: f64, ring_s: f64, length_s: f64) -> Audio {
    let mut rng = fastrand::Rng::with_seed(drops_per_s as u64);
    let mut audio = synth::noise(RATE_HZ, length_s).with_peak(0.02);
    for _ in 0..(drops_per_s * length_s) as usize {
        let (hz, gain) = (500.0 * (3.0 * rng.f64()).exp2(), rng.f64().powi(2));
        let first = rng.usize(..audio.frames());
        let ringing = audio.channels[0][first..].iter_mut().take((6.0 * ring_s * RATE_HZ) as usize);
        for (age, sample) in ringing.enumerate() {
            let age_s = age as f64 / RATE_HZ;
            *sample += (gain * (TAU * hz * age_s).sin() * (-age_s / ring_s).exp()) as f32;
        }
    }
    audio.with_peak(0.5)
}

/// What lasts long enough to seem to have a key or a pulse by chance.
pub fn textures() -> Vec<Audio> {
    let tables = [1.0, 3.0, 7.0].map(wavetable);
    let weather = [(5.0, 0.0005), (20.0, 0.0005), (12.0, 0.006), (80.0, 0.01)];
    let noises = [4.0, 9.0, 30.0].map(|length_s| synth::noise(RATE_HZ, length_s));
    let rains = weather.map(|(drops_per_s, ring_s)| rain(drops_per_s, ring_s, 12.0));
    tables.into_iter().chain(rains).chain(noises).collect()
}
