//! What the tasks and the tests share: the bundler, the demo, the hosts, synthetic music and its measures.

pub mod audio;
pub mod bundle;
pub mod demo;
pub mod host;
pub mod measures;
pub mod synth;
pub mod workspace;
