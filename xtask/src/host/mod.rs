//! A small CLAP host, with a type for the main thread and one for the audio thread.

mod callbacks;
mod instance;
mod processor;
#[cfg(target_os = "linux")]
mod window;

use std::path::Path;

use anyhow::{Context, Result};
use clack_host::prelude::PluginEntry;

pub use self::instance::{Instance, state_bytes};
pub use self::processor::{Processor, Setting};
#[cfg(target_os = "linux")]
pub use self::window::EditorWindow;
use crate::audio::Audio;
use crate::bundle;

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

    /// The `analysis` that a new instance saves once `audio` has played and ended.
    pub fn analyse(&self, audio: &Audio, settings: &[Setting]) -> Result<serde_json::Value> {
        let audio = audio.with_channels(audio.channels.len().min(2)).then_silence(0.5);
        let mut instance = self.instance()?;
        let mut processor = instance.activate(audio.rate_hz, audio.channels.len())?;
        settings.iter().for_each(|&setting| processor.set(setting));
        processor.play(&audio)?;
        instance.deactivate(processor);
        instance.field("analysis")
    }
}
