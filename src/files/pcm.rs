//! Uncompressed samples, from a file's bytes straight to a vector for each channel.

use fearless_simd::{Level, dispatch};

use super::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy)]
pub struct Pcm {
    number: Number,
    pub bytes: usize,
    big_endian: bool,
}

impl Pcm {
    pub fn new(number: Number, bytes: usize, big_endian: bool) -> Result<Self, Error> {
        match (number, bytes) {
            (Number::Unsigned, 1) | (Number::Signed, 1..=4) | (Number::Float, 4 | 8) => {
                Ok(Self { number, bytes, big_endian })
            }
            _ => Err(Error::damaged(format!("it claims a sample size of {} bits", 8 * bytes))),
        }
    }

    /// Replaces each of `channels` with its samples in `bytes`.
    pub fn decode(self, bytes: &[u8], channels: &mut [Vec<f32>]) {
        let frames = bytes.len() / (self.bytes * channels.len());
        channels.iter_mut().for_each(|channel| channel.resize(frames, 0.0));
        dispatch!(Level::new(), _ => match self.big_endian {
            true => self.decode_ordered::<true>(bytes, channels),
            false => self.decode_ordered::<false>(bytes, channels),
        });
    }

    #[inline(always)]
    fn decode_ordered<const BIG: bool>(self, bytes: &[u8], channels: &mut [Vec<f32>]) {
        let scaled = |word: i32| word as f32 / 2_147_483_648.0;
        let short = |bytes| f32::from(i16::from_le_bytes(bytes)) / 32_768.0;
        match (self.number, self.bytes) {
            (Number::Unsigned, _) => split::<_, BIG>(bytes, channels, |[a]| short([0, a ^ 0x80])),
            (Number::Signed, 1) => split::<_, BIG>(bytes, channels, |[a]| short([0, a])),
            (Number::Signed, 2) => split::<_, BIG>(bytes, channels, short),
            (Number::Signed, 3) => {
                split::<_, BIG>(bytes, channels, |[a, b, c]| {
                    scaled(i32::from_le_bytes([0, a, b, c]))
                });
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

#[inline(always)]
fn split<const BYTES: usize, const BIG: bool>(
    bytes: &[u8],
    channels: &mut [Vec<f32>],
    from_little_endian: impl Fn([u8; BYTES]) -> f32,
) {
    let (samples, _) = bytes.as_chunks::<BYTES>();
    let convert = |mut sample: [u8; BYTES]| {
        if BIG {
            sample.reverse();
        }
        from_little_endian(sample)
    };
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
