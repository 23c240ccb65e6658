//! All that a project saves: the parameters, and the persisted fields.

use std::sync::{Arc, Mutex};

use nice_plug::prelude::*;

use super::audio::signals::Signals;
use super::controls::Controls;
use super::mends::{Inside, drop_unusable};
use super::readouts::Board;
use super::state::current_answer::CurrentAnswer;
use super::state::pending_edits::{PendingEdits, SavedEdits};
use super::state::project_key::{IN_THIS_HOST, ProjectKey};
use super::state::saved_analysis;
use super::state::session::SharedSession;
use crate::audition::Remote;

#[derive(Params)]
pub struct KeyglassParams {
    pub signals: Arc<Signals>,
    /// The audio thread never locks it.
    pub remote: Mutex<Remote>,
    #[nested]
    pub controls: Arc<Controls>,
    #[persist = "analysis"]
    pub answer: CurrentAnswer,
    #[persist = "editor"]
    pub session: SharedSession,
    #[persist = "wanted"]
    pub pending_edits: PendingEdits,
}

impl KeyglassParams {
    pub fn new(remote: Remote) -> Self {
        let signals = Arc::new(Signals::default());
        let controls = Arc::new(Controls::new(signals.clone()));
        Self {
            answer: CurrentAnswer::new(signals.clone(), controls.clone()),
            session: SharedSession::new(
                ProjectKey::join(&IN_THIS_HOST, signals.repaint.clone()),
                signals.readouts.clone(),
            ),
            pending_edits: PendingEdits::new(controls.clone(), signals.clone()),
            controls,
            signals,
            remote: Mutex::new(remote),
        }
    }

    pub fn may_sound(&self) -> bool {
        !self.controls.bypass.value() && !self.signals.is_offline()
    }
}

impl Inside for KeyglassParams {
    fn repaint(&self) {
        self.signals.repaint.request_repaint();
    }

    fn readouts(&self) -> Arc<Board> {
        self.signals.readouts.clone()
    }

    fn set_host_scale(&self, scale: f64) {
        self.signals.set_host_scale(scale);
    }

    fn set_offline(&self, is_offline: bool) {
        self.signals.set_offline(is_offline);
    }
}

/// Empties state from a newer version, applies the pending edits of any other, and removes bad values.
pub fn prepare_for_loading(state: &mut PluginState) {
    if state.fields.get("analysis").is_some_and(|json| saved_analysis::is_newer(json)) {
        state.params.clear();
        state.fields.clear();
        return;
    }
    // Even a state without the field must load it, as that ends the present ones.
    let edits = state.fields.insert("wanted".to_owned(), "{}".to_owned()).unwrap_or_default();
    state.params.extend(serde_json::from_str::<SavedEdits>(&edits).unwrap_or_default());
    drop_unusable(state, &Controls::new(Arc::default()));
}
