//! The release CLAP bundle in a real host, with a file for each hazard.

#[path = "../common/mod.rs"]
mod common;
mod controls;
mod instances;
mod passthrough;
mod reactivate;
mod state;
