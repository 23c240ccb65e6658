//! The release bundles in a real host, with a file for each hazard.

mod bars;
#[path = "../common/mod.rs"]
mod common;
mod controls;
mod instances;
mod passthrough;
mod pauses;
mod questions;
mod reactivate;
mod readouts;
mod state;
mod tempo;
mod threads;
mod vst3;
