//! Puts a fitted file in a folder.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::{fmt, fs};

use super::decoded::{Decoded, Purpose};
use super::plan::{Plan, Shape};
use super::rendition::Rendition;
use crate::files::writing::{NewFile, Wave, WaveLabels};
use crate::files::{Error, moved_midi};
use crate::render::Source;

const BLOCK_FRAMES: usize = 16_384;

#[derive(Debug)]
pub enum WriteError {
    Source(Error),
    Output(io::Error),
}

impl From<Error> for WriteError {
    fn from(error: Error) -> Self {
        Self::Source(error)
    }
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Source(error) => error.fmt(f),
            Self::Output(error) => write!(f, "The fitted file cannot be written: {error}."),
        }
    }
}

/// Returns its path, which is that of an earlier file if that is the very same.
pub fn write_fitted(
    plan: &Plan,
    folder: &Path,
    is_cancelled: Arc<AtomicBool>,
) -> Result<PathBuf, WriteError> {
    Error::catch_panic(|| {
        let begin = || fs::create_dir_all(folder).and_then(|()| NewFile::begin_in(folder));
        if plan.is_midi {
            plan.stamp.check(&plan.path)?;
            let bpm = plan.beats.map(|beats| beats.project_bpm);
            let ((bytes, has_beats), mut new) =
                (moved_midi(&plan.path, plan.cents / 100, bpm)?, begin()?);
            new.file().write_all(&bytes)?;
            let mut labels = plan.labels.clone();
            labels.bpm.take_if(|_| !has_beats);
            return Ok(new.keep_as(labels.name(&plan.path), "mid")?);
        }
        let mut source = Decoded::open(plan, Purpose::Writing, is_cancelled)?;
        let (rate_hz, channels) = (source.rate_hz, source.channel_count());
        Wave::check_length(plan.duration_s * plan.change().length * rate_hz, channels)?;
        let mut new = begin()?;
        let mut wave = Wave::begin(new.file(), rate_hz, channels, source.speakers)?;
        let mut rendition = Rendition::new(&mut source, plan, 0.0)?;
        while let Some(block) = rendition.render(BLOCK_FRAMES)? {
            wave.write(&block)?;
        }
        let bpm = plan.labels.bpm;
        let minutes = rendition.next as f64 / rate_hz / 60.0;
        let beats = bpm.map(|(bpm, _)| {
            rendition.turn_beats.unwrap_or((minutes * f64::from(bpm)).round() as usize)
        });
        let is_song = plan.shape == Shape::Song;
        wave.finish(&WaveLabels { key: plan.labels.key, bpm, beats: beats.unwrap_or(0), is_song })?;
        Ok(new.keep_as(plan.name(), "wav")?)
    })
}
