//! Rows of channels, one for each pitch class.

use std::array;

use crate::theory::PitchClass;

pub type Classes<const CHANNELS: usize, T = f32> = [[T; CHANNELS]; 12];

/// Moves each row up by `semitones`.
pub fn transpose<T>(rows: &mut [T; 12], semitones: i32) {
    rows.rotate_right(PitchClass::new(semitones).index());
}

/// The rows twice over, so that twelve in a row can be read from any pitch class on.
pub fn twice<const CHANNELS: usize>(rows: &Classes<CHANNELS>) -> [[f32; CHANNELS]; 24] {
    array::from_fn(|row| rows[row % 12])
}

/// Each channel's mean and its largest, which no transposition changes.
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
