//! What a VST3 plugin may ask of the host.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread::{self, ThreadId};

use vst3::Steinberg::Linux::*;
use vst3::Steinberg::Vst::{IComponentHandler, IComponentHandlerTrait};
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef};

use crate::host::plugin::Resizer;

#[derive(Default)]
pub struct Callbacks {
    /// Each edit's parameter and value, and the thread that it came on. None is ever applied.
    pub edits: Mutex<Vec<(u32, f64, ThreadId)>>,
    pub restarts: AtomicUsize,
    /// The address of the view that is open, and what resizes the window round it.
    pub window: Mutex<Option<(usize, Resizer)>>,
    pub handlers: Mutex<Vec<(ComPtr<IEventHandler>, i32)>>,
}

impl Class for Callbacks {
    type Interfaces = (IComponentHandler, IPlugFrame, IRunLoop);
}

impl Callbacks {
    /// Linux's run loop. The plugin's handler does no harm when it has nothing to read.
    pub fn run_handlers(&self) {
        let handlers = self.handlers.lock().unwrap().clone();
        for (handler, socket) in handlers {
            // SAFETY: it is registered, and this is the main thread.
            unsafe { handler.onFDIsSet(socket) };
        }
    }
}

impl IComponentHandlerTrait for Callbacks {
    unsafe fn beginEdit(&self, _: u32) -> tresult {
        kResultOk
    }

    unsafe fn performEdit(&self, id: u32, value: f64) -> tresult {
        self.edits.lock().unwrap().push((id, value, thread::current().id()));
        kResultOk
    }

    unsafe fn endEdit(&self, _: u32) -> tresult {
        kResultOk
    }

    unsafe fn restartComponent(&self, _: i32) -> tresult {
        self.restarts.fetch_add(1, Relaxed);
        kResultOk
    }
}

impl IPlugFrameTrait for Callbacks {
    /// The specification's steps: ask for the present size, resize the window, and call `onSize`.
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        let window = self.window.lock().unwrap().clone().filter(|open| open.0 == view.addr());
        // SAFETY: the plugin passes its own view and a size.
        unsafe {
            let Some(((_, resize), view)) = window.zip(ComRef::from_raw(view)) else {
                return kInvalidArgument;
            };
            let (mut present, wanted) = (*size, [(*size).right, (*size).bottom]);
            if view.getSize(&mut present) == kResultOk && [present.right, present.bottom] == wanted
            {
                return kResultOk;
            }
            resize(wanted.map(|length| length as u32));
            view.onSize(size)
        }
    }
}

impl IRunLoopTrait for Callbacks {
    unsafe fn registerEventHandler(&self, handler: *mut IEventHandler, socket: i32) -> tresult {
        // SAFETY: the plugin passes a living handler.
        let handler = unsafe { ComRef::from_raw(handler) };
        self.handlers.lock().unwrap().extend(handler.map(|handler| (handler.to_com_ptr(), socket)));
        kResultOk
    }

    unsafe fn unregisterEventHandler(&self, handler: *mut IEventHandler) -> tresult {
        self.handlers.lock().unwrap().retain(|known| known.0.as_ptr() != handler);
        kResultOk
    }

    unsafe fn registerTimer(&self, _: *mut ITimerHandler, _: u64) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        kNotImplemented
    }
}
