//! One file for each part of the picture.

pub mod answer;
mod candidates;
mod choosing;
mod chord_lane;
pub mod chords;
pub mod footer;
pub mod header;
pub mod history;
pub mod keyboard;
mod label;
pub mod library;
pub mod matching;
pub mod notice;
mod origin;
pub mod player;
mod progression;
pub mod settings;
pub mod strip;
pub mod tempo;
pub mod timeline;
mod trials;
pub mod volume;
mod waveform;
pub mod wheel;
