//! One CLAP plugin, as the main thread sees it.

mod callbacks;
mod engine;

use std::ffi::c_void;
use std::sync::atomic::Ordering::SeqCst;

use anyhow::{Context, Result};
use clack_extensions::audio_ports::{AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::state::PluginState;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;
use serde_json::Value;

use self::callbacks::{Host, Requests};
use self::engine::ClapEngine;
use super::block::{LARGEST_BLOCK, Setting};
use super::plugin::{Parameter, Pixels, Plugin, Resizer, ScaleComes};
use super::processor::Processor;

/// nice-plug puts the length before the JSON.
const LENGTH_BYTES: usize = 8;

/// `json` as the plugin's state stream holds it.
pub fn state_bytes(json: &[u8]) -> Vec<u8> {
    [&(json.len() as u64).to_le_bytes(), json].concat()
}

pub struct Instance {
    plugin: PluginInstance<Host>,
}

impl Instance {
    pub(super) fn new(entry: &PluginEntry, has_windows: bool) -> Result<Self> {
        let host = HostInfo::new("Keyglass xtask", "Keyglass", "", env!("CARGO_PKG_VERSION"))?;
        let id = c"audio.keyglass.keyglass";
        let requests = Requests { has_windows, ..Requests::default() };
        Ok(Self { plugin: PluginInstance::new(|_| requests, |_| (), entry, id, &host)? })
    }

    fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> Result<E> {
        let extension = self.plugin.plugin_shared_handle().get_extension();
        extension.with_context(|| format!("the plugin lacks {}", std::any::type_name::<E>()))
    }

    fn set_resizer(&self, resizer: Option<Resizer>) {
        self.plugin.access_shared_handler(|requests| *requests.resizer.lock().unwrap() = resizer);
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

    /// Of the layout that is selected, which is the default until the first activation.
    pub fn default_channels(&mut self) -> Result<u32> {
        let (ports, mut buffer) =
            (self.extension::<PluginAudioPorts>()?, AudioPortInfoBuffer::new());
        let port = ports.get(&self.plugin.plugin_handle(), 0, true, &mut buffer);
        Ok(port.context("the plugin has no input")?.channel_count)
    }

    pub fn latency_samples(&mut self) -> Result<u32> {
        Ok(self.extension::<PluginLatency>()?.get(&self.plugin.plugin_handle()))
    }

    /// Sets a parameter while the plugin is not active.
    pub fn set(&mut self, setting: Setting) -> Result<()> {
        let parameters: PluginParams = self.extension()?;
        let mut handle = self.plugin.inactive_plugin_handle().context("the plugin is active")?;
        parameters.flush(
            &mut handle,
            &InputEvents::from_buffer(&[engine::event(setting)]),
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
}

impl Plugin for Instance {
    const SCALE_COMES: ScaleComes = ScaleComes::BeforeAttaching;

    fn activate(&mut self, rate_hz: f64, channels: usize) -> Result<Processor> {
        self.select_layout(channels)?;
        let configuration = PluginAudioConfiguration {
            sample_rate: rate_hz,
            min_frames_count: 1,
            max_frames_count: LARGEST_BLOCK as u32,
        };
        let stopped = self.plugin.activate(|_, _| (), configuration)?;
        let started = stopped.start_processing().ok().context("it would not start")?;
        Ok(Processor::new(ClapEngine::new(started, channels), rate_hz, channels))
    }

    fn deactivate(&mut self, processor: Processor) {
        self.plugin.deactivate(processor.into_engine::<ClapEngine>().plugin.stop_processing());
    }

    fn render_offline(&mut self) -> Result<()> {
        let render = self.extension::<PluginRender>()?;
        Ok(render.set(&self.plugin.plugin_handle(), RenderMode::Offline)?)
    }

    fn state(&mut self) -> Result<Value> {
        Ok(serde_json::from_slice(self.save()?.get(LENGTH_BYTES..).context("the state is empty")?)?)
    }

    fn load_state(&mut self, json: &[u8]) -> Result<()> {
        self.load(&state_bytes(json))
    }

    fn parameter(&mut self, index: u32) -> Option<Parameter> {
        let (parameters, mut buffer) =
            (self.extension::<PluginParams>().ok()?, ParamInfoBuffer::new());
        let info = parameters.get_info(&self.plugin.plugin_handle(), index, &mut buffer)?;
        Some(Parameter {
            id: info.id.get(),
            name: String::from_utf8_lossy(info.name).into_owned(),
            is_read_only: info.flags.contains(ParamInfoFlags::IS_READONLY),
            can_be_automated: info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE),
            is_hidden: info.flags.contains(ParamInfoFlags::IS_HIDDEN),
        })
    }

    fn value(&mut self, id: u32) -> Result<f64> {
        let parameters = self.extension::<PluginParams>()?;
        parameters.get_value(&self.plugin.plugin_handle(), ClapId::new(id)).context("no value")
    }

    fn text(&mut self, id: u32, value: f64) -> Result<String> {
        let (parameters, mut buffer) = (self.extension::<PluginParams>()?, [0; 128]);
        let handle = self.plugin.plugin_handle();
        let text = parameters.value_to_text(&handle, ClapId::new(id), value, &mut buffer)?;
        Ok(String::from_utf8_lossy(text).into_owned())
    }

    fn idle(&mut self) {
        if self.plugin.access_shared_handler(|requests| requests.callback.swap(false, SeqCst)) {
            self.plugin.call_on_main_thread_callback();
        }
    }

    fn create_editor(&mut self, resizer: Resizer) -> Result<()> {
        self.set_resizer(Some(resizer));
        let (gui, plugin) = (self.extension::<PluginGui>()?, self.plugin.plugin_handle());
        let api_type = GuiApiType::default_for_current_platform().context("no window system")?;
        Ok(gui.create(&plugin, GuiConfiguration { api_type, is_floating: false })?)
    }

    fn set_editor_scale(&mut self, scale: f64) -> Result<()> {
        Ok(self.extension::<PluginGui>()?.set_scale(&self.plugin.plugin_handle(), scale)?)
    }

    fn editor_size(&mut self) -> Result<Pixels> {
        let size = self.extension::<PluginGui>()?.get_size(&self.plugin.plugin_handle());
        size.map(|size| [size.width, size.height]).context("the editor has no size")
    }

    unsafe fn attach_editor(&mut self, parent: *mut c_void) -> Result<()> {
        let (gui, plugin) = (self.extension::<PluginGui>()?, self.plugin.plugin_handle());
        let api_type = GuiApiType::default_for_current_platform().context("no window system")?;
        // SAFETY: the caller keeps the window alive.
        unsafe { gui.set_parent(&plugin, Window::from_generic_ptr(api_type, parent)) }?;
        // A DAW lays out its own window here, and the editor may ask for a frame meanwhile.
        std::thread::sleep(std::time::Duration::from_millis(80));
        Ok(gui.show(&plugin)?)
    }

    fn resize_editor(&mut self, [width, height]: Pixels) -> Result<()> {
        let gui = self.extension::<PluginGui>()?;
        Ok(gui.set_size(&self.plugin.plugin_handle(), GuiSize { width, height })?)
    }

    fn destroy_editor(&mut self) {
        if let Ok(gui) = self.extension::<PluginGui>() {
            gui.destroy(&self.plugin.plugin_handle());
        }
        self.set_resizer(None);
    }
}
