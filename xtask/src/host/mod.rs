//! A small CLAP host, with a type for the main thread and one for the audio thread. `vst3` is a
//! smaller one for that format, and `window` shows the editor of either.

mod callbacks;
mod instance;
mod plugin;
mod processor;
#[cfg(not(target_os = "macos"))]
mod vst3;
#[cfg(not(target_os = "macos"))]
mod window;

use std::path::Path;

use anyhow::{Context, Result};
use clack_host::prelude::PluginEntry;

pub use self::instance::{Instance, state_bytes};
pub use self::plugin::Plugin;
pub use self::processor::{Processor, Setting, Transport};
#[cfg(not(target_os = "macos"))]
pub use self::vst3::Vst3;
#[cfg(not(target_os = "macos"))]
pub use self::window::{EditorWindow, Key, Screen, places};
use crate::audio::Audio;
use crate::bundle;

const MOST_CHANNELS: usize = 8;

pub struct Bundle(PluginEntry);

impl Bundle {
    pub fn load(path: &Path) -> Result<Self> {
        // SAFETY: loading runs the library's code, which is our own.
        let entry = unsafe { PluginEntry::load(path) };
        entry.map(Self).with_context(|| format!("cannot load {}", path.display()))
    }

    /// Builds the release bundle if need be, and loads it.
    pub fn release() -> Result<Self> {
        Self::load(&bundle::release()?.join(bundle::CLAP))
    }

    pub fn instance(&self) -> Result<Instance> {
        Instance::new(&self.0)
    }

    /// The `analysis` that a new instance saves once it has rendered `audio`, with no silence after.
    pub fn analyse(&self, audio: &Audio, settings: &[Setting]) -> Result<serde_json::Value> {
        let (mut instance, processor) = self.render(audio, settings)?;
        instance.deactivate(processor);
        instance.field("analysis")
    }

    /// A new instance that has just been given all of `audio`, offline.
    pub fn render(&self, audio: &Audio, settings: &[Setting]) -> Result<(Instance, Processor)> {
        let audio = audio.with_channels(audio.channels.len().min(MOST_CHANNELS));
        let mut instance = self.instance()?;
        instance.render_offline()?;
        let mut processor = instance.activate(audio.rate_hz, audio.channels.len())?;
        settings.iter().for_each(|&setting| processor.set(setting));
        processor.play(&audio)?;
        Ok((instance, processor))
    }
}
