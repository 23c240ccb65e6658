//! Keeps a voice's formants where they are while its pitch moves.
//!
//! The envelope is a line through the harmonics. Each partial gets the level that the envelope has
//! where the partial is going.

use num_complex::Complex32;

use super::partials::Partial;
use super::transform::Transform;

/// A voice's pitch is looked for from the first up, among its harmonics below the second.
const LOWEST_HZ: f32 = 70.0;
const HIGHEST_HARMONIC_HZ: f32 = 4000.0;
/// With less periodicity than the first, as in a choir, the envelope has no finer detail than the second.
const CLEAR: f32 = 0.3;
const UNCLEAR_HZ: f32 = 400.0;
/// A harmonic is the loudest peak within this share of the pitch.
const REACH: f32 = 0.75;
/// A peak this far below the line between its neighbours is noise between two harmonics.
const BETWEEN_DB: f32 = 9.0;
/// No voice's harmonics are further apart.
const WIDEST_HZ: f32 = 1100.0;
/// Below the first harmonic, anything this far under the loudest is rumble.
const RUMBLE_DB: f32 = 30.0;
/// More would bring up the noise between two formants.
const MOST_GAIN_DB: f32 = 32.0;

#[derive(Clone, Copy)]
struct Peak {
    bin: f32,
    db: f32,
}

fn db_between(low: Peak, high: Peak, bin: f32) -> f32 {
    low.db + (high.db - low.db) * ((bin - low.bin) / (high.bin - low.bin)).clamp(0.0, 1.0)
}

/// The bins from one harmonic to the next. It spoils `scratch`.
pub fn spacing(
    powers: &[f32],
    bin_hz: f32,
    transform: &mut Transform,
    scratch: &mut [Complex32],
) -> f32 {
    scratch.fill(Complex32::ZERO);
    // Flattened, or the loudest harmonic would be taken for the pitch.
    for (bin, power) in scratch.iter_mut().zip(powers).take((HIGHEST_HARMONIC_HZ / bin_hz) as usize)
    {
        bin.re = power.sqrt().sqrt();
    }
    let likeness = transform.synthesise(scratch);
    let (size, unclear) = (likeness.len(), UNCLEAR_HZ / bin_hz);
    let [shortest, longest] = [WIDEST_HZ, LOWEST_HZ].map(|hz| (size as f32 * bin_hz / hz) as usize);
    let is_top = |&lag: &usize| likeness[lag] > likeness[lag - 1].max(likeness[lag + 1]);
    let tops = (shortest.max(1)..longest.min(size / 2)).filter(is_top);
    let Some(lag) = tops.max_by(|&a, &b| likeness[a].total_cmp(&likeness[b])) else {
        return unclear;
    };
    let own = size as f32 / lag as f32;
    if likeness[lag] >= CLEAR * likeness[0] { own } else { own.max(unclear) }
}

/// For each partial, where all are then moved up by `ratio`. Together they stay as loud.
pub fn gains(
    partials: &[Partial],
    powers: &[f32],
    bin_hz: f32,
    spacing: f32,
    ratio: f32,
) -> Vec<f32> {
    let energies = partials.iter().map(|partial| powers[partial.bins.clone()].iter().sum::<f32>());
    let energies = Vec::from_iter(energies);
    let peaks = partials.iter().zip(&energies).map(|(partial, &energy)| {
        let moment: f32 = partial.bins.clone().map(|bin| bin as f32 * powers[bin]).sum();
        let bin = if energy.is_normal() { moment / energy } else { partial.peak as f32 };
        Peak { bin, db: 10.0 * (energy + f32::MIN_POSITIVE).log10() }
    });
    let peaks = Vec::from_iter(peaks);
    let envelope = envelope(&harmonics(&peaks, REACH * spacing), WIDEST_HZ / bin_hz);
    let db_at = |bin: f32| match envelope.partition_point(|peak| peak.bin < bin) {
        0 => envelope[0].db,
        next if next == envelope.len() => envelope[next - 1].db,
        next => db_between(envelope[next - 1], envelope[next], bin),
    };
    let gain = |peak: &Peak| {
        let db = (db_at(ratio * peak.bin) - db_at(peak.bin)).min(MOST_GAIN_DB);
        10f32.powf(db / 20.0)
    };
    let gains = Vec::from_iter(peaks.iter().map(gain));
    let after: f32 = gains.iter().zip(&energies).map(|(gain, energy)| gain * gain * energy).sum();
    let level = if after.is_normal() { (energies.iter().sum::<f32>() / after).sqrt() } else { 1.0 };
    gains.into_iter().map(|gain| gain * level).collect()
}

/// Without the breath between them, which would make the envelope jump from one window to the next.
fn harmonics(peaks: &[Peak], reach_bins: f32) -> Vec<Peak> {
    let is_harmonic = |&index: &usize| {
        let is_near = |other: &&Peak| (other.bin - peaks[index].bin).abs() < reach_bins;
        let below = peaks[..index].iter().rev().take_while(is_near);
        let mut near = below.chain(peaks[index..].iter().take_while(is_near));
        !near.any(|other| other.db > peaks[index].db)
    };
    (0..peaks.len()).filter(is_harmonic).map(|index| peaks[index]).collect()
}

/// It has the loudest peak at least.
fn envelope(peaks: &[Peak], widest_bins: f32) -> Vec<Peak> {
    let loudest = peaks.iter().map(|peak| peak.db).fold(f32::MIN, f32::max);
    let mut kept: Vec<Peak> = Vec::new();
    for &peak in peaks.iter().skip_while(|peak| peak.db < loudest - RUMBLE_DB) {
        while let [.., low, middle] = kept[..]
            && peak.bin - low.bin < widest_bins
            && middle.db < db_between(low, peak, middle.bin) - BETWEEN_DB
        {
            kept.pop();
        }
        kept.push(peak);
    }
    kept
}
