//! Opus.

use opuscule::{MsDecoder, SampleRate};

use super::pcm::{Form, deinterleave};
use crate::files::bytes::{Endian, after, part};
use crate::files::error::Error;
use crate::files::source::{Block, Decoder, Step};
use crate::files::speakers::Speakers;

const RATE_HZ: f64 = 48_000.0;
/// 120 ms.
const MOST_FRAMES: usize = 5760;

/// From `OpusHead`, as Ogg and Matroska have it. Also gives the frames to skip at the start.
pub fn with_head(head: &[u8]) -> Result<(Box<dyn Decoder>, u64), Error> {
    with_fields(after(head, 8), Endian::Little)
}

/// From what follows that mark. MP4 has the same fields in the other byte order.
pub fn with_fields(fields: &[u8], endian: Endian) -> Result<(Box<dyn Decoder>, u64), Error> {
    let channels = endian.read(fields, 1..2)?;
    let decoder = match part(fields, 10..11)? {
        [0] => mono_or_stereo(channels),
        [family @ (1 | 2 | 255)] => {
            let table = part(fields, 11..13 + channels as usize)?;
            let speakers = if *family == 1 { Speakers::Vorbis } else { Speakers::Unknown };
            new(channels, [table[0], table[1]], &table[2..], speakers)
        }
        _ => Err(Error::unsupported("Opus with a demixing matrix")),
    };
    Ok((decoder?, endian.read(fields, 2..4)?))
}

pub fn mono_or_stereo(channels: u64) -> Result<Box<dyn Decoder>, Error> {
    match channels {
        1 => new(1, [1, 0], &[0], Speakers::Vorbis),
        2 => new(2, [1, 1], &[0, 1], Speakers::Vorbis),
        _ => Err(Error::damaged("its Opus header lacks a map of its channels")),
    }
}

fn new(
    channels: u64,
    [streams, pairs]: [u8; 2],
    mapping: &[u8],
    speakers: Speakers,
) -> Result<Box<dyn Decoder>, Error> {
    let form = Form::new(RATE_HZ, channels)?;
    let mixer = MsDecoder::new(form.channels, streams.into(), pairs.into(), mapping)
        .map_err(|_| Error::damaged("its Opus header makes no sense"))?;
    let stream = |index| opuscule::Decoder::new(SampleRate::Hz48000, mixer.stream_channels(index));
    let streams = (0..mixer.nb_streams()).map(stream).collect();
    Ok(Box::new(Opus {
        mixer,
        streams,
        form,
        speakers,
        samples: vec![0.0; MOST_FRAMES * form.channels],
    }))
}

struct Opus {
    mixer: MsDecoder,
    streams: Vec<opuscule::Decoder>,
    form: Form,
    speakers: Speakers,
    samples: Vec<f32>,
}

impl Decoder for Opus {
    fn decode(&mut self, packet: &[u8], block: &mut Block) -> Step {
        let decoded = match packet {
            // It would ask the decoder to make audio up.
            [] => Ok(0),
            _ => self.mixer.decode(&mut self.streams, Some(packet), &mut self.samples, false),
        };
        let Ok(frames) = decoded else { return Step::Damaged };
        deinterleave(&self.samples[..frames * self.form.channels], self.form, block, |sample| {
            sample
        });
        block.speakers = self.speakers;
        Step::Audio
    }
}
