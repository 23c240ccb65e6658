//! The Analyzer, through the public API.

mod allocation;
mod chords;
mod classic;
#[path = "../common/counting.rs"]
mod counting;
mod designed;
mod input;
mod learned;
mod listening;
mod one_shots;
mod scales;
mod sounds;
mod tempo;
mod unpitched;

use keyglass::analysis::{Method, Verdict};
use xtask::audio::Audio;
use xtask::synth;

const RATE_HZ: f64 = 44_100.0;
const METHODS: [Method; 2] = [Method::Learned, Method::Classic];

fn key(name: &str) -> Verdict {
    Verdict::Key(name.parse().unwrap())
}

fn music(name: &str, turns: usize) -> Audio {
    synth::music(name.parse().unwrap(), RATE_HZ, turns)
}

fn verdict(audio: &Audio) -> Verdict {
    audio.analyse(Method::Learned).unwrap().verdict
}
