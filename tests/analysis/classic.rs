use std::f64::consts::TAU;

use super::*;

const PROFILES: [[f64; 12]; 2] = [
    [6.35, 2.23, 3.48, 2.33, 4.38, 4.09, 2.52, 5.19, 2.39, 3.66, 2.29, 2.88],
    [6.33, 2.68, 3.52, 5.38, 2.60, 3.53, 2.54, 4.75, 3.98, 2.69, 3.34, 3.17],
];

fn unit(values: [f64; 12]) -> [f64; 12] {
    values.map(|value| value / values.iter().map(|v| v * v).sum::<f64>().sqrt())
}

/// The seven steps, with a naive DFT: the chroma, and the 24 scores.
fn by_the_book(audio: &Audio) -> ([f64; 12], Vec<f64>) {
    let mean = |n: usize| {
        audio.channels.iter().map(|c| f64::from(c[n])).sum::<f64>() / audio.channels.len() as f64
    };
    let circle: Vec<_> = (0..4096).map(|n| (TAU * f64::from(n) / 4096.0).sin_cos()).collect();
    let mut chroma = [0.0; 12];
    for start in (0..=audio.frames() - 4096).step_by(512) {
        let frame: Vec<_> =
            (0..4096).map(|n| mean(start + n) * (0.5 - 0.5 * circle[n].1)).collect();
        for bin in 1..=2048 {
            let (mut real, mut imaginary) = (0.0, 0.0);
            for (n, sample) in frame.iter().enumerate() {
                real += sample * circle[bin * n % 4096].1;
                imaginary -= sample * circle[bin * n % 4096].0;
            }
            let pitch =
                (69.0 + 12.0 * (bin as f64 * audio.rate_hz / 4096.0 / 440.0).log2()).round();
            chroma[pitch.rem_euclid(12.0) as usize] += real.hypot(imaginary);
        }
    }
    let chroma = unit(chroma);
    let score = |key: usize| {
        (0..12).map(|k| chroma[k] * unit(PROFILES[key / 12])[(k + 24 - key) % 12]).sum()
    };
    (chroma, (0..24).map(score).collect())
}

#[test]
fn it_matches_a_naive_dft_of_the_seven_steps() {
    for (rate_hz, count) in [(8000.0, 1), (44_100.0, 2), (96_000.0, 3)] {
        let length_s = 9000.5 / rate_hz;
        let mut channels = synth::chord(&[57.0, 60.0, 64.0], rate_hz, length_s).channels;
        channels.extend(synth::noise(rate_hz, length_s).amplified(0.1).channels);
        channels.extend(synth::chord(&[74.0], rate_hz, length_s).channels);
        channels.truncate(count);
        let audio = Audio::silence(rate_hz, 0.1 * length_s)
            .with_channels(count)
            .then(&Audio { rate_hz, channels });
        let ((chroma, scores), reading) =
            (by_the_book(&audio), audio.analyse(Method::Classic).unwrap());
        for (expected, &actual) in
            chroma.iter().chain(&scores).zip(reading.chroma.iter().chain(&reading.scores))
        {
            assert!((expected - f64::from(actual)).abs() < 1e-4, "{rate_hz}: {expected} {actual}");
        }
        let best = (0..24).max_by(|&a, &b| scores[a].total_cmp(&scores[b]));
        assert_eq!(reading.verdict.key().map(|key| key.index()), best);
    }
}

#[test]
fn one_whole_frame_is_the_least_that_it_needs() {
    let first = |frames| Audio::mono(RATE_HZ, music("Am", 1).channels[0][..frames].to_vec());
    assert_eq!(first(4095).analyse(Method::Classic).unwrap().verdict, Verdict::TooShort);
    assert!(first(4096).analyse(Method::Classic).unwrap().verdict.key().is_some());
}
