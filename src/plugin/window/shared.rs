//! What a window's frames and the host's main thread have in common.
//!
//! No lock here is held during a call to the host or to baseview, since either may call back.

use std::sync::{Arc, Mutex};

use nice_plug_egui::RepaintNotifier;

use super::controller::Controller;
use super::systems::Native;
use crate::plugin::lock::lock;
use crate::plugin::mends::window::host::HostLine;
use crate::plugin::mends::window::sizing::Sizing;
use crate::plugin::mends::window::thread_watch::ThreadWatch;
use crate::plugin::params::KeyglassParams;

pub struct Shared {
    pub params: Arc<KeyglassParams>,
    pub controller: Mutex<Controller>,
    pub sizing: Mutex<Sizing>,
    pub native: Mutex<Option<Native>>,
    pub host: HostLine,
    pub threads: ThreadWatch,
}

impl Shared {
    pub fn new(params: Arc<KeyglassParams>) -> Self {
        Self {
            controller: Mutex::new(Controller::new(params.clone())),
            params,
            sizing: Mutex::default(),
            native: Mutex::default(),
            host: HostLine::default(),
            threads: ThreadWatch::default(),
        }
    }

    /// What cannot be seen is neither heard nor read out.
    pub fn leave_sight(&self) {
        lock(&self.params.remote).silence();
        self.params.signals.readouts.set_file(None);
    }

    pub fn repaint(&self) -> RepaintNotifier {
        self.params.signals.repaint.clone()
    }
}
