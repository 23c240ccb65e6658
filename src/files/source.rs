//! What every format and every codec is to the rest of Keyglass.

use std::ops::Range;

use super::bytes::Bytes;
use super::error::Error;
use super::speakers::Speakers;

/// A stretch of decoded audio.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Block {
    /// The sample rate. It may change within a file.
    pub rate_hz: f64,
    /// The samples of each channel, all of one length.
    pub channels: Vec<Vec<f32>>,
    pub(crate) speakers: Speakers,
    /// What it was decoded from, in the containers that may hold lossy audio.
    pub(super) packets: Vec<u8>,
}

impl Block {
    /// How long it plays.
    pub fn length_s(&self) -> f64 {
        self.frames() as f64 / self.rate_hz
    }

    /// Each frame's left and right, whatever its number of channels.
    pub fn stereo(&self) -> impl ExactSizeIterator<Item = [f32; 2]> {
        let gains = Vec::from_iter(self.speakers.stereo_gains(self.channels.len()));
        (0..self.frames() as usize).map(move |index| {
            [0, 1].map(|side| {
                let own = self.channels.iter().zip(&gains).filter(|(_, gains)| gains[side] > 0.0);
                own.map(|(channel, gains)| gains[side] * channel[index]).sum()
            })
        })
    }

    pub(super) fn frames(&self) -> u64 {
        self.channels.first().map_or(0, Vec::len) as u64
    }

    /// Sets the form, and leaves the samples to be overwritten.
    pub(super) fn reshape(&mut self, rate_hz: f64, channels: usize, frames: usize) {
        self.rate_hz = rate_hz;
        self.channels.resize(channels, Vec::new());
        self.channels.iter_mut().for_each(|channel| channel.resize(frames, 0.0));
    }

    /// Leaves out as many as it can of the `frames` that an encoder put before the audio.
    pub(super) fn skip(&mut self, frames: &mut u64) {
        let count = self.frames().min(*frames);
        self.channels.iter_mut().for_each(|channel| drop(channel.drain(..count as usize)));
        *frames -= count;
    }

    pub(super) fn truncate(&mut self, frames: u64) {
        let frames = self.frames().min(frames) as usize;
        self.channels.iter_mut().for_each(|channel| channel.truncate(frames));
    }
}

/// What came next in a file. This is the one way in which damage is told.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// The block holds audio, though perhaps no frames of it.
    Audio,
    /// Some audio was passed over, and there may be more after it.
    Damaged,
    /// The file has ended before its audio.
    CutShort,
    End,
}

impl Step {
    pub fn end(is_whole: bool) -> Self {
        if is_whole { Self::End } else { Self::CutShort }
    }
}

/// Finds the packets of one track.
pub trait Container {
    fn read(&mut self, bytes: &mut Bytes, block: &mut Block) -> Result<Step, Error>;

    /// The frames that encoders usually put before the audio, if this file leaves them in.
    fn untrimmed_delay(&self) -> Option<usize> {
        None
    }
}

pub enum Opened {
    Container(Box<dyn Container>),
    /// These bytes are a whole file of another format.
    Wraps(Range<u64>),
}

impl<S: Container + 'static> From<S> for Opened {
    fn from(source: S) -> Self {
        Self::Container(Box::new(source))
    }
}

/// A codec, which turns a packet into samples.
pub trait Decoder {
    /// [`Step::Audio`] or [`Step::Damaged`].
    fn decode(&mut self, packet: &[u8], block: &mut Block) -> Step;

    /// The bytes and frames in each unit, where a packet may be any number of units of one size.
    fn unit(&self) -> Option<(usize, usize)> {
        None
    }
}

/// The first of a file's audio tracks that can be decoded, or why the first of all cannot.
pub fn first_playable<T>(tracks: impl Iterator<Item = Result<T, Error>>) -> Result<T, Error> {
    let mut first_error = None;
    for track in tracks {
        match track {
            Ok(track) => return Ok(track),
            Err(error) => first_error.get_or_insert(error),
        };
    }
    Err(first_error.unwrap_or(Error::NotAudio))
}
