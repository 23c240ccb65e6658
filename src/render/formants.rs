//! Keeps a voice's formants where they are while its pitch moves.
//!
//! The envelope is a line through the harmonics. Each partial gets the level that the envelope has
//! where the partial is going.

use super::partials::Partial;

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

/// For each partial, where all are then moved up by `ratio`. Together they stay as loud.
pub fn gains(partials: &[Partial], powers: &[f32], bin_hz: f32, ratio: f32) -> Vec<f32> {
    let energies = partials.iter().map(|partial| powers[partial.bins.clone()].iter().sum::<f32>());
    let energies = Vec::from_iter(energies);
    let peaks = partials.iter().zip(&energies).map(|(partial, &energy)| {
        let moment: f32 = partial.bins.clone().map(|bin| bin as f32 * powers[bin]).sum();
        let bin = if energy.is_normal() { moment / energy } else { partial.peak as f32 };
        Peak { bin, db: 10.0 * (energy + f32::MIN_POSITIVE).log10() }
    });
    let peaks = Vec::from_iter(peaks);
    let envelope = envelope(&peaks, WIDEST_HZ / bin_hz);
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
