//! The CLAP bundle's entry and factory.

mod instance;
mod readouts;

use std::ffi::{CStr, c_char, c_void};
use std::ptr::null;
use std::sync::OnceLock;

use nice_plug::prelude::ClapPlugin;
use nice_plug::wrapper::clap::*;

/// A library has one plugin.
static DESCRIPTOR: OnceLock<PluginDescriptor> = OnceLock::new();

fn descriptor<P: ClapPlugin>() -> &'static PluginDescriptor {
    DESCRIPTOR.get_or_init(PluginDescriptor::for_plugin::<P>)
}

pub const fn entry<P: ClapPlugin>() -> clap_plugin_entry {
    clap_plugin_entry {
        clap_version: CLAP_VERSION,
        init: Some(loaded::<P>),
        deinit: Some(unloading),
        get_factory: Some(factory::<P>),
    }
}

extern "C" fn loaded<P: ClapPlugin>(_: *const c_char) -> bool {
    nice_plug::wrapper::setup_logger::<P>();
    true
}

extern "C" fn unloading() {}

// SAFETY, throughout: each pointer from the host is null, or as the specification describes it.

unsafe fn is(text: *const c_char, wanted: &CStr) -> bool {
    !text.is_null() && unsafe { CStr::from_ptr(text) } == wanted
}

unsafe extern "C" fn factory<P: ClapPlugin>(id: *const c_char) -> *const c_void {
    let factory: &'static _ = &const {
        clap_plugin_factory {
            get_plugin_count: Some(count),
            get_plugin_descriptor: Some(describe::<P>),
            create_plugin: Some(create::<P>),
        }
    };
    if unsafe { is(id, CLAP_PLUGIN_FACTORY_ID) } {
        std::ptr::from_ref(factory).cast()
    } else {
        null()
    }
}

extern "C" fn count(_: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn describe<P: ClapPlugin>(
    _: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    if index == 0 { descriptor::<P>().clap_plugin_descriptor() } else { null() }
}

unsafe extern "C" fn create<P: ClapPlugin>(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    if host.is_null() || !unsafe { is(id, descriptor::<P>().clap_id()) } {
        return null();
    }
    unsafe { instance::create::<P>(host) }.unwrap_or(null())
}
