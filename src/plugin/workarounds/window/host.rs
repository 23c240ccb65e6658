//! The host's callbacks, which baseview would otherwise keep to itself.
//!
//! The host is never called from inside a frame: one that repainted the window there and then would
//! make egui-baseview panic, which on Windows and macOS aborts.

use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;

use nice_plug::editor::dpi::Size;
use nice_plug::editor::{HostCallbacks, HostMainThreadCaller, HostMethods};
use parking_lot::Mutex;

#[derive(Clone, Default)]
pub struct HostCaller {
    caller: Arc<Mutex<Option<Box<dyn HostMainThreadCaller>>>>,
    /// One turn at a time is asked for, so that a busy host's queue cannot fill. SeqCst: a turn must
    /// see all that was done before a request that was left out for its sake.
    is_turn_due: Arc<AtomicBool>,
}

impl HostCaller {
    /// Returns our end of the callbacks, and baseview's.
    pub fn share(&self, host: Option<HostMethods>) -> (Option<Resizer>, Option<HostMethods>) {
        let Some(host) = host else { return (None, None) };
        *self.caller.lock() = Some(host.main_thread_caller);
        self.begin_callback();
        let resizer = Resizer(Rc::new(RefCell::new(host.callbacks)));
        let (callbacks, main_thread_caller) = (Box::new(resizer.clone()), Box::new(self.clone()));
        (Some(resizer), Some(HostMethods { callbacks, main_thread_caller }))
    }

    /// Asks for a turn on the host's main thread, after the present frame.
    pub fn wake(&self) {
        // Asked from that thread, nice-plug would take the turn at once.
        let mut line = self.clone();
        if let Ok(thread) = thread::Builder::new().spawn(move || line.call_main_thread()) {
            let _ = thread.join();
        }
    }

    pub fn begin_callback(&self) {
        self.is_turn_due.store(false, SeqCst);
    }

    pub fn disconnect(&self) {
        *self.caller.lock() = None;
    }
}

impl HostMainThreadCaller for HostCaller {
    fn call_main_thread(&mut self) {
        if let Some(host) = self.caller.lock().as_mut()
            && !self.is_turn_due.swap(true, SeqCst)
        {
            host.call_main_thread();
        }
    }
}

#[derive(Clone)]
pub struct Resizer(Rc<RefCell<Box<dyn HostCallbacks>>>);

impl Resizer {
    /// Returns whether the host may have agreed. For its main thread, between frames.
    pub fn ask_for(&self, size: Size, scale: f64) -> bool {
        self.0.try_borrow_mut().is_ok_and(|mut host| host.request_resize(size, scale).is_ok())
    }
}

impl HostCallbacks for Resizer {
    /// baseview asks from inside a frame when the zoom changes. `sizing` asks again after it.
    fn request_resize(&mut self, _: Size, _: f64) -> Result<(), Box<dyn Error>> {
        Ok(())
    }

    fn destroyed(&mut self) {
        if let Ok(mut host) = self.0.try_borrow_mut() {
            host.destroyed();
        }
    }
}
