//! One plugin, as every thread but the audio's sees it.

use std::sync::Arc;
use std::time::Instant;

use nice_plug::params::internals::ParamPtr;
use nice_plug::prelude::*;
use nice_plug_egui::RepaintNotifier;
use parking_lot::Mutex;

use super::params::KeyglassParams;
use super::pending_edits::{PendingEdits, SavedEdits};
use super::workarounds::{PluginAccess, drop_unusable};
use crate::app::readouts::LatestSummary;
use crate::app::{App, Fields, Signals, is_newer};

/// The field of the saved state that holds the pending edits.
const EDITS: &str = "wanted";

pub struct Instance {
    pub params: Arc<KeyglassParams>,
    pub pending_edits: PendingEdits,
    /// Never locked by the audio thread, or during a call to the host.
    pub app: Mutex<App>,
    pub signals: Arc<Signals>,
    pub repaint: RepaintNotifier,
}

// SAFETY: the parameters lie in an `Arc` that lives as long as this does.
unsafe impl Params for Instance {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        self.params.param_map()
    }

    fn serialize_fields(&self) -> Fields {
        let mut fields = self.app.lock().save(self.pending_edits.settings(), Instant::now());
        let edits = serde_json::to_string(&self.pending_edits.saved());
        fields.extend(edits.map(|json| (EDITS.to_owned(), json)));
        fields
    }

    fn deserialize_fields(&self, fields: &Fields) {
        if fields.contains_key(EDITS) {
            self.pending_edits.clear();
        }
        self.app.lock().load(fields, self.pending_edits.settings(), Instant::now());
    }
}

/// Empties state from a newer version, applies the pending edits of any other, and removes bad values.
pub fn prepare_for_loading(state: &mut PluginState) {
    if is_newer(&state.fields) {
        state.params.clear();
        state.fields.clear();
        return;
    }
    // Even a state without the field must load it, as that ends the present ones.
    let edits = state.fields.insert(EDITS.to_owned(), "{}".to_owned()).unwrap_or_default();
    state.params.extend(serde_json::from_str::<SavedEdits>(&edits).unwrap_or_default());
    drop_unusable(state, &KeyglassParams::new(Arc::default()));
}

impl PluginAccess for Instance {
    fn repaint(&self) {
        self.repaint.request_repaint();
    }

    fn readouts(&self) -> Arc<LatestSummary> {
        self.signals.readouts.clone()
    }

    fn set_host_scale(&self, scale: f64) {
        self.signals.set_host_scale(scale);
    }

    fn set_offline(&self, is_offline: bool) {
        self.signals.set_offline(is_offline);
    }
}
