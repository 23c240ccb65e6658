//! The bundles' entry points, and every way round a fault of nice-plug 0.4.2's wrappers.
//!
//! nice-plug's own macros give no way to reach a new instance, so these stand in for them. The
//! host gets an instance of ours, which passes on all that needs no mending. Each file begins with
//! the faults that it mends, and can go when they do.

pub mod clap;
pub mod vst3;

use std::cell::Cell;
use std::sync::{Arc, Weak};

use nice_plug::prelude::Params;

/// Asks the host for this much silence after a sound, which is how the analysis learns of its end.
const TAIL_S: f64 = 0.5;

pub fn tail_samples(rate_hz: f64) -> u32 {
    (TAIL_S * rate_hz) as u32
}

/// What the mends need of a plugin, which nice-plug keeps to itself. Any thread may call it.
pub trait Inside: Params {
    fn repaint(&self);

    /// For windows that are yet to open.
    fn set_host_scale(&self, scale: f64);
}

thread_local!(static NEWEST: Cell<Option<Weak<dyn Inside>>> = const { Cell::new(None) });

/// A plugin calls this as it is made.
pub fn introduce(inside: &Arc<impl Inside>) {
    NEWEST.set(Some(Arc::downgrade(inside) as _));
}

/// The plugin that a wrapper has just made on this thread.
fn newest() -> Option<Arc<dyn Inside>> {
    NEWEST.take()?.upgrade()
}

/// baseview panics on a scale of zero, and no screen has one outside this range.
fn is_sane_scale(scale: f64) -> bool {
    (0.25..=8.0).contains(&scale)
}

/// Defines what hosts of both formats look for in the library.
macro_rules! export {
    ($plugin:ty) => {
        #[unsafe(export_name = "clap_entry")]
        static CLAP_ENTRY: nice_plug::wrapper::clap::clap_plugin_entry =
            $crate::plugin::mends::clap::entry::<$plugin>();

        #[unsafe(export_name = "GetPluginFactory")]
        extern "system" fn vst3_factory() -> *mut std::ffi::c_void {
            $crate::plugin::mends::vst3::factory::<$plugin>()
        }

        #[cfg_attr(windows, unsafe(export_name = "InitDll"))]
        #[cfg_attr(target_os = "macos", unsafe(export_name = "bundleEntry"))]
        #[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleEntry"))]
        extern "C" fn vst3_loaded() -> bool {
            nice_plug::wrapper::setup_logger::<$plugin>();
            true
        }

        #[cfg_attr(windows, unsafe(export_name = "ExitDll"))]
        #[cfg_attr(target_os = "macos", unsafe(export_name = "bundleExit"))]
        #[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleExit"))]
        extern "C" fn vst3_unloading() -> bool {
            true
        }
    };
}
pub(super) use export;
