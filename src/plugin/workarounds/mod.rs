//! The bundles' entry points, and every way round a fault of nice-plug 0.4.2.
//!
//! nice-plug's own macros give no way to reach a new instance, so these stand in for them. The
//! host gets an instance of ours, which passes on all that works as it is. Each file begins with
//! the faults that it works round, and can go when they do.

pub mod clap;
mod plugin_access;
mod state;
pub mod vst3;
pub mod window;

pub use self::plugin_access::{PluginAccess, register_plugin, tail_samples};
pub use self::state::drop_unusable;

/// Defines what hosts of both formats look for in the library.
macro_rules! export {
    ($plugin:ty) => {
        #[unsafe(export_name = "clap_entry")]
        static CLAP_ENTRY: nice_plug::wrapper::clap::clap_plugin_entry =
            $crate::plugin::workarounds::clap::entry::<$plugin>();

        #[unsafe(export_name = "GetPluginFactory")]
        extern "system" fn vst3_factory() -> *mut std::ffi::c_void {
            $crate::plugin::workarounds::vst3::factory::<$plugin>()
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
