//! One CLAP instance. It works round these faults:
//!
//! - The tail is zero until the first block after each start.
//! - An offline render that begins while it is active goes unnoticed until the host restarts it.
//! - Asking about the parameter after the last one aborts.
//! - Opening the editor aborts a host that has no `gui` extension of its own.
//! - A scale that comes before the editor is forgotten, and one of zero panics.
//! - There are no parameters that the plugin alone writes. `readouts` has ours.
//!
//! Automation needs no workaround: under CLAP its news waits for the host's main thread.

use std::ffi::{CStr, c_char, c_void};
use std::ptr::{NonNull, from_ref, null};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_plugin_gui};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_param_info, clap_plugin_params};
use clap_sys::ext::render::{CLAP_EXT_RENDER, CLAP_RENDER_OFFLINE, clap_plugin_render};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process};
use nice_plug::prelude::ClapPlugin;
use nice_plug::wrapper::clap::{Wrapper, clap_host, clap_plugin};

use super::readouts;
use crate::app::readouts::{Readout, ReadoutSender};
use crate::plugin::workarounds::plugin_access::{
    PluginAccess, is_sane_scale, newest, tail_samples,
};

/// nice-plug's functions find their wrapper by `plugin_data`, so they serve a copy of its tables.
#[repr(C)]
struct Instance {
    /// First, so that the host's pointer to it is one to all of this.
    plugin: Table<clap_plugin>,
    params: Table<clap_plugin_params>,
    render: Table<clap_plugin_render>,
    /// None where no window can be drawn.
    gui: Option<Table<clap_plugin_gui>>,
    host: *const clap_host,
    access: Arc<dyn PluginAccess>,
    sender: ReadoutSender,
    /// Relaxed: it is a number of its own.
    tail_samples: AtomicU32,
}

#[repr(C)]
struct Table<T> {
    patched: T,
    original: T,
}

impl<T: Copy> Table<T> {
    fn new(original: T, patch: impl FnOnce(T) -> T) -> Self {
        Self { patched: patch(original), original }
    }
}

static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };

/// # Safety
///
/// `host` outlives the instance.
pub unsafe fn create<P: ClapPlugin>(host: *const clap_host) -> Option<*const clap_plugin> {
    let wrapper = unsafe { Wrapper::<P>::new(host) };
    let plugin = *wrapper.clap_plugin.borrow();
    let params = unsafe { extension(&plugin, CLAP_EXT_PARAMS) }?;
    let render = unsafe { extension(&plugin, CLAP_EXT_RENDER) }?;
    let gui = unsafe { extension(&plugin, CLAP_EXT_GUI) };
    let access = newest()?;
    let instance = Instance {
        plugin: Table::new(plugin, |plugin| clap_plugin {
            destroy: Some(destroy),
            activate: Some(activate),
            process: Some(process),
            get_extension: Some(get_extension),
            ..plugin
        }),
        params: Table::new(params, |_| clap_plugin_params {
            count: Some(parameter_count),
            get_info: Some(parameter_info),
            get_value: Some(parameter_value),
            value_to_text: Some(value_to_text),
            text_to_value: Some(text_to_value),
            flush: Some(flush),
        }),
        render: Table::new(render, |render| clap_plugin_render { set: Some(set_render), ..render }),
        gui: gui.map(|gui| {
            Table::new(gui, |gui| clap_plugin_gui {
                create: Some(create_gui),
                set_scale: Some(set_scale),
                ..gui
            })
        }),
        host,
        sender: ReadoutSender::new(access.readouts()),
        access,
        tail_samples: AtomicU32::new(0),
    };
    // nice-plug's `destroy` takes this count back.
    std::mem::forget(wrapper);
    Some(Box::into_raw(Box::new(instance)).cast_const().cast())
}

// SAFETY, throughout: `plugin` is null or came from `create`, and the original gets the host's own
// arguments.

unsafe fn extension<T: Copy>(plugin: &clap_plugin, id: &CStr) -> Option<T> {
    unsafe { (plugin.get_extension?)(plugin, id.as_ptr()).cast::<T>().as_ref().copied() }
}

/// Gives `refusal` for a null `plugin`, and where `work` finds no function to call.
unsafe fn with<R>(
    plugin: *const clap_plugin,
    refusal: R,
    work: impl FnOnce(&Instance) -> Option<R>,
) -> R {
    unsafe { plugin.cast::<Instance>().as_ref() }.and_then(work).unwrap_or(refusal)
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    unsafe {
        if let Some(destroy) = with(plugin, None, |this| Some(this.plugin.original.destroy)) {
            destroy(plugin);
            drop(Box::from_raw(plugin.cast::<Instance>().cast_mut()));
        }
    }
}

unsafe extern "C" fn activate(
    plugin: *const clap_plugin,
    rate: f64,
    least: u32,
    most: u32,
) -> bool {
    unsafe {
        with(plugin, false, |this| {
            this.tail_samples.store(tail_samples(rate), Relaxed);
            this.sender.send_all_again();
            Some(this.plugin.original.activate?(plugin, rate, least, most))
        })
    }
}

unsafe extern "C" fn process(plugin: *const clap_plugin, block: *const clap_process) -> i32 {
    unsafe {
        with(plugin, CLAP_PROCESS_ERROR, |this| {
            let (status, block) = (this.plugin.original.process?(plugin, block), block.as_ref()?);
            if let Some(events) = block.out_events.as_ref() {
                readouts::send(&this.sender, events, block.frames_count.saturating_sub(1));
            }
            Some(status)
        })
    }
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    unsafe {
        with(plugin, null(), |this| {
            Some(match CStr::from_ptr(id.as_ref().map(|_| id)?) {
                id if id == CLAP_EXT_TAIL => from_ref(&TAIL).cast(),
                id if id == CLAP_EXT_PARAMS => from_ref(&this.params.patched).cast(),
                id if id == CLAP_EXT_RENDER => from_ref(&this.render.patched).cast(),
                id if id == CLAP_EXT_GUI => from_ref(&this.gui.as_ref()?.patched).cast(),
                _ => this.plugin.original.get_extension?(plugin, id),
            })
        })
    }
}

unsafe extern "C" fn tail(plugin: *const clap_plugin) -> u32 {
    unsafe { with(plugin, 0, |this| Some(this.tail_samples.load(Relaxed))) }
}

unsafe extern "C" fn set_render(plugin: *const clap_plugin, mode: i32) -> bool {
    unsafe {
        with(plugin, false, |this| {
            this.access.set_offline(mode == CLAP_RENDER_OFFLINE);
            Some(this.render.original.set?(plugin, mode))
        })
    }
}

unsafe extern "C" fn parameter_count(plugin: *const clap_plugin) -> u32 {
    unsafe {
        with(plugin, 0, |this| {
            Some(this.params.original.count?(plugin) + Readout::ALL.len() as u32)
        })
    }
}

unsafe extern "C" fn parameter_info(
    plugin: *const clap_plugin,
    index: u32,
    place: *mut clap_param_info,
) -> bool {
    unsafe {
        with(plugin, false, |Instance { params: Table { original, .. }, .. }| {
            let Some(own) = index.checked_sub(original.count?(plugin)) else {
                return Some(original.get_info?(plugin, index, place));
            };
            NonNull::new(place)?.write(readouts::info(*Readout::ALL.get(own as usize)?));
            Some(true)
        })
    }
}

unsafe extern "C" fn parameter_value(plugin: *const clap_plugin, id: u32, place: *mut f64) -> bool {
    unsafe {
        with(plugin, false, |this| {
            let Some(readout) = Readout::with_id(id) else {
                return Some(this.params.original.get_value?(plugin, id, place));
            };
            NonNull::new(place)?.write(readout.plain(this.sender.step(readout)));
            Some(true)
        })
    }
}

unsafe extern "C" fn value_to_text(
    plugin: *const clap_plugin,
    id: u32,
    value: f64,
    place: *mut c_char,
    size: u32,
) -> bool {
    unsafe {
        with(plugin, false, |this| {
            let Some(readout) = Readout::with_id(id) else {
                return Some(this.params.original.value_to_text?(plugin, id, value, place, size));
            };
            let mut place = NonNull::slice_from_raw_parts(NonNull::new(place)?, size as usize);
            readouts::write_value(readout, value, place.as_mut());
            Some(true)
        })
    }
}

unsafe extern "C" fn text_to_value(
    plugin: *const clap_plugin,
    id: u32,
    text: *const c_char,
    place: *mut f64,
) -> bool {
    unsafe {
        with(plugin, false, |this| {
            let Some(readout) = Readout::with_id(id).filter(|_| !text.is_null()) else {
                return Some(this.params.original.text_to_value?(plugin, id, text, place));
            };
            let step = readout.step_of(CStr::from_ptr(text).to_str().ok()?)?;
            NonNull::new(place)?.write(readout.plain(step));
            Some(true)
        })
    }
}

unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    input: *const clap_input_events,
    output: *const clap_output_events,
) {
    unsafe {
        with(plugin, (), |this| {
            this.params.original.flush?(plugin, input, output);
            readouts::send(&this.sender, output.as_ref()?, 0);
            Some(())
        });
    }
}

unsafe extern "C" fn create_gui(
    plugin: *const clap_plugin,
    api: *const c_char,
    is_floating: bool,
) -> bool {
    unsafe {
        with(plugin, false, |this| {
            let hosts_gui = (*this.host).get_extension?(this.host, CLAP_EXT_GUI.as_ptr());
            let create = this.gui.as_ref()?.original.create?;
            Some(!hosts_gui.is_null() && create(plugin, api, is_floating))
        })
    }
}

unsafe extern "C" fn set_scale(plugin: *const clap_plugin, scale: f64) -> bool {
    unsafe {
        with(plugin, false, |this| {
            let set = this.gui.as_ref()?.original.set_scale.filter(|_| is_sane_scale(scale))?;
            this.access.set_host_scale(scale);
            // It says no when there is no window yet.
            set(plugin, scale);
            Some(true)
        })
    }
}
