//! A WAV of 32-bit floats, which cannot clip, with its key and tempo in an `acid` chunk and in ID3.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

use crate::analysis::Verdict;
use crate::files::metadata::sampler::{HAS_ROOT, IS_ONE_SHOT};
use crate::files::metadata::{BPM, FITTED, Fields, GUESSED_BPM, GUESSED_KEY, KEY};
use crate::files::speakers::Speakers;
use crate::files::tags::{Request, id3};

const FLOAT: u16 = 3;
const EXTENSIBLE: u16 = 0xfffe;
/// What follows a format's tag in its GUID.
const GUID_END: [u8; 14] = *b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71";
const SAMPLE_BYTES: usize = 4;
/// With room for the other chunks.
const MOST_AUDIO_BYTES: f64 = (u32::MAX - 4096) as f64;
/// In `acid`'s flags.
const MAY_STRETCH: u64 = 4;
const IS_ON_DISK: u64 = 8;
/// The C that ACID counts roots from. Middle C is what editors write when nobody has chosen.
const LOWEST_ROOT: u16 = 48;
/// What ACID itself writes after the root.
const AFTER_THE_ROOT: [u8; 6] = [0, 0x80, 0, 0, 0, 0];

/// What a key or a tempo goes by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trust {
    /// A label, or the user's choice.
    Stated,
    Heard,
    /// Heard, and less than likely.
    Guessed,
}

pub struct WaveLabels {
    pub key: Option<(Verdict, Trust)>,
    pub bpm: Option<(f32, Trust)>,
    pub beats: usize,
    pub is_song: bool,
}

pub struct Wave<'a> {
    file: &'a mut File,
    format: Vec<u8>,
    channels: usize,
    frames: usize,
}

impl<'a> Wave<'a> {
    pub fn check_length(frames: f64, channels: usize) -> io::Result<()> {
        let fits = frames * (channels * SAMPLE_BYTES) as f64 <= MOST_AUDIO_BYTES;
        fits.then_some(()).ok_or_else(|| io::Error::other("it would pass a WAV's limit of 4 GB"))
    }

    pub fn begin(
        file: &'a mut File,
        rate_hz: f64,
        channels: usize,
        speakers: Speakers,
    ) -> io::Result<Self> {
        let (rate, frame_bytes, bits) =
            (rate_hz.round() as u32, (channels * SAMPLE_BYTES) as u16, 32u16);
        let mask = speakers.mask(channels).to_le_bytes();
        let (tag, more) = match channels {
            ..=2 => (FLOAT, Vec::new()),
            _ => (
                EXTENSIBLE,
                [&bits.to_le_bytes()[..], &mask, &FLOAT.to_le_bytes(), &GUID_END].concat(),
            ),
        };
        let format = [
            &tag.to_le_bytes()[..],
            &(channels as u16).to_le_bytes(),
            &rate.to_le_bytes(),
            &(rate * u32::from(frame_bytes)).to_le_bytes(),
            &frame_bytes.to_le_bytes(),
            &bits.to_le_bytes(),
            &(more.len() as u16).to_le_bytes(),
            &more,
        ];
        let wave = Self { file, format: format.concat(), channels, frames: 0 };
        let room = wave.header(&WaveLabels { key: None, bpm: None, beats: 0, is_song: false }, 0);
        wave.file.write_all(&room).map(|()| wave)
    }

    pub fn write(&mut self, channels: &[Vec<f32>]) -> io::Result<()> {
        self.frames += channels[0].len();
        Self::check_length(self.frames as f64, self.channels)?;
        let mut samples = vec![[0; SAMPLE_BYTES]; channels[0].len() * self.channels];
        for (index, channel) in channels.iter().enumerate() {
            let places = samples[index..].iter_mut().step_by(self.channels);
            places.zip(channel).for_each(|(place, sample)| *place = sample.to_le_bytes());
        }
        self.file.write_all(samples.as_flattened())
    }

    pub fn finish(self, labels: &WaveLabels) -> io::Result<()> {
        let tag = id3::holding(&labels.fields())
            .map_err(|refusal| io::Error::other(refusal.to_string()))?;
        self.file.write_all(&chunk(b"id3 ", &tag))?;
        let file_bytes = self.file.stream_position()?;
        let header = self.header(labels, file_bytes.saturating_sub(8) as u32);
        self.file.seek(SeekFrom::Start(0))?;
        self.file.write_all(&header)
    }

    /// `acid` comes before the audio, since some programs read no further.
    fn header(&self, labels: &WaveLabels, riff_bytes: u32) -> Vec<u8> {
        let audio_bytes = (self.frames * self.channels * SAMPLE_BYTES) as u32;
        let parts = [
            &b"RIFF"[..],
            &riff_bytes.to_le_bytes(),
            b"WAVE",
            &chunk(b"fmt ", &self.format),
            &chunk(b"fact", &(self.frames as u32).to_le_bytes()),
            &chunk(b"acid", &labels.acid()),
            b"data",
            &audio_bytes.to_le_bytes(),
        ];
        parts.concat()
    }
}

fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

impl WaveLabels {
    fn acid(&self) -> Vec<u8> {
        let root = self.key.and_then(|key| key.0.root());
        let kind = match self.bpm {
            None => IS_ONE_SHOT,
            Some(_) if self.is_song => MAY_STRETCH | IS_ON_DISK,
            Some(_) => MAY_STRETCH,
        };
        let flags = (kind | root.map_or(0, |_| HAS_ROOT)) as u32;
        let parts = [
            &flags.to_le_bytes()[..],
            &(LOWEST_ROOT + root.map_or(0, |root| root.index() as u16)).to_le_bytes(),
            &AFTER_THE_ROOT,
            &(self.beats as u32).to_le_bytes(),
            // The time signature.
            &4u16.to_le_bytes(),
            &4u16.to_le_bytes(),
            &self.bpm.map_or(0.0, |bpm| bpm.0).to_le_bytes(),
        ];
        parts.concat()
    }

    fn fields(&self) -> Fields {
        let mut fields = Fields::default();
        if let Some((verdict, trust)) = self.key {
            let key = verdict.key().map(|key| Request::default().spell(key));
            fields.add(KEY, key.as_deref().unwrap_or_default());
            if let Some(text) = key.or(verdict.labels().root).filter(|_| trust != Trust::Stated) {
                fields.add(GUESSED_KEY, &text);
            }
        }
        if let Some((bpm, trust)) = self.bpm {
            // ID3 has room for whole numbers alone, and a rounded one would get it stretched.
            if bpm.fract() == 0.0 {
                fields.add(BPM, &bpm.to_string());
            }
            if trust != Trust::Stated {
                fields.add(GUESSED_BPM, &bpm.to_string());
            }
        }
        fields.add(FITTED, "1");
        fields
    }
}
