//! One file, from its first bytes to its last block.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use super::bytes::{Bytes, Seekable};
use super::error::{Error, Warning};
use super::formats::{aiff, au, caf, flac, matroska, midi, mp4, mpeg, ogg, wav, wavpack};
use super::limits::{Effort, Watcher};
use super::padding::Padding;
use super::sniff::{Format, has_audio_extension, sniff};
use super::source::{Block, Container, Opened, Step};

/// This much of a pipe is kept in memory, and the rest in a temporary file.
const SPOOL_BYTES: u64 = 32 << 20;

pub struct Decoding<'a> {
    bytes: Bytes<'a>,
    /// None after the end.
    source: Option<Box<dyn Container>>,
    block: Block,
    has_audio: bool,
    pub padding: Padding,
    pub warning: Option<Warning>,
}

impl<'a> Decoding<'a> {
    pub fn open(path: &Path, watcher: Option<Watcher<'a>>) -> Result<Self, Error> {
        // Asked first, because opening a pipe would wait for ever.
        if !fs::metadata(path)?.is_file() {
            return Err(Error::NotAFile);
        }
        Self::new(File::open(path)?, has_audio_extension(path), watcher)
    }

    pub fn from_stream(mut stream: impl Read) -> Result<Self, Error> {
        let mut spool = tempfile::spooled_tempfile(SPOOL_BYTES as usize);
        if io::copy(&mut stream.by_ref().take(SPOOL_BYTES), &mut spool)? == SPOOL_BYTES {
            // An endless stream of something else must not fill the disk.
            sniff(&mut Bytes::new(&mut spool)?, 0, true)?;
            spool.seek(SeekFrom::End(0))?;
            io::copy(&mut stream, &mut spool)?;
        }
        Self::new(spool, true, None)
    }

    pub fn new(
        reader: impl Seekable + 'static,
        named_audio: bool,
        watcher: Option<Watcher<'a>>,
    ) -> Result<Self, Error> {
        let mut bytes = Bytes::new(reader)?;
        if bytes.length() == 0 {
            return Err(Error::Empty);
        }
        bytes.effort = Effort::for_decoding(bytes.length(), watcher);
        let found = find_source(&mut bytes, named_audio);
        // A reader that was stopped may have taken that for damage.
        bytes.effort.check()?;
        let (source, warning) = found?;
        let (block, padding) = Default::default();
        Ok(Self { bytes, source: Some(source), block, has_audio: false, padding, warning })
    }

    pub fn next_block(&mut self) -> Result<Option<&Block>, Error> {
        self.block.packets.clear();
        while let Some(source) = &mut self.source {
            let step = source.read(&mut self.bytes, &mut self.block)?;
            self.bytes.effort.step()?;
            match step {
                Step::Audio if self.block.frames() == 0 => {}
                Step::Audio => {
                    Error::check_limits(self.block.rate_hz, self.block.channels.len())?;
                    if let Some(delay_frames) = source.untrimmed_delay() {
                        self.padding.watch(&self.block, delay_frames);
                    }
                    let done = self.bytes.position() as f32 / self.bytes.length() as f32;
                    (self.has_audio, self.bytes.effort.share) = (true, self.progress().max(done));
                    self.bytes.effort.report()?;
                    return Ok(Some(&self.block));
                }
                Step::Damaged => self.warning = Some(Warning::DamagedFrames),
                Step::CutShort => {
                    (self.source, self.warning) = (None, self.warning.or(Some(Warning::CutShort)));
                }
                Step::End => self.source = None,
            }
        }
        self.bytes.effort.share = 1.0;
        if self.warning.is_some() && !self.has_audio {
            return Err(Error::damaged("none of its audio can be decoded"));
        }
        Ok(None)
    }

    /// The whole file, with whatever wraps its audio.
    pub fn into_bytes(mut self) -> Bytes<'a> {
        self.bytes.show_all();
        self.bytes
    }

    pub fn progress(&self) -> f32 {
        self.bytes.effort.share
    }
}

fn find_source(
    bytes: &mut Bytes,
    named_audio: bool,
) -> Result<(Box<dyn Container>, Option<Warning>), Error> {
    let inner = match open_at(bytes, 0, named_audio)? {
        Opened::Container(source) => return Ok((source, None)),
        Opened::Wraps(inner) => inner,
    };
    let warning = (inner.end > bytes.length()).then_some(Warning::CutShort);
    bytes.end_at(inner.end);
    match open_at(bytes, inner.start, true) {
        Ok(Opened::Container(source)) => Ok((source, warning)),
        Ok(Opened::Wraps(_)) | Err(Error::NotAudio) => {
            Err(Error::damaged("its audio is not what its header says"))
        }
        Err(error) => Err(error),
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
        Format::Midi => midi::open,
        Format::Mp4 => mp4::open,
        Format::Mpeg => mpeg::open,
        Format::Ogg => ogg::open,
        Format::Wav | Format::Wave64 => wav::open,
        Format::WavPack => wavpack::open,
    };
    open(bytes, start)
}
