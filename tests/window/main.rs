//! The release bundles' editor in a real window. These need a screen with OpenGL and a turn each:
//!
//! `xvfb-run -a -s "-screen 0 2000x1300x24 -noreset" cargo test --test window -- --ignored --test-threads=1`

#![cfg(not(target_os = "macos"))]

mod choice;
#[path = "../common/mod.rs"]
mod common;
mod edits;
mod files;
mod keys;
mod library;
mod life;
#[cfg(windows)]
mod on_windows;
#[cfg(unix)]
mod on_x11;
mod project;
mod size;
mod sound;

use xtask::host::places::*;
use xtask::host::{EditorWindow, Plugin, Processor, Vst3};

use self::common::*;

fn open(plugin: &mut impl Plugin) -> EditorWindow {
    let window = EditorWindow::open(plugin, 1.0).unwrap();
    window.wait_until_ready(plugin).unwrap();
    window
}

fn running_vst3() -> (Vst3, Processor) {
    let mut plugin = Vst3::new().unwrap();
    let processor = plugin.activate(RATE_HZ, 1).unwrap();
    (plugin, processor)
}
