//! Finds where hits and plucked notes begin, to within a millisecond.

use std::ops::Range;

use super::source::Source;

const STEP_S: f64 = 0.000_7;
/// These three are in steps. A rise is from the loudest of `MEMORY` to the `AFTER` that follow.
/// That is longer than a cycle of any bass, whose edges are no onsets.
const MEMORY: usize = 44;
const AFTER: usize = 6;
const APART: usize = 40;
const LEAST_RISE: f32 = 2.0;
/// What is this faint beside the sound that follows is not where that begins.
const FAINT_SHARE: f32 = 0.02;
/// -100 dBFS.
const SILENCE: f32 = 1e-10;

/// In order.
pub fn onsets_in(source: &mut impl Source, frames: Range<i64>, rate_hz: f64) -> Vec<i64> {
    let step = (STEP_S * rate_hz).round().max(1.0) as i64;
    let margin = (MEMORY + AFTER + APART) as i64;
    let (first, end) =
        (frames.start.div_euclid(step) - margin, frames.end.div_euclid(step) + margin);
    let bands = energies(source, first * step, (end - first) as usize, step as usize);
    let rises = bands.each_ref().map(|band| rises(band, SILENCE * (AFTER as i64 * step) as f32));
    let steepest = |index: usize| {
        let band = (0..bands.len()).max_by(|&a, &b| rises[a][index].total_cmp(&rises[b][index]));
        band.map_or((0, 0.0), |band| (band, rises[band][index]))
    };
    let steepest = Vec::from_iter((0..rises[0].len()).map(steepest));
    let is_onset = |&index: &usize| {
        let own = steepest[index].1;
        own > LEAST_RISE
            && steepest[index - APART..index].iter().all(|other| other.1 < own)
            && steepest[index..index + APART].iter().all(|other| other.1 <= own)
    };
    let start_of = |index: usize| {
        let after = &bands[steepest[index].0][index..index + AFTER];
        let loud = 0.25 * after.iter().copied().fold(0.0, f32::max);
        (first + (index + after.iter().position(|&own| own >= loud).unwrap_or(0)) as i64) * step
    };
    let places = MEMORY + APART..steepest.len() - APART - AFTER;
    places.filter(is_onset).map(start_of).filter(|onset| frames.contains(onset)).collect()
}

/// For each step, of the samples and of their first and third differences, which favour the highs.
fn energies(source: &mut impl Source, first: i64, steps: usize, step: usize) -> [Vec<f32>; 3] {
    let mut bands = [(); 3].map(|()| vec![0.0; steps]);
    let (mut samples, mut next) = (Vec::new(), Vec::new());
    for channel in 0..source.channel_count() {
        samples.resize(steps * step + 3, 0.0);
        source.copy(channel, first - 3, &mut samples);
        for (band, differences) in bands.iter_mut().zip([0, 1, 2]) {
            for _ in 0..differences {
                next.clear();
                next.extend(samples[1..].iter().zip(&samples).map(|(new, old)| new - old));
                std::mem::swap(&mut samples, &mut next);
            }
            for (energy, part) in band.iter_mut().rev().zip(samples.rchunks_exact(step)) {
                *energy += part.iter().map(|sample| sample * sample).sum::<f32>();
            }
        }
    }
    bands
}

fn rises(energies: &[f32], silence: f32) -> Vec<f32> {
    let sums = Vec::from_iter(energies.windows(AFTER).map(|part| part.iter().sum::<f32>()));
    let loudest =
        |part: &[f32]| part.iter().fold(0.0, |most, &sum| if sum > most { sum } else { most });
    let rise = |index: usize| {
        // Most steps are no louder than the ones just before, and need no further look.
        if index < MEMORY || sums[index] <= LEAST_RISE * sums[index - AFTER] {
            return 0.0;
        }
        let coming = loudest(&sums[index..sums.len().min(index + APART)]);
        sums[index]
            / (loudest(&sums[index - MEMORY..=index - AFTER]) + FAINT_SHARE * coming + silence)
    };
    (0..sums.len()).map(rise).collect()
}
