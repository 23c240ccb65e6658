//! The frame that nice-plug's view has for all its life, whichever of the host's is behind it.
//!
//! On Linux, nice-plug's handler for the host's run loop holds a reference to itself. So it is never
//! unregistered, and each opening leaks two sockets, until there are none left and it aborts. With
//! no run loop, as when the host takes its frame away first, the window's requests go to the worker
//! that `parameters` tells of, and kill it. Here there is always a loop, and one handler.

use parking_lot::Mutex;
use vst3::Steinberg::Linux::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr};

/// No lock here is held during a call, since the host and nice-plug both call back.
#[derive(Default)]
pub struct PlugFrame {
    host: Mutex<Option<Host>>,
    handler: Mutex<Option<(ComPtr<IEventHandler>, FileDescriptor)>>,
    /// The view's size as the host last knew it.
    pub known_size: Mutex<Option<ViewRect>>,
}

#[derive(Clone)]
struct Host {
    frame: ComPtr<IPlugFrame>,
    run_loop: Option<ComPtr<IRunLoop>>,
    /// The view that this frame knows. It disconnects before it goes.
    view: *mut IPlugView,
}

// SAFETY: VST3 has these called on the host's main thread alone.
unsafe impl Send for Host {}

impl Class for PlugFrame {
    type Interfaces = (IPlugFrame, IRunLoop);
}

// SAFETY, throughout: each interface is counted, and so alive, and this is the main thread.
impl PlugFrame {
    /// Puts the host's `frame`, or none, in place of the one before.
    pub fn connect(&self, frame: Option<ComPtr<IPlugFrame>>, view: *mut IPlugView) {
        let new = frame.map(|frame| Host { run_loop: frame.cast(), frame, view });
        let old = std::mem::replace(&mut *self.host.lock(), new.clone());
        let Some((handler, socket)) = self.handler.lock().clone() else { return };
        if let Some(run_loop) = old.and_then(|host| host.run_loop) {
            unsafe { run_loop.unregisterEventHandler(handler.as_ptr()) };
        }
        if let Some(run_loop) = new.and_then(|host| host.run_loop) {
            unsafe { run_loop.registerEventHandler(handler.as_ptr(), socket) };
        }
    }

    /// Runs what a closed window has left in the queue, so that it does not reach the next.
    pub fn drain(&self) {
        let handler = self.handler.lock().clone();
        if let Some((handler, socket)) = handler {
            unsafe { handler.onFDIsSet(socket) };
        }
    }

    /// The handler holds this frame in turn, so neither goes until this is called.
    pub fn release_handler(&self) {
        let handler = self.handler.lock().take();
        drop(handler);
    }
}

impl IPlugFrameTrait for PlugFrame {
    unsafe fn resizeView(&self, _: *mut IPlugView, size: *mut ViewRect) -> tresult {
        let Some(Host { frame, view, .. }) = self.host.lock().clone() else { return kResultFalse };
        let corner = |size: Option<ViewRect>| size.map(|size| (size.right, size.bottom));
        let (before, asked) = (corner(*self.known_size.lock()), unsafe { *size });
        let result = unsafe { frame.resizeView(view, size) };
        // Some hosts agree, and never call `onSize`.
        let mut known = self.known_size.lock();
        if result == kResultOk && corner(*known) == before {
            *known = Some(asked);
        }
        result
    }
}

impl IRunLoopTrait for PlugFrame {
    /// Takes over the reference that nice-plug would leak.
    unsafe fn registerEventHandler(&self, handler: *mut IEventHandler, socket: i32) -> tresult {
        *self.handler.lock() = unsafe { ComPtr::from_raw(handler) }.map(|owned| (owned, socket));
        kResultOk
    }

    unsafe fn unregisterEventHandler(&self, _: *mut IEventHandler) -> tresult {
        kResultOk
    }

    unsafe fn registerTimer(&self, _: *mut ITimerHandler, _: u64) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        kNotImplemented
    }
}
