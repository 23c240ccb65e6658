//! The host's callbacks, which baseview would otherwise keep to itself.

use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::thread;

use nice_plug::editor::dpi::Size;
use nice_plug::editor::{HostCallbacks, HostMainThreadCaller, HostMethods};

use crate::plugin::lock::lock;

#[derive(Clone, Default)]
pub struct HostLine(Arc<Mutex<Option<Box<dyn HostMainThreadCaller>>>>);

impl HostLine {
    /// Returns our end of the callbacks, and baseview's.
    pub fn share(&self, host: Option<HostMethods>) -> (Option<Resizer>, Option<HostMethods>) {
        let Some(host) = host else { return (None, None) };
        *lock(&self.0) = Some(host.main_thread_caller);
        let resizer = Resizer(Rc::new(RefCell::new(host.callbacks)));
        let (callbacks, main_thread_caller) = (Box::new(resizer.clone()), Box::new(self.clone()));
        (Some(resizer), Some(HostMethods { callbacks, main_thread_caller }))
    }

    /// Asks for a turn on the host's main thread, after the present frame.
    ///
    /// Asked from that thread, nice-plug would take the turn at once, inside the frame, where a
    /// host that resized or repainted the window would make egui-baseview panic.
    pub fn wake(&self) {
        let mut line = self.clone();
        if let Ok(thread) = thread::Builder::new().spawn(move || line.call_main_thread()) {
            let _ = thread.join();
        }
    }

    pub fn hang_up(&self) {
        *lock(&self.0) = None;
    }
}

impl HostMainThreadCaller for HostLine {
    fn call_main_thread(&mut self) {
        lock(&self.0).iter_mut().for_each(|host| host.call_main_thread());
    }
}

#[derive(Clone)]
pub struct Resizer(Rc<RefCell<Box<dyn HostCallbacks>>>);

impl HostCallbacks for Resizer {
    fn request_resize(&mut self, size: Size, scale: f64) -> Result<(), Box<dyn Error>> {
        // It is busy only while the host is granting a size, and has just set that on the window.
        self.0.try_borrow_mut().map_or(Ok(()), |mut host| host.request_resize(size, scale))
    }

    fn destroyed(&mut self) {
        if let Ok(mut host) = self.0.try_borrow_mut() {
            host.destroyed();
        }
    }
}
