//! A frame as the network and the chroma display see it, whatever its level.

use fearless_simd::{f32x8, prelude::*};

use super::front_end::BandFrame;
use super::spectrum::{BANDS_PER_SEMITONE, HEARD_BANDS, LOWEST_PITCH};
use super::weights::INPUTS;
use crate::analysis::signal::vectors::{LANES, vector_at};

const COUNT: usize = HEARD_BANDS.end - HEARD_BANDS.start;
const PADDED_COUNT: usize = COUNT.next_multiple_of(LANES);
pub const PADDED_BANDS: usize = COUNT + 2 * BANDS_PER_SEMITONE;
/// A band's contrast is measured against the mean within three semitones of it.
const SURROUND: usize = 19;
/// Of the strongest partial.
const FAINTEST_NOTE: f32 = 0.12;

/// Writes each band's level, its contrast, the contrast that has lasted, and its peak's level.
///
/// `rows` must hold the frame before.
#[inline(always)]
pub fn write<S: Simd>(simd: S, frame: &BandFrame, rows: &mut [[f32; INPUTS]; PADDED_BANDS]) {
    let (bands, peaks) = (&frame.bands[HEARD_BANDS], &frame.peaks[HEARD_BANDS]);
    // No band is negative, so their bits order as they do, and an integer maximum vectorises.
    let strongest = f32::from_bits(bands.iter().fold(0, |most, band| band.to_bits().max(most)));
    let gain = 30.0 / strongest.max(frame.loudness.faint());
    let (mut levels, mut peak_levels) = ([0.0; PADDED_COUNT + SURROUND - 1], [0.0; COUNT]);
    for i in 0..COUNT {
        levels[i + SURROUND / 2] = ln(1.0 + gain * bands[i]);
        peak_levels[i] = ln(1.0 + gain * peaks[i]);
    }
    let mut surrounds = [0.0; PADDED_COUNT];
    for (index, sums) in surrounds.chunks_exact_mut(LANES).enumerate() {
        let (near, mut sum) =
            (&levels[index * LANES..][..LANES + SURROUND - 1], f32x8::splat(simd, 0.0));
        for shift in 0..SURROUND {
            sum += vector_at(simd, near, shift);
        }
        sum.store_slice(sums);
    }
    for (i, row) in rows[BANDS_PER_SEMITONE..][..COUNT].iter_mut().enumerate() {
        let level = levels[i + SURROUND / 2];
        let contrast = (level - surrounds[i] * (1.0 / SURROUND as f32)).max(0.0);
        *row = [level / 2.0, contrast, contrast.min(row[1]), peak_levels[i] / 2.0];
    }
}

/// The peaks' amplitude in each pitch class, as a share of all, over the six octaves from C1.
pub fn chroma(frame: &BandFrame) -> [f32; 12] {
    let mut chroma = [0.0; 12];
    let from_c1 = &frame.peaks[HEARD_BANDS][(24 - LOWEST_PITCH) * BANDS_PER_SEMITONE..];
    for octave in from_c1.chunks_exact(12 * BANDS_PER_SEMITONE).take(6) {
        for (strength, bands) in chroma.iter_mut().zip(octave.chunks_exact(BANDS_PER_SEMITONE)) {
            *strength += bands[1];
        }
    }
    let total = chroma.iter().sum::<f32>().max(1e-9);
    chroma.map(|strength| strength / total)
}

/// As a MIDI note number: the lowest peak that is loud enough to be a note of the chord.
#[inline(always)]
pub fn lowest_pitch(frame: &BandFrame) -> u8 {
    let semitones = frame.peaks[HEARD_BANDS].as_chunks::<BANDS_PER_SEMITONE>().0;
    let strongest = f32::from_bits(semitones.iter().fold(0, |most, s| s[1].to_bits().max(most)));
    let lowest = semitones.iter().position(|bands| bands[1] > FAINTEST_NOTE * strongest);
    lowest.map_or(u8::MAX, |semitone| (LOWEST_PITCH + semitone) as u8)
}

/// Within 1e-5 from 1 up. Unlike `f32::ln`, it vectorises.
#[inline(always)]
fn ln(x: f32) -> f32 {
    let exponent = (x.to_bits() >> 23) as i32 - 127;
    let mantissa = f32::from_bits(x.to_bits() & 0x007f_ffff | 1f32.to_bits());
    // ln m = 2 artanh((m - 1) / (m + 1)), as a series.
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let s = t * t;
    let series = 2.0 + s * (2.0 / 3.0 + s * (2.0 / 5.0 + s * (2.0 / 7.0 + s * (2.0 / 9.0))));
    exponent as f32 * std::f32::consts::LN_2 + t * series
}

#[test]
fn the_fast_logarithm_matches_the_exact_one() {
    for x in (0..10_000).map(|step| 1.0 + step as f32 / 100.0) {
        assert!((ln(x) - x.ln()).abs() < 1e-5, "{x}");
    }
}
