//! Rows of channels, one for each pitch class.

use std::array;

use crate::theory::{Key, PitchClass};

pub type Classes<const CHANNELS: usize, T = f32> = [[T; CHANNELS]; 12];

/// Moves each row up by `semitones`.
pub fn transpose<T>(rows: &mut [T; 12], semitones: i32) {
    if semitones != 0 {
        rows.rotate_right(PitchClass::new(semitones).index());
    }
}

/// Each channel's mean and its largest, which no transposition changes.
#[inline(always)]
pub fn in_any_key<const CHANNELS: usize>(rows: &Classes<CHANNELS>) -> [[f32; CHANNELS]; 2] {
    let [mut mean, mut largest] = [[0.0; CHANNELS]; 2];
    for row in rows {
        for channel in 0..CHANNELS {
            mean[channel] += row[channel] * (1.0 / 12.0);
            largest[channel] = row[channel].max(largest[channel]);
        }
    }
    [mean, largest]
}

/// One row, from its parts end to end.
#[inline(always)]
pub fn joined<const PARTS: usize, const CHANNELS: usize>(
    parts: [&[f32]; PARTS],
) -> [f32; CHANNELS] {
    let (mut row, mut filled) = ([0.0; CHANNELS], 0);
    for part in parts {
        row[filled..][..part.len()].copy_from_slice(part);
        filled += part.len();
    }
    debug_assert_eq!(filled, CHANNELS);
    row
}

/// From major and minor on each tonic to the order of [`Key::index`].
pub fn by_key(tonics: Classes<2>) -> [f32; Key::COUNT] {
    array::from_fn(|key| tonics[key % 12][key / 12])
}

/// Moves an exponential mean on by one frame. It keeps `retention` of itself.
#[inline(always)]
pub fn remember(memory: &mut [f32], now: &[f32], retention: f32) {
    for (memory, now) in memory.iter_mut().zip(now) {
        // Cut to zero long before it could become denormal.
        let kept = if *memory < 1e-12 { 0.0 } else { *memory };
        *memory = retention * kept + (1.0 - retention) * now;
    }
}
