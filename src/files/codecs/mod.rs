//! A [`Decoder`](super::source::Decoder) for each codec. All but PCM are thin covers for crates.

pub mod aac;
pub mod codes;
pub mod flac;
pub mod mp3;
pub mod opus;
pub mod pcm;
pub mod symphonia;
pub mod vorbis;
