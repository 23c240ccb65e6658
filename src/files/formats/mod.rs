//! A [`Container`](super::source::Container) for each format. None of them knows another.

pub mod aiff;
pub mod au;
pub mod caf;
pub mod flac;
pub mod matroska;
pub mod midi;
pub mod mp4;
pub mod mpeg;
pub mod ogg;
pub mod wav;
pub mod wavpack;
