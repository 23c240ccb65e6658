//! What the tasks and the tests share: the bundler, a CLAP host, and synthetic music.

pub mod audio;
pub mod bundle;
pub mod host;
pub mod synth;
pub mod workspace;
