//! Uncompressed samples, from a file's bytes straight to a vector for each channel.

use fearless_simd::{Level, dispatch};

use crate::files::bytes::Endian;
use crate::files::error::Error;
use crate::files::source::{Block, Decoder, Step};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Unsigned,
    Signed,
    Float,
}

/// What a header says of audio whose packets say nothing of themselves.
#[derive(Clone, Copy)]
pub struct Form {
    pub rate_hz: f64,
    pub channels: usize,
}

impl Form {
    pub fn new(rate_hz: f64, channels: u64) -> Result<Self, Error> {
        let channels = channels as usize;
        Error::check_limits(rate_hz, channels).map(|()| Self { rate_hz, channels })
    }
}

pub fn decoder(
    form: Form,
    number: Number,
    bytes: u64,
    endian: Endian,
) -> Result<Box<dyn Decoder>, Error> {
    match (number, bytes) {
        (Number::Unsigned, 1) | (Number::Signed, 1..=4 | 8) | (Number::Float, 4 | 8) => {
            Ok(Box::new(Pcm { form, number, bytes: bytes as usize, endian }))
        }
        _ => Err(Error::damaged(format!("it claims samples of {bytes} bytes"))),
    }
}

/// Deals the samples of a decoder out to the channels of `block`.
pub fn deinterleave<T: Copy>(
    samples: &[T],
    form: Form,
    block: &mut Block,
    to_float: impl Fn(T) -> f32,
) {
    block.reshape(form.rate_hz, form.channels, samples.len() / form.channels.max(1));
    dispatch!(Level::new(), _ => split_channels(samples, &mut block.channels, to_float));
}

struct Pcm {
    form: Form,
    number: Number,
    bytes: usize,
    endian: Endian,
}

impl Decoder for Pcm {
    fn decode(&mut self, packet: &[u8], block: &mut Block) -> Step {
        let Form { rate_hz, channels } = self.form;
        block.reshape(rate_hz, channels, packet.len() / (self.bytes * channels));
        dispatch!(Level::new(), _ => match self.endian {
            Endian::Big => self.decode_ordered::<true>(packet, &mut block.channels),
            Endian::Little => self.decode_ordered::<false>(packet, &mut block.channels),
        });
        Step::Audio
    }

    fn unit(&self) -> Option<(usize, usize)> {
        Some((self.bytes * self.form.channels, 1))
    }
}

impl Pcm {
    #[inline(always)]
    fn decode_ordered<const BIG: bool>(&self, bytes: &[u8], channels: &mut [Vec<f32>]) {
        let scaled = |word: i32| word as f32 / 2_147_483_648.0;
        let short = |bytes| f32::from(i16::from_le_bytes(bytes)) / 32_768.0;
        match (self.number, self.bytes) {
            (Number::Unsigned, _) => split::<_, BIG>(bytes, channels, |[a]| short([0, a ^ 0x80])),
            (Number::Signed, 1) => split::<_, BIG>(bytes, channels, |[a]| short([0, a])),
            (Number::Signed, 2) if !BIG && let [left, right] = channels => cd(bytes, left, right),
            (Number::Signed, 2) => split::<_, BIG>(bytes, channels, short),
            (Number::Signed, 3) => {
                split::<_, BIG>(bytes, channels, |[a, b, c]| {
                    scaled(i32::from_le_bytes([0, a, b, c]))
                });
            }
            (Number::Signed, 8) => {
                split::<_, BIG>(bytes, channels, |b| scaled((i64::from_le_bytes(b) >> 32) as i32))
            }
            (Number::Signed, _) => {
                split::<_, BIG>(bytes, channels, |b| scaled(i32::from_le_bytes(b)))
            }
            (Number::Float, 4) => split::<_, BIG>(bytes, channels, f32::from_le_bytes),
            (Number::Float, _) => {
                split::<_, BIG>(bytes, channels, |b| f64::from_le_bytes(b) as f32)
            }
        }
    }
}

/// The commonest form, as on a CD. With both sides in one word, it needs no shuffles.
#[inline(always)]
fn cd(bytes: &[u8], left: &mut [f32], right: &mut [f32]) {
    for ((left, right), &frame) in left.iter_mut().zip(right).zip(bytes.as_chunks().0) {
        let word = i32::from_le_bytes(frame);
        [*left, *right] = [word << 16, word & !0xffff].map(|side| side as f32 / 2_147_483_648.0);
    }
}

#[inline(always)]
fn split<const BYTES: usize, const BIG: bool>(
    bytes: &[u8],
    channels: &mut [Vec<f32>],
    from_little_endian: impl Fn([u8; BYTES]) -> f32,
) {
    split_channels(bytes.as_chunks().0, channels, |mut sample: [u8; BYTES]| {
        if BIG {
            sample.reverse();
        }
        from_little_endian(sample)
    });
}

#[inline(always)]
fn split_channels<T: Copy>(samples: &[T], channels: &mut [Vec<f32>], convert: impl Fn(T) -> f32) {
    // Mono and stereo have loops of their own, which the compiler vectorises.
    match channels {
        [mono] => mono.iter_mut().zip(samples).for_each(|(out, &sample)| *out = convert(sample)),
        [left, right] => {
            for ((left, right), &[l, r]) in left.iter_mut().zip(right).zip(samples.as_chunks().0) {
                (*left, *right) = (convert(l), convert(r));
            }
        }
        _ => {
            let count = channels.len();
            for (index, channel) in channels.iter_mut().enumerate() {
                let frames = channel.iter_mut().zip(samples.chunks_exact(count));
                frames.for_each(|(out, frame)| *out = convert(frame[index]));
            }
        }
    }
}
