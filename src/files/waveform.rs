//! A file's outline, to be drawn.

use std::array;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::audio_file::AudioFile;
use super::error::Error;

const COLUMNS: usize = 256;

/// The peak of each equal part, against the highest.
#[derive(Clone, Debug, PartialEq)]
pub struct Waveform(pub [f32; COLUMNS]);

impl Waveform {
    /// Once it is cancelled, it leaves the rest empty.
    pub fn of(path: &Path, duration_s: f64, is_cancelled: &AtomicBool) -> Result<Self, Error> {
        Error::catch_panic(|| {
            let (mut file, mut peaks, mut start_s) = (AudioFile::open(path)?, [0f32; COLUMNS], 0.0);
            while let Some(block) = file.next_block()?.filter(|_| !is_cancelled.load(Relaxed)) {
                let step = (duration_s * block.rate_hz / (8 * COLUMNS) as f64).max(1.0) as usize;
                for (index, part) in
                    block.channels.iter().flat_map(|all| all.chunks(step).enumerate())
                {
                    let time_s = start_s + (index * step) as f64 / block.rate_hz;
                    let peak = &mut peaks
                        [((time_s / duration_s * COLUMNS as f64) as usize).min(COLUMNS - 1)];
                    *peak =
                        part.iter().map(|x| x.abs()).filter(|&x| x <= 100.0).fold(*peak, f32::max);
                }
                start_s += block.length_s();
            }
            let highest = peaks.into_iter().fold(f32::MIN_POSITIVE, f32::max);
            Ok(Self(array::from_fn(|column| peaks[column] / highest)))
        })
    }
}
