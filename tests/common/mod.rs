//! What the tests of the built bundle share.

#![allow(dead_code, reason = "each test program uses a part")]

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use xtask::audio::Audio;
use xtask::host::{Bundle, Instance, Plugin, Processor};
use xtask::{synth, workspace};

pub const RATE_HZ: f64 = 48_000.0;
pub static BUNDLE: LazyLock<Bundle> = LazyLock::new(|| Bundle::release().unwrap());

pub fn music(key: &str) -> Audio {
    synth::music(key.parse().unwrap(), RATE_HZ, 1)
}

pub fn in_last_channel(mono: Audio, channels: usize) -> Audio {
    let mut audio = mono.with_channels(channels).amplified(0.0);
    audio.channels[channels - 1].clone_from(&mono.channels[0]);
    audio
}

/// In stereo.
pub fn running() -> (Instance, Processor) {
    let mut instance = BUNDLE.instance().unwrap();
    let processor = instance.activate(RATE_HZ, 2).unwrap();
    (instance, processor)
}

/// It is over before a running analysis would give its first answer.
pub fn one_shot() -> Audio {
    synth::bass_808("F".parse().unwrap(), RATE_HZ).looped(0.6)
}

/// For what another thread does in its own time. The limit only turns a hang into a failure.
#[track_caller]
pub fn wait_until(mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed() < Duration::from_secs(30), "it never happened");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// Until every instance has had no block for long enough, which a further one shows by its answer.
pub fn wait_for_a_pause() {
    let (mut witness, mut processor) = running();
    processor.play(&one_shot()).unwrap();
    wait_until(|| answer(&mut witness) == "note");
}

/// Keeps the plugins that are made from now on in a new cache and user's data. Only for tests that take turns.
pub fn own_folders() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    // SAFETY: no other test is running.
    unsafe { workspace::use_user_folders(folder.path()) };
    folder
}

/// The saved key, or else the saved status.
pub fn answer(instance: &mut impl Plugin) -> String {
    let analysis = instance.field("analysis").unwrap();
    analysis["key"].as_str().or(analysis["status"].as_str()).unwrap().to_owned()
}

/// The names of the process's threads.
#[cfg(target_os = "linux")]
pub fn threads() -> Vec<String> {
    let names = std::fs::read_dir("/proc/self/task")
        .unwrap()
        .flatten()
        .flat_map(|task| std::fs::read_to_string(task.path().join("comm")));
    names.collect()
}

#[cfg(target_os = "linux")]
pub fn open_files() -> usize {
    std::fs::read_dir("/proc/self/fd").unwrap().count()
}

/// The key, its confidence, the tempo and its confidence, as a screen reader would ask for them.
pub fn readouts(plugin: &mut impl Plugin) -> [String; 4] {
    [1, 2, 3, 4].map(|id| plugin.value(id).and_then(|value| plugin.text(id, value)).unwrap())
}
