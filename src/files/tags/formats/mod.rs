//! Where each container keeps its tags, and what else moves when they grow.

pub mod flac;
pub mod iff;
pub mod mp4;
pub mod mpeg;
pub mod ogg;
