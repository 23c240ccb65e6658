//! The audio thread's side. The `ear` does the work, and others see its `snapshot`s and `signals`.

mod bar_keeper;
pub mod ear;
pub mod meter;
pub mod overrides;
mod pauses;
mod playhead;
pub mod signals;
pub mod snapshot;
pub mod song_place;
