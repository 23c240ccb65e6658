//! What a host does with a plugin of either format, on its main thread.

use std::ffi::c_void;
use std::sync::Arc;

use anyhow::{Context, Result};
use serde_json::Value;

use super::processor::Processor;

/// A width and a height.
pub type Pixels = [u32; 2];

/// Resizes the host's window and repaints it, from inside the plugin's request.
pub type Resizer = Arc<dyn Fn(Pixels) + Send + Sync>;

/// When the host tells the editor its scale. DAWs differ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ScaleComes {
    BeforeAttaching,
    AfterAttaching,
}

pub trait Plugin {
    /// As most hosts of the format do it.
    const SCALE_COMES: ScaleComes;

    fn activate(&mut self, rate_hz: f64, channels: usize) -> Result<Processor>;

    fn deactivate(&mut self, processor: Processor);

    /// The whole of the saved state.
    fn state(&mut self) -> Result<Value>;

    /// `json` is as [`state`](Self::state) gives it.
    fn load_state(&mut self, json: &[u8]) -> Result<()>;

    /// One persisted field of the saved state.
    fn field(&mut self, name: &str) -> Result<Value> {
        let state = self.state()?;
        let json =
            state["fields"][name].as_str().with_context(|| format!("the state lacks {name}"))?;
        Ok(serde_json::from_str(json)?)
    }

    /// None if the plugin has no parameter at this place in its list.
    fn parameter_id(&mut self, index: u32) -> Option<u32>;

    /// Runs what the plugin has queued for the main thread.
    fn idle(&mut self);

    fn create_editor(&mut self, resizer: Resizer) -> Result<()>;

    fn set_editor_scale(&mut self, scale: f64) -> Result<()>;

    fn editor_size(&mut self) -> Result<Pixels>;

    /// # Safety
    ///
    /// `parent` is a window of this system's, which must outlive the editor.
    unsafe fn attach_editor(&mut self, parent: *mut c_void) -> Result<()>;

    fn resize_editor(&mut self, size: Pixels) -> Result<()>;

    fn destroy_editor(&mut self);
}
