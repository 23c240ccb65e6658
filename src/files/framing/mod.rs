//! How each family of files is cut into parts. Both `formats` and `tags` find their way by these.

pub mod boxes;
pub mod chunks;
pub mod ebml;
pub mod flac_blocks;
pub mod frames;
pub mod id3;
pub mod iff;
pub mod pages;
pub mod trailers;
