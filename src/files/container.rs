//! Reads compressed audio through symphonia.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use symphonia::core::errors::Error as SymphoniaError;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream};
use symphonia::default::formats::IsoMp4Reader;

use super::audio_file::{Block, Source};
use super::codec::Codec;
use super::sniff::Format;
use super::{Error, Warning, mpeg};

/// After this many bad packets in a row, the rest of a file is given up.
const MOST_FAILURES: usize = 500;
/// Encoders pad and trim by a few frames, so a count may be out by this much without damage.
const SLACK_FRAMES: u64 = 4608;
/// Some writers round the packets' times.
const JITTER: i64 = 500;

/// Part of a file, as if it were all.
struct Window {
    file: File,
    range: Range<u64>,
    position: u64,
}

impl Read for Window {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let left = self.range.end.saturating_sub(self.position);
        let count = (&mut self.file).take(left).read(bytes)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Window {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => self.range.start.saturating_add(offset),
            SeekFrom::End(offset) => self.range.end.saturating_add_signed(offset),
            SeekFrom::Current(offset) => self.position.saturating_add_signed(offset),
        };
        self.position = position.max(self.range.start);
        self.file.seek(SeekFrom::Start(self.position.min(self.range.end)))?;
        Ok(self.position - self.range.start)
    }
}

impl MediaSource for Window {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.range.end.saturating_sub(self.range.start))
    }
}

struct Track {
    id: u32,
    codec: Codec,
    promised_s: Option<f64>,
    /// Where the last packet ended, in the track's own units of time.
    next_time: Option<i64>,
}

impl Track {
    fn first_of(reader: &dyn FormatReader, format: Format) -> Result<Self, Error> {
        let track = reader.default_track(TrackType::Audio).ok_or(Error::NotAudio)?;
        let parameters = track.codec_params.as_ref().and_then(|parameters| parameters.audio());
        let parameters = parameters.ok_or(Error::NotAudio)?;
        // Without an encoder's header, an MP3's length is a guess from its first frames.
        let frames = track.num_frames.filter(|_| format != Format::Mpeg || track.delay.is_some());
        let seconds = |(frames, rate_hz): (u64, u32)| {
            frames.saturating_sub(SLACK_FRAMES) as f64 / f64::from(rate_hz)
        };
        let promised_s =
            frames.zip(parameters.sample_rate.filter(|&rate_hz| rate_hz > 0)).map(seconds);
        Ok(Self { id: track.id, codec: Codec::new(parameters)?, promised_s, next_time: None })
    }
}

pub struct ContainerSource {
    reader: Box<dyn FormatReader>,
    format: Format,
    /// An MP3's bytes again, to be checked once they have been decoded.
    unchecked: Option<Window>,
    track: Track,
    total_bytes: u64,
    read_bytes: u64,
    decoded_s: f64,
    warning: Option<Warning>,
}

impl ContainerSource {
    pub fn new(file: File, range: Range<u64>, format: Format) -> Result<Self, Error> {
        let copy = (format == Format::Mpeg).then(|| file.try_clone()).transpose()?;
        let unchecked = copy.map(|file| Window { file, range: range.clone(), position: 0 });
        let mut window = Window { file, range, position: 0 };
        window.rewind()?;
        let total_bytes = window.byte_len().unwrap_or(0);
        let stream = MediaSourceStream::new(Box::new(window), Default::default());
        let reader = if format == Format::Mp4 {
            // The probe would look for tags at the end, which a file that is cut short lacks.
            IsoMp4Reader::try_new(stream, Default::default()).map(|reader| Box::new(reader) as _)
        } else {
            let probe = symphonia::default::get_probe();
            probe.probe(&Hint::new(), stream, Default::default(), Default::default())
        };
        let reader = reader.map_err(|error| match error {
            SymphoniaError::Unsupported(cause)
                if cause.contains("missing") || cause.contains("probe") =>
            {
                Error::damaged(format!("part of its header is lost ({cause})"))
            }
            error => error.into(),
        })?;
        let track = Track::first_of(&*reader, format)?;
        Ok(Self {
            reader,
            format,
            unchecked,
            track,
            total_bytes,
            read_bytes: 0,
            decoded_s: 0.0,
            warning: None,
        })
    }

    /// Whether there was a packet, which `block` now holds.
    fn decode_next(&mut self, block: &mut Block) -> Result<bool, SymphoniaError> {
        while let Some(packet) = self.reader.next_packet()? {
            self.read_bytes += packet.data.len() as u64;
            if packet.track_id == self.track.id {
                // FLAC's and Ogg's readers drop a damaged frame without a word, but time jumps.
                let start = packet.pts.get();
                let due = self
                    .track
                    .next_time
                    .replace(start.saturating_add_unsigned(packet.block_dur().get()));
                if self.format == Format::Other
                    && due.is_some_and(|due| start.saturating_sub(due) > JITTER)
                {
                    self.warning = Some(Warning::DamagedFrames);
                }
                if !self.track.codec.decode(&packet, block) {
                    return Err(SymphoniaError::DecodeError("a packet is damaged"));
                }
                self.decoded_s += block.length_s();
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Source for ContainerSource {
    fn read(&mut self, block: &mut Block) -> Result<bool, Error> {
        for _ in 0..MOST_FAILURES {
            match self.decode_next(block) {
                Ok(true) => return Ok(true),
                Ok(false) => break,
                // One Ogg stream has ended, and another follows.
                Err(SymphoniaError::ResetRequired) => {
                    self.track = Track::first_of(&*self.reader, self.format)?;
                }
                Err(SymphoniaError::IoError(error)) => {
                    if error.raw_os_error().is_some() {
                        return Err(Error::Io(error));
                    }
                    self.warning.get_or_insert(Warning::CutShort);
                    break;
                }
                Err(_) => self.warning = Some(Warning::DamagedFrames),
            }
        }
        if let Some(stream) = self.unchecked.take() {
            self.warning = self.warning.or(mpeg::find_damage(stream)?);
        }
        if self.track.promised_s.is_some_and(|promised_s| self.decoded_s < promised_s) {
            self.warning.get_or_insert(Warning::CutShort);
        }
        Ok(false)
    }

    fn progress(&self) -> f32 {
        (self.read_bytes as f32 / self.total_bytes.max(1) as f32).min(1.0)
    }

    fn warning(&self) -> Option<Warning> {
        self.warning
    }
}
