//! Small hosts for both formats, which do as DAWs do. A `Plugin` is for the main thread and its
//! `Processor` for the audio thread, and `window` shows the editor of either.

mod audio_thread;
mod block;
mod clap;
mod plugin;
mod processor;
mod transport;
mod vst3;
mod window;

use std::path::Path;

use anyhow::{Context, Result};
use clack_host::prelude::PluginEntry;

pub use self::audio_thread::{AudioThread, Monitor};
use self::block::MOST_CHANNELS;
pub use self::block::Setting;
pub use self::clap::{Instance, state_bytes};
pub use self::plugin::{Parameter, Plugin, ScaleComes, unsure_state};
pub use self::processor::Processor;
pub use self::transport::Transport;
pub use self::vst3::Vst3;
pub use self::window::EditorWindow;
#[cfg(not(target_os = "macos"))]
pub use self::window::{Key, Screen, places};
use crate::audio::Audio;
use crate::bundle;

pub struct Bundle(PluginEntry);

impl Bundle {
    pub fn load(path: &Path) -> Result<Self> {
        // SAFETY: loading runs the library's code, which is our own.
        let entry = unsafe { PluginEntry::load(path) };
        entry.map(Self).with_context(|| format!("cannot load {}", path.display()))
    }

    /// Builds the release bundle if need be, and loads it, with a cache and user's data of its own.
    pub fn release() -> Result<Self> {
        let path = bundle::release()?.join(bundle::CLAP);
        crate::workspace::keep_out_of_user_folders();
        Self::load(&path)
    }

    pub fn instance(&self) -> Result<Instance> {
        Instance::new(&self.0, true)
    }

    /// In a host that lacks CLAP's `gui` extension.
    pub fn instance_without_windows(&self) -> Result<Instance> {
        Instance::new(&self.0, false)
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
