//! What a window's frames and the host's main thread have in common.
//!
//! No lock here is held during a call to the host or to baseview, since either may call back.

use std::sync::Arc;

use parking_lot::Mutex;

use super::dialog::Dialog;
use super::systems::Native;
use super::systems::drop_zone::DropZone;
use crate::plugin::instance::Instance;
use crate::plugin::workarounds::window::host::HostCaller;
use crate::plugin::workarounds::window::sizing::Sizing;
use crate::plugin::workarounds::window::thread_watch::ThreadWatch;

pub struct Shared {
    pub instance: Arc<Instance>,
    pub dialog: Mutex<Dialog>,
    pub drops: DropZone,
    pub sizing: Mutex<Sizing>,
    pub native: Mutex<Option<Native>>,
    pub host: HostCaller,
    pub threads: ThreadWatch,
}

impl Shared {
    pub fn new(instance: Arc<Instance>) -> Self {
        Self {
            dialog: Mutex::default(),
            drops: DropZone::new(instance.repaint.clone()),
            instance,
            sizing: Mutex::default(),
            native: Mutex::default(),
            host: HostCaller::default(),
            threads: ThreadWatch::default(),
        }
    }
}
