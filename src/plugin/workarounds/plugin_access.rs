//! What the workarounds of both formats know of the plugin inside nice-plug's wrapper.

use std::cell::Cell;
use std::sync::{Arc, Weak};

use nice_plug::prelude::Params;

use crate::app::readouts::LatestSummary;

/// Asks the host for this much silence after a sound, which is how the analysis learns of its end.
const TAIL_S: f64 = 0.5;

pub fn tail_samples(rate_hz: f64) -> u32 {
    (TAIL_S * rate_hz) as u32
}

/// What they need of a plugin, which nice-plug keeps to itself. Any thread may call it.
pub trait PluginAccess: Params {
    fn repaint(&self);

    fn readouts(&self) -> Arc<LatestSummary>;

    /// For windows that are yet to open.
    fn set_host_scale(&self, scale: f64);

    /// For a render that begins or ends with no new activation.
    fn set_offline(&self, is_offline: bool);
}

thread_local!(static NEWEST: Cell<Option<Weak<dyn PluginAccess>>> = const { Cell::new(None) });

/// A plugin calls this as it is made.
pub fn register_plugin(access: &Arc<impl PluginAccess>) {
    NEWEST.set(Some(Arc::downgrade(access) as _));
}

/// The plugin that a wrapper has just made on this thread.
pub fn newest() -> Option<Arc<dyn PluginAccess>> {
    NEWEST.take()?.upgrade()
}

/// baseview panics on a scale of zero, and no screen has one outside this range.
pub fn is_sane_scale(scale: f64) -> bool {
    (0.25..=8.0).contains(&scale)
}
