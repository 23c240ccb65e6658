use std::fs::{self, File};
use std::path::Path;

use super::container::ContainerSource;
use super::raw::{Header, RawSource};
use super::sniff::{Format, has_audio_extension, sniff};
use super::{Error, Warning, aiff, caf, mp4, wav};

/// A stretch of decoded audio.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Block {
    /// The sample rate. It may change within a file.
    pub rate_hz: f64,
    /// The samples of each channel, all of one length.
    pub channels: Vec<Vec<f32>>,
}

impl Block {
    /// How long it plays.
    pub fn length_s(&self) -> f64 {
        self.channels.first().map_or(0, Vec::len) as f64 / self.rate_hz
    }
}

pub(super) trait Source {
    /// Fills `block`, or returns false at the end.
    fn read(&mut self, block: &mut Block) -> Result<bool, Error>;
    fn progress(&self) -> f32;
    fn warning(&self) -> Option<Warning>;
}

/// An audio file that is decoded a block at a time.
///
/// Its decoders may panic on a damaged file. [`analyse_file`](super::analyse_file) catches that.
pub struct AudioFile {
    source: Box<dyn Source>,
    block: Block,
    has_audio: bool,
}

impl AudioFile {
    /// Opens `path` for reading alone, and reads its header.
    pub fn open(path: &Path) -> Result<Self, Error> {
        // Asked first, because opening a pipe would wait for ever.
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(Error::NotAFile);
        }
        let (mut file, length) = (File::open(path)?, metadata.len());
        if length == 0 {
            return Err(Error::Empty);
        }
        let (format, start) = sniff(&mut file, 0, has_audio_extension(path))?;
        let header = match format {
            Format::Wav => wav::read_header(&mut file, start, length)?,
            Format::Aiff => aiff::read_header(&mut file, start, length)?,
            Format::Caf => caf::read_header(&mut file, start, length)?,
            Format::Mp4 => mp4::read_header(&mut file, start, length)?,
            _ => Header::Packets,
        };
        let source: Box<dyn Source> = match header {
            Header::Raw(layout) => Box::new(RawSource::new(file, layout)?),
            Header::Packets => Box::new(ContainerSource::new(file, start..length, format)?),
            Header::Wraps(inner) => {
                let (format, start) = sniff(&mut file, inner.start, true)?;
                Box::new(ContainerSource::new(file, start..inner.end, format)?)
            }
        };
        Ok(Self { source, block: Block::default(), has_audio: false })
    }

    /// The next block, or none at the end. Damaged frames are left out, with a warning.
    pub fn next_block(&mut self) -> Result<Option<&Block>, Error> {
        if self.source.read(&mut self.block)? {
            Error::check_limits(self.block.rate_hz, self.block.channels.len())?;
            self.has_audio = true;
            Ok(Some(&self.block))
        } else if self.warning().is_some() && !self.has_audio {
            Err(Error::damaged("none of its audio can be decoded"))
        } else {
            Ok(None)
        }
    }

    /// The share of the file that has been read, from 0 to 1.
    pub fn progress(&self) -> f32 {
        self.source.progress()
    }

    /// What has been wrong with the audio so far.
    pub fn warning(&self) -> Option<Warning> {
        self.source.warning()
    }
}
