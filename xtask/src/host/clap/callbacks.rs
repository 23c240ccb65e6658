//! What the plugin may ask of the host.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_host::prelude::*;

use crate::host::plugin::Resizer;

pub struct Host;

#[derive(Default)]
pub struct Requests {
    pub callback: AtomicBool,
    pub has_windows: bool,
    /// While the editor is open.
    pub resizer: Mutex<Option<Resizer>>,
}

impl HostHandlers for Host {
    type Shared<'a> = Requests;
    type MainThread<'a> = ();
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, requests: &Requests) {
        if requests.has_windows {
            builder.register::<HostGui>();
        }
    }
}

impl SharedHandler<'_> for Requests {
    fn request_restart(&self) {}

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.callback.store(true, SeqCst);
    }
}

impl HostGuiImpl for Requests {
    fn resize_hints_changed(&self) {}

    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        let resize = self.resizer.lock().unwrap().clone();
        resize.ok_or(HostError::Message("no editor is open"))?([size.width, size.height]);
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn closed(&self, _: bool) {}
}
