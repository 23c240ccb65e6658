//! Rows of channels, one for each pitch class.

use crate::theory::PitchClass;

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
