use std::io::Read;
use std::path::Path;

use super::decoding::Decoding;
use super::error::{Error, Warning};
use super::source::Block;

/// An audio file that is decoded a block at a time.
///
/// Its decoders may panic on a damaged file. [`analyse_file`](super::analyse_file) catches that.
pub struct AudioFile(Decoding<'static>);

impl AudioFile {
    /// Opens `path` for reading alone, and reads its header. A pipe is refused.
    pub fn open(path: &Path) -> Result<Self, Error> {
        Decoding::open(path, None).map(Self)
    }

    /// Reads all of `stream` first, since some formats keep their index at the end.
    pub fn from_stream(stream: impl Read) -> Result<Self, Error> {
        Decoding::from_stream(stream).map(Self)
    }

    /// The next block, or none at the end. Damaged frames are left out, with a warning.
    pub fn next_block(&mut self) -> Result<Option<&Block>, Error> {
        self.0.next_block()
    }

    /// The share of the file that has been read, from 0 to 1.
    pub fn progress(&self) -> f32 {
        self.0.progress()
    }

    /// What encoders usually put before the audio, once a block has shown that the file leaves it in.
    #[cfg(feature = "library")]
    pub(crate) fn delay_frames(&self) -> Option<usize> {
        Some(self.0.padding.delay_frames).filter(|&frames| frames > 0)
    }

    /// What has been wrong with the audio so far.
    pub fn warning(&self) -> Option<Warning> {
        self.0.warning
    }
}
