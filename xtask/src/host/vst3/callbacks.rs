//! What a VST3 plugin may ask of the host.

use std::sync::Mutex;
use std::thread::{self, ThreadId};

use vst3::Steinberg::Linux::{
    IEventHandler, IEventHandlerTrait, IRunLoop, IRunLoopTrait, ITimerHandler,
};
use vst3::Steinberg::Vst::{IComponentHandler, IComponentHandlerTrait};
use vst3::Steinberg::{
    IPlugFrame, IPlugFrameTrait, IPlugView, IPlugViewTrait, ViewRect, kNotImplemented,
    kResultFalse, kResultOk, tresult,
};
use vst3::{Class, ComPtr, ComRef};

use crate::host::plugin::Pixels;

#[derive(Default)]
pub struct Callbacks {
    /// Each edit's parameter and value, and the thread that it came on. None is ever applied.
    pub edits: Mutex<Vec<(u32, f64, ThreadId)>>,
    pub size: Mutex<Option<Pixels>>,
    handler: Mutex<Option<(ComPtr<IEventHandler>, i32)>>,
}

impl Class for Callbacks {
    type Interfaces = (IComponentHandler, IPlugFrame, IRunLoop);
}

impl Callbacks {
    /// Linux's run loop. The plugin's handler does no harm when it has nothing to read.
    pub fn run_handler(&self) {
        let handler = self.handler.lock().unwrap().clone();
        // SAFETY: it is registered, and this is the main thread.
        handler.into_iter().for_each(|(handler, file)| unsafe { handler.onFDIsSet(file) });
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
        kResultOk
    }
}

impl IPlugFrameTrait for Callbacks {
    /// The specification has the host call `onSize` from inside this.
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        // SAFETY: the plugin passes its own view and a size.
        unsafe {
            *self.size.lock().unwrap() = Some([(*size).right as u32, (*size).bottom as u32]);
            ComRef::from_raw(view).map_or(kResultFalse, |view| view.onSize(size))
        }
    }
}

impl IRunLoopTrait for Callbacks {
    unsafe fn registerEventHandler(&self, handler: *mut IEventHandler, file: i32) -> tresult {
        // SAFETY: the plugin passes a living handler.
        let handler = unsafe { ComRef::from_raw(handler) };
        *self.handler.lock().unwrap() = handler.map(|handler| (handler.to_com_ptr(), file));
        kResultOk
    }

    unsafe fn unregisterEventHandler(&self, _: *mut IEventHandler) -> tresult {
        let handler = self.handler.lock().unwrap().take();
        drop(handler);
        kResultOk
    }

    unsafe fn registerTimer(&self, _: *mut ITimerHandler, _: u64) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        kNotImplemented
    }
}
