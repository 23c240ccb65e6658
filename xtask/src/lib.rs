//! What the tasks and the tests share: the bundler, the demo, the hosts, and synthetic music.

pub mod audio;
pub mod bundle;
pub mod demo;
pub mod host;
pub mod synth;
pub mod workspace;
