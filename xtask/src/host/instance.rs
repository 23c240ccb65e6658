//! One plugin, as the main thread sees it.

use std::sync::atomic::Ordering::SeqCst;

use anyhow::{Context, Result};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::state::PluginState;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;
use serde_json::Value;

use super::callbacks::{Host, Requests};
use super::processor::{LARGEST_BLOCK, Processor, Setting};

/// nice-plug puts the length before the JSON.
const LENGTH_BYTES: usize = 8;

/// `json` as the plugin's state stream holds it.
pub fn state_bytes(json: &[u8]) -> Vec<u8> {
    [&(json.len() as u64).to_le_bytes(), json].concat()
}

pub struct Instance {
    pub(super) plugin: PluginInstance<Host>,
}

impl Instance {
    pub(super) fn new(entry: &PluginEntry) -> Result<Self> {
        let host = HostInfo::new("Keyglass xtask", "Keyglass", "", env!("CARGO_PKG_VERSION"))?;
        let id = c"audio.keyglass.keyglass";
        Ok(Self { plugin: PluginInstance::new(|_| Requests::default(), |_| (), entry, id, &host)? })
    }

    pub(super) fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> Result<E> {
        let extension = self.plugin.plugin_shared_handle().get_extension();
        extension.with_context(|| format!("the plugin lacks {}", std::any::type_name::<E>()))
    }

    pub fn activate(&mut self, rate_hz: f64, channels: usize) -> Result<Processor> {
        self.select_layout(channels)?;
        let configuration = PluginAudioConfiguration {
            sample_rate: rate_hz,
            min_frames_count: 1,
            max_frames_count: LARGEST_BLOCK as u32,
        };
        let stopped = self.plugin.activate(|_, _| (), configuration)?;
        Ok(Processor::new(stopped.start_processing().ok().context("it would not start")?, channels))
    }

    pub fn deactivate(&mut self, processor: Processor) {
        self.plugin.deactivate(processor.stop());
    }

    fn select_layout(&mut self, channels: usize) -> Result<()> {
        let layouts: PluginAudioPortsConfig = self.extension()?;
        let (handle, mut buffer) = (self.plugin.plugin_handle(), AudioPortsConfigBuffer::new());
        let id = (0..layouts.count(&handle)).find_map(|index| {
            let layout = layouts.get(&handle, index, &mut buffer)?;
            (layout.main_input?.channel_count as usize == channels).then_some(layout.id)
        });
        Ok(layouts
            .select(&handle, id.with_context(|| format!("no layout has {channels} channels"))?)?)
    }

    /// Runs what the plugin has queued for the main thread.
    pub fn idle(&mut self) {
        if self.plugin.access_shared_handler(|requests| requests.callback.swap(false, SeqCst)) {
            self.plugin.call_on_main_thread_callback();
        }
    }

    pub fn latency_samples(&mut self) -> Result<u32> {
        Ok(self.extension::<PluginLatency>()?.get(&self.plugin.plugin_handle()))
    }

    pub fn render_offline(&mut self) -> Result<()> {
        Ok(self
            .extension::<PluginRender>()?
            .set(&self.plugin.plugin_handle(), RenderMode::Offline)?)
    }

    /// Each parameter's name and id.
    pub fn parameters(&mut self) -> Result<Vec<(String, u32)>> {
        let parameters: PluginParams = self.extension()?;
        let (handle, mut buffer) = (self.plugin.plugin_handle(), ParamInfoBuffer::new());
        let describe = |index| {
            let info =
                parameters.get_info(&handle, index, &mut buffer).context("no such parameter")?;
            Ok((String::from_utf8_lossy(info.name).into_owned(), info.id.get()))
        };
        (0..parameters.count(&handle)).map(describe).collect()
    }

    /// Sets a parameter while the plugin is not active.
    pub fn set(&mut self, setting: Setting) -> Result<()> {
        let parameters: PluginParams = self.extension()?;
        let mut handle = self.plugin.inactive_plugin_handle().context("the plugin is active")?;
        parameters.flush(
            &mut handle,
            &InputEvents::from_buffer(&[setting.event()]),
            &mut OutputEvents::void(),
        );
        Ok(())
    }

    pub fn save(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.extension::<PluginState>()?.save(&self.plugin.plugin_handle(), &mut bytes)?;
        Ok(bytes)
    }

    pub fn load(&mut self, mut bytes: &[u8]) -> Result<()> {
        Ok(self.extension::<PluginState>()?.load(&self.plugin.plugin_handle(), &mut bytes)?)
    }

    /// The whole of the saved state.
    pub fn state(&mut self) -> Result<Value> {
        Ok(serde_json::from_slice(self.save()?.get(LENGTH_BYTES..).context("the state is empty")?)?)
    }

    /// One persisted field of the saved state.
    pub fn field(&mut self, name: &str) -> Result<Value> {
        let state = self.state()?;
        let json =
            state["fields"][name].as_str().with_context(|| format!("the state lacks {name}"))?;
        Ok(serde_json::from_str(json)?)
    }
}
