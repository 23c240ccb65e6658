//! How well a sound has come through stretching and repitching, for the tests and the benchmark.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use crate::audio::Audio;

pub fn decibels(power_ratio: f64) -> f64 {
    10.0 * power_ratio.max(1e-20).log10()
}

pub fn power(samples: &[f32]) -> f64 {
    samples.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / samples.len() as f64
}

/// The amplitude at a frequency, under a Hann window.
pub fn strength(samples: &[f32], rate_hz: f64, hz: f64) -> f64 {
    let turn = |[x, y]: [f64; 2], (sin, cos): (f64, f64)| [x * cos - y * sin, x * sin + y * cos];
    let steps = [TAU * hz / rate_hz, TAU / samples.len() as f64].map(f64::sin_cos);
    let (mut wave, mut window, mut sums) = ([1.0, 0.0], [1.0, 0.0], [0.0; 2]);
    for &sample in samples {
        let weighted = f64::from(sample) * (1.0 - window[0]);
        sums = [sums[0] + weighted * wave[0], sums[1] + weighted * wave[1]];
        (wave, window) = (turn(wave, steps[0]), turn(window, steps[1]));
    }
    2.0 * sums[0].hypot(sums[1]) / samples.len() as f64
}

/// From `hz` to the strongest frequency within 40 cents of it, in the middle of the first channel.
pub fn cents_off(audio: &Audio, hz: f64) -> f64 {
    let middle = &audio.channels[0][audio.frames() / 8..audio.frames() * 7 / 8];
    let at = |cents: f64| strength(middle, audio.rate_hz, hz * (cents / 1200.0).exp2());
    // First in steps that cannot miss the peak, and then in ever smaller ones.
    let mut step = (1200.0 * (1.0 + audio.rate_hz / middle.len() as f64 / hz).log2()).min(20.0);
    let (mut best, mut reach) = (0.0, (40.0 / step) as i32);
    while step > 0.05 {
        let tried = (-reach..=reach)
            .map(|count| best + f64::from(count) * step)
            .map(|cents| (at(cents), cents));
        best = tried.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(best, |found| found.1);
        (step, reach) = (step / 2.0, 1);
    }
    best
}

/// By 24 dB an octave.
pub fn above(samples: &[f32], rate_hz: f64, hz: f64) -> Vec<f32> {
    let warped = (PI * hz / rate_hz).tan();
    let scale = (1.0 + warped / FRAC_1_SQRT_2 + warped * warped).recip();
    let poles = [2.0 * (warped * warped - 1.0), 1.0 - warped / FRAC_1_SQRT_2 + warped * warped];
    let pass = |samples: &[f32]| {
        let mut state = [0.0; 2];
        Vec::from_iter(samples.iter().map(|&sample| {
            let (input, output) = (scale * f64::from(sample), scale * f64::from(sample) + state[0]);
            state = [
                state[1] - 2.0 * input - scale * poles[0] * output,
                input - scale * poles[1] * output,
            ];
            output as f32
        }))
    };
    pass(&pass(samples))
}

/// For each frame, how much louder the next 2 ms are above 1.5 kHz than the last.
fn rises(mono: &[f32], rate_hz: f64) -> Vec<f64> {
    let mut sums = vec![0.0];
    above(mono, rate_hz, 1500.0)
        .iter()
        .for_each(|&x| sums.push(sums[sums.len() - 1] + f64::from(x).powi(2)));
    let (span, last) = ((0.002 * rate_hz) as usize, mono.len());
    let level = |from: usize, to: usize| (sums[to] - sums[from]).sqrt();
    (0..last)
        .map(|at| level(at, last.min(at + span)) - level(at.saturating_sub(span), at))
        .collect()
}

pub struct Hit {
    /// Against where the tempo puts it.
    pub late_ms: f64,
    /// The 10 ms after it over the 20 ms before, against the original's. The last millisecond before
    /// it is left out, or one stray sample would count for all in front of silence.
    pub attack_db: f64,
}

/// Each clear onset of `original`, as it is in `changed`.
pub fn hits(original: &Audio, changed: &Audio, speed: f64) -> Vec<Hit> {
    let [old, new] = [original, changed].map(|audio| audio.with_channels(1).channels.remove(0));
    let ms = |count: usize| count * original.rate_hz as usize / 1000;
    let [old_rises, new_rises] = [&old, &new].map(|mono| rises(mono, original.rate_hz));
    let highest = |part: &[f64]| part.iter().copied().fold(0.0, f64::max);
    let least = 0.2 * highest(&old_rises);
    // A buzzing bass has a rise in each cycle, and none of those is an onset.
    let is_onset = |&at: &usize| {
        old_rises[at] > least
            && old_rises[at] > old_rises[at - 1].max(old_rises[at + 1])
            && old_rises[at] >= highest(&old_rises[at - ms(70)..at + ms(70)])
            && old_rises[at] > 1.5 * highest(&old_rises[at - ms(40)..at - ms(4)])
    };
    let attack = |mono: &[f32], at: usize| {
        decibels(power(&mono[at..at + ms(10)]) / (power(&mono[at - ms(21)..at - ms(1)]) + 1e-9))
    };
    let end = old.len().min((new.len() as f64 * speed) as usize).saturating_sub(ms(100));
    let hit = |at: usize| {
        let due = (at as f64 / speed) as usize;
        let near = due - ms(20)..due + ms(20);
        let found = near.max_by(|&a, &b| new_rises[a].total_cmp(&new_rises[b])).unwrap_or(due);
        let late_ms = 1000.0 * (found as f64 - due as f64) / original.rate_hz;
        Hit { late_ms, attack_db: attack(&new, found) - attack(&old, at) }
    };
    (ms(100)..end).filter(is_onset).map(hit).collect()
}

pub fn level_db(audio: &Audio) -> f64 {
    decibels(audio.channels.iter().map(|channel| power(channel)).sum())
}

/// Side over mid. None for mono, and for stereo that is nearly that.
pub fn width_db(audio: &Audio) -> Option<f64> {
    let [left, right] = &audio.channels[..] else { return None };
    let mixed =
        |sign: f32| power(&Vec::from_iter(left.iter().zip(right).map(|(l, r)| l + sign * r)));
    Some(decibels(mixed(-1.0) / mixed(1.0))).filter(|&db| db > -60.0)
}

/// The peak above 3 kHz where a loop goes round, over its level.
pub fn seam_db(audio: &Audio) -> f64 {
    let (all, reach) = (&audio.channels[0], (0.05 * audio.rate_hz) as usize);
    let joint = [&all[all.len() - 2 * reach..], &all[..reach]].concat();
    let joint = (0..3).fold(joint, |joint, _| above(&joint, audio.rate_hz, 3000.0));
    decibels(joint[reach..].iter().map(|&x| f64::from(x).powi(2)).fold(0.0, f64::max) / power(all))
}
