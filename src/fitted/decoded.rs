//! A file as a `Source`. Only a few seconds of it are in memory at a time.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::plan::Plan;
use crate::files::{AudioFile, Block, Error, Speakers, Stamp};
use crate::render::{Channels, LOOK_BACK_S, Source, copy_padded};

/// The player reads ahead of what sounds, and goes back there for each change.
const PLAYER_LOOK_BACK_S: f64 = 30.0;
/// At higher rates it keeps no more than at this one.
const USUAL_RATE_HZ: f64 = 96_000.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// In mono or stereo.
    Playing,
    /// With every channel, in WAV's order.
    Writing,
}

pub struct Decoded {
    pub rate_hz: f64,
    pub speakers: Speakers,
    /// What encoders usually put before the audio, if this file leaves that in.
    pub delay_frames: Option<usize>,
    path: PathBuf,
    stamp: Stamp,
    purpose: Purpose,
    /// Relaxed: it guards no other memory.
    is_cancelled: Arc<AtomicBool>,
    /// None after its end.
    file: Option<AudioFile>,
    frames: Option<i64>,
    /// The frame that `kept` begins with.
    first: i64,
    kept: Channels,
    error: Option<Error>,
}

impl Decoded {
    pub fn open(
        plan: &Plan,
        purpose: Purpose,
        is_cancelled: Arc<AtomicBool>,
    ) -> Result<Self, Error> {
        let mut file = open_unchanged(&plan.path, plan.stamp)?;
        let block = file.next_block()?.ok_or(Error::Empty)?;
        Ok(Self {
            rate_hz: block.rate_hz,
            speakers: block.speakers,
            kept: channels_of(block, purpose),
            delay_frames: file.delay_frames(),
            path: plan.path.clone(),
            stamp: plan.stamp,
            purpose,
            is_cancelled,
            file: Some(file),
            frames: None,
            first: 0,
            error: None,
        })
    }

    /// Once its end has been read.
    pub fn frames(&self) -> Option<i64> {
        self.frames
    }

    /// After an error it gives silence.
    pub fn check(&mut self) -> Result<(), Error> {
        match self.is_cancelled.load(Relaxed) {
            true => Err(Error::Cancelled),
            false => self.error.take().map_or(Ok(()), Err),
        }
    }

    /// All of it, unless that is more than `most` frames.
    pub fn whole(&mut self, most: usize) -> Option<&Channels> {
        self.hold(0, most as i64 + 1);
        self.frames.filter(|&frames| frames <= most as i64 && self.first == 0).map(|_| &self.kept)
    }

    fn hold(&mut self, first: i64, end: i64) {
        if let Err(error) = self.read(first, end) {
            (self.file, self.error) = (None, Some(error));
        }
    }

    fn read(&mut self, first: i64, end: i64) -> Result<(), Error> {
        if first.max(0) < self.first {
            self.kept.iter_mut().for_each(Vec::clear);
            self.first = 0;
            self.file = Some(open_unchanged(&self.path, self.stamp)?);
        }
        let look_back = match self.purpose {
            Purpose::Playing => PLAYER_LOOK_BACK_S * self.rate_hz.min(USUAL_RATE_HZ),
            Purpose::Writing => LOOK_BACK_S * self.rate_hz,
        } as i64;
        while let (Some(file), held) = (&mut self.file, self.kept[0].len() as i64)
            && self.first + held < end
            && !self.is_cancelled.load(Relaxed)
        {
            let Some(block) = file.next_block()? else {
                (self.file, self.frames) = (None, Some(self.first + held));
                break;
            };
            let channels = channels_of(block, self.purpose);
            if block.rate_hz != self.rate_hz || channels.len() != self.kept.len() {
                return Err(Error::Unsupported(
                    "A change of rate or channels within a file".into(),
                ));
            }
            let old = (first - look_back - self.first).min(held);
            let old = if old > look_back / 4 { old } else { 0 };
            for (kept, new) in self.kept.iter_mut().zip(channels) {
                kept.drain(..old as usize);
                kept.extend(new);
            }
            self.first += old;
        }
        Ok(())
    }
}

impl Source for Decoded {
    fn channel_count(&self) -> usize {
        self.kept.len()
    }

    fn copy(&mut self, channel: usize, first: i64, into: &mut [f32]) {
        self.hold(first, first + into.len() as i64);
        copy_padded(&self.kept[channel], first - self.first, into);
    }
}

fn open_unchanged(path: &Path, stamp: Stamp) -> Result<AudioFile, Error> {
    let file = AudioFile::open(path);
    stamp.check(path).and(file)
}

fn channels_of(block: &Block, purpose: Purpose) -> Channels {
    let mut channels: Channels = match (block.channels.len(), purpose) {
        (3.., Purpose::Playing) => {
            <[_; 2]>::from(block.stereo().map(|[a, b]| (a, b)).unzip()).into()
        }
        (count, _) => {
            block.speakers.wave_order(count).map(|index| block.channels[index].clone()).collect()
        }
    };
    // As in the analysis, NaN, denormals and what is past +40 dBFS are no audio.
    for sample in channels.iter_mut().flatten() {
        *sample = if (f32::MIN_POSITIVE..=100.0).contains(&sample.abs()) { *sample } else { 0.0 };
    }
    channels
}
