use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use super::bytes::{Bytes, Seekable};
use super::error::{Error, Warning};
use super::formats::{aiff, au, caf, flac, matroska, mp4, mpeg, ogg, wav, wavpack};
use super::sniff::{Format, has_audio_extension, sniff};
use super::source::{Block, Opened, Source, Step};

/// This much of a pipe is kept in memory, and the rest in a temporary file.
const SPOOL_BYTES: usize = 32 << 20;

/// An audio file that is decoded a block at a time.
///
/// Its decoders may panic on a damaged file. [`analyse_file`](super::analyse_file) catches that.
pub struct AudioFile {
    bytes: Bytes,
    /// None after the end.
    source: Option<Box<dyn Source>>,
    block: Block,
    has_audio: bool,
    progress: f32,
    warning: Option<Warning>,
}

impl AudioFile {
    /// Opens `path` for reading alone, and reads its header. A pipe is refused.
    pub fn open(path: &Path) -> Result<Self, Error> {
        // Asked first, because opening a pipe would wait for ever.
        if !fs::metadata(path)?.is_file() {
            return Err(Error::NotAFile);
        }
        Self::new(File::open(path)?, has_audio_extension(path))
    }

    /// Reads all of `stream` first, since some formats keep their index at the end.
    pub fn from_stream(mut stream: impl Read) -> Result<Self, Error> {
        let mut head = Vec::new();
        stream.by_ref().take(SPOOL_BYTES as u64).read_to_end(&mut head)?;
        if head.len() < SPOOL_BYTES {
            return Self::new(io::Cursor::new(head), true);
        }
        let mut spool = tempfile::tempfile()?;
        spool.write_all(&head)?;
        // An endless stream of something else must not fill the disk.
        sniff(&mut Bytes::new(io::Cursor::new(head))?, 0, true)?;
        io::copy(&mut stream, &mut spool)?;
        Self::new(spool, true)
    }

    pub(super) fn new(reader: impl Seekable + 'static, named_audio: bool) -> Result<Self, Error> {
        let mut bytes = Bytes::new(reader)?;
        if bytes.length() == 0 {
            return Err(Error::Empty);
        }
        let mut warning = None;
        let source = match open_at(&mut bytes, 0, named_audio)? {
            Opened::Source(source) => source,
            Opened::Wraps(inner) => {
                warning = (inner.end > bytes.length()).then_some(Warning::CutShort);
                bytes.end_at(inner.end);
                match open_at(&mut bytes, inner.start, true) {
                    Ok(Opened::Source(source)) => source,
                    Ok(Opened::Wraps(_)) | Err(Error::NotAudio) => {
                        return Err(Error::damaged("its audio is not what its header says"));
                    }
                    Err(error) => return Err(error),
                }
            }
        };
        let (source, block) = (Some(source), Block::default());
        Ok(Self { bytes, source, block, has_audio: false, progress: 0.0, warning })
    }

    /// The next block, or none at the end. Damaged frames are left out, with a warning.
    pub fn next_block(&mut self) -> Result<Option<&Block>, Error> {
        while let Some(source) = &mut self.source {
            match source.read(&mut self.bytes, &mut self.block)? {
                Step::Audio if self.block.frames() == 0 => {}
                Step::Audio => {
                    Error::check_limits(self.block.rate_hz, self.block.channels.len())?;
                    let done = self.bytes.position() as f32 / self.bytes.length() as f32;
                    (self.has_audio, self.progress) = (true, self.progress.max(done));
                    return Ok(Some(&self.block));
                }
                Step::Damaged => self.warning = Some(Warning::DamagedFrames),
                Step::CutShort => {
                    (self.source, self.warning) = (None, self.warning.or(Some(Warning::CutShort)));
                }
                Step::End => self.source = None,
            }
        }
        self.progress = 1.0;
        if self.warning.is_some() && !self.has_audio {
            return Err(Error::damaged("none of its audio can be decoded"));
        }
        Ok(None)
    }

    /// The share of the file that has been read, from 0 to 1.
    pub fn progress(&self) -> f32 {
        self.progress
    }

    /// What has been wrong with the audio so far.
    pub fn warning(&self) -> Option<Warning> {
        self.warning
    }
}

fn open_at(bytes: &mut Bytes, start: u64, named_audio: bool) -> Result<Opened, Error> {
    let (format, start) = sniff(bytes, start, named_audio)?;
    let open = match format {
        Format::Aiff => aiff::open,
        Format::Au => au::open,
        Format::Caf => caf::open,
        Format::Flac => flac::open,
        Format::Matroska => matroska::open,
        Format::Mp4 => mp4::open,
        Format::Mpeg => mpeg::open,
        Format::Ogg => ogg::open,
        Format::Wav | Format::Wave64 => wav::open,
        Format::WavPack => wavpack::open,
    };
    open(bytes, start)
}
