//! Reads compressed audio through symphonia.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_AC3, CODEC_ID_ALAC, CODEC_ID_EAC3, CODEC_ID_OPUS,
};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error as SymphoniaError;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream};

use super::audio_file::{Block, Source};
use super::sniff::Format;
use super::{Error, Warning};

/// After this many bad packets in a row, the rest of a file is given up.
const MOST_FAILURES: usize = 500;
/// Encoders pad and trim by a few frames, so a count may be out by this much without damage.
const SLACK_FRAMES: u64 = 4608;
const MOST_ALAC_PACKET_FRAMES: u32 = 65_536;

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

pub fn make_decoder(parameters: &AudioCodecParameters) -> Result<Box<dyn AudioDecoder>, Error> {
    let channels = parameters.channels.as_ref().map_or(1, |channels| channels.count());
    Error::check_limits(parameters.sample_rate.map_or(44_100.0, f64::from), channels)?;
    match parameters.codec {
        CODEC_ID_OPUS => return Err(Error::Unsupported("Opus".into())),
        CODEC_ID_AC3 | CODEC_ID_EAC3 => return Err(Error::Unsupported("Dolby Digital".into())),
        CODEC_ID_ALAC => check_alac(parameters.extra_data.as_deref().unwrap_or_default())?,
        _ => {}
    }
    Ok(symphonia::default::get_codecs().make_audio_decoder(parameters, &Default::default())?)
}

/// The decoder would allocate for any packet length, and a failed allocation cannot be caught.
fn check_alac(mut cookie: &[u8]) -> Result<(), Error> {
    while let (Some(b"frma" | b"alac"), Some(rest)) = (cookie.get(4..8), cookie.get(12..)) {
        cookie = rest;
    }
    match cookie.first_chunk().map(|&bytes| u32::from_be_bytes(bytes)) {
        Some(frames) if frames > MOST_ALAC_PACKET_FRAMES => {
            Err(Error::damaged(format!("it claims a packet size of {frames} samples")))
        }
        _ => Ok(()),
    }
}

struct Track {
    id: u32,
    decoder: Box<dyn AudioDecoder>,
    promised_s: Option<f64>,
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
        let promised_s = frames.zip(parameters.sample_rate).map(seconds);
        Ok(Self { id: track.id, decoder: make_decoder(parameters)?, promised_s })
    }
}

pub struct ContainerSource {
    reader: Box<dyn FormatReader>,
    format: Format,
    track: Track,
    total_bytes: u64,
    read_bytes: u64,
    decoded_s: f64,
    warning: Option<Warning>,
}

impl ContainerSource {
    pub fn new(file: File, range: Range<u64>, format: Format) -> Result<Self, Error> {
        let mut window = Window { file, range, position: 0 };
        window.rewind()?;
        let total_bytes = window.byte_len().unwrap_or(0);
        let stream = MediaSourceStream::new(Box::new(window), Default::default());
        let probe = symphonia::default::get_probe();
        let reader = probe.probe(&Hint::new(), stream, Default::default(), Default::default());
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
                // A packet that runs out of bits is damaged. It is not the end of the file.
                let audio = self.track.decoder.decode(&packet).map_err(|error| match error {
                    SymphoniaError::IoError(_) => SymphoniaError::DecodeError("a packet is short"),
                    error => error,
                })?;
                block.rate_hz = f64::from(audio.spec().rate());
                audio.copy_to_vecs_planar(&mut block.channels);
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
