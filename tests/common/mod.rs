//! What the tests of the built bundle share.

use std::sync::LazyLock;

use xtask::audio::Audio;
use xtask::host::{Bundle, Instance, Processor};
use xtask::synth;

pub const RATE_HZ: f64 = 48_000.0;
pub static BUNDLE: LazyLock<Bundle> = LazyLock::new(|| Bundle::release().unwrap());

pub fn music(key: &str) -> Audio {
    synth::music(key.parse().unwrap(), RATE_HZ, 1)
}

/// In stereo.
pub fn running() -> (Instance, Processor) {
    let mut instance = BUNDLE.instance().unwrap();
    let processor = instance.activate(RATE_HZ, 2).unwrap();
    (instance, processor)
}

/// The saved key, or else the saved status.
pub fn answer(instance: &mut Instance) -> String {
    let analysis = instance.field("analysis").unwrap();
    analysis["key"].as_str().or(analysis["status"].as_str()).unwrap().to_owned()
}
