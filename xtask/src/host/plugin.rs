//! What a host does with a plugin of either format.

use std::ffi::c_void;

use anyhow::{Context, Result};
use serde_json::Value;

/// A width and a height.
pub type Pixels = [u32; 2];

pub trait Plugin {
    /// The whole of the saved state.
    fn state(&mut self) -> Result<Value>;

    /// One persisted field of the saved state.
    fn field(&mut self, name: &str) -> Result<Value> {
        let state = self.state()?;
        let json =
            state["fields"][name].as_str().with_context(|| format!("the state lacks {name}"))?;
        Ok(serde_json::from_str(json)?)
    }

    /// Runs what the plugin has queued for the main thread. Returns a size that it has asked for.
    fn idle(&mut self) -> Option<Pixels>;

    /// Returns the size that the editor says it has.
    fn create_editor(&mut self, scale: f64) -> Result<Pixels>;

    /// # Safety
    ///
    /// `parent` is a window of this system's, which must outlive the editor.
    unsafe fn show_editor(&mut self, parent: *mut c_void, scale: f64) -> Result<()>;

    fn resize_editor(&mut self, size: Pixels) -> Result<()>;

    fn destroy_editor(&mut self);
}
