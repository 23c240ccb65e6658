//! What a host does with a plugin of either format, on its main thread.

use std::ffi::c_void;
use std::sync::Arc;

use anyhow::{Context, Result};
use serde_json::{Value, json};

use super::processor::Processor;

/// A width and a height.
pub type Pixels = [u32; 2];

/// Resizes the host's window and repaints it, from inside the plugin's request.
pub type Resizer = Arc<dyn Fn(Pixels) + Send + Sync>;

#[derive(Debug, PartialEq)]
pub struct Parameter {
    pub id: u32,
    pub name: String,
    pub is_read_only: bool,
    pub can_be_automated: bool,
    pub is_hidden: bool,
}

/// When the host tells the editor its scale. DAWs differ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ScaleComes {
    BeforeAttaching,
    AfterAttaching,
}

/// A state that wavers between F major, D minor and G minor, 30 cents sharp, whatever the weights.
pub fn unsure_state() -> Vec<u8> {
    let mut scores = [0.01; 24];
    (scores[5], scores[14], scores[19]) = (0.24, 0.23, 0.2);
    let chords = ["G:min", "Eb:maj", "Bb:maj", "F:maj"].repeat(2).into_iter().zip((0..).step_by(2));
    let chords = Vec::from_iter(chords.map(|(chord, at)| json!({"start_s": at, "chord": chord})));
    let analysis = json!({
        "version": 1, "status": "key", "key": "F major", "scores": scores, "tuning_cents": 30,
        "bpm": 120, "bpm_confidence": 0.9, "heard_s": 16, "chords": chords, "chords_end_s": 16,
        "chroma": [0.3, 0, 0.45, 0.15, 0, 0.45, 0, 0.4, 0, 0.25, 0.4, 0],
        "timeline": [{"end_s": 16, "status": "key", "key": "F major"}],
    });
    let fields = json!({"analysis": analysis.to_string()});
    json!({"version": "0.1.0", "params": {}, "fields": fields}).to_string().into_bytes()
}

pub trait Plugin {
    /// As most hosts of the format do it.
    const SCALE_COMES: ScaleComes;

    fn activate(&mut self, rate_hz: f64, channels: usize) -> Result<Processor>;

    fn deactivate(&mut self, processor: Processor);

    /// In VST3 it holds from the next activation on.
    fn render_offline(&mut self) -> Result<()>;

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
    fn parameter(&mut self, index: u32) -> Option<Parameter>;

    /// As the format has it.
    fn value(&mut self, id: u32) -> Result<f64>;

    fn text(&mut self, id: u32, value: f64) -> Result<String>;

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
