//! What baseview leaves undone under X11: it keeps even the keys that we ignore, and it cannot
//! resize a window that is embedded in GTK.

use std::cell::RefCell;

use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, EventMask, KeyPressEvent, Window,
};
use x11rb::rust_connection::RustConnection;

// Each window has a thread of its own, so the relay goes when the window does.
thread_local!(static RELAY: RefCell<Option<KeyRelay>> = const { RefCell::new(None) });

pub fn attach(window: &WindowContext) {
    RELAY.set(KeyRelay::new(window));
}

/// Takes the keys since the last call, and sends them to the host if they are `for_host`.
pub fn pass_keys_on(for_host: bool) {
    RELAY.with_borrow(|relay| relay.iter().for_each(|relay| relay.pass_on(for_host)));
}

/// A second listener to the editor window's keys.
struct KeyRelay {
    connection: RustConnection,
    window: Window,
}

fn keys() -> EventMask {
    EventMask::KEY_PRESS | EventMask::KEY_RELEASE
}

impl KeyRelay {
    fn new(window: &WindowContext) -> Option<Self> {
        let window = match window.window_handle().ok()?.as_raw() {
            RawWindowHandle::Xlib(handle) => handle.window.try_into().ok()?,
            RawWindowHandle::Xcb(handle) => handle.window.get(),
            _ => return None,
        };
        let (connection, _) = RustConnection::connect(None).ok()?;
        // Without the override, Ardour's socket swallows a new size before the host is asked for it.
        let attributes = ChangeWindowAttributesAux::new().event_mask(keys()).override_redirect(1);
        connection.change_window_attributes(window, &attributes).ok()?;
        connection.flush().ok()?;
        Some(Self { connection, window })
    }

    fn pass_on(&self, for_host: bool) {
        while let Ok(Some(event)) = self.connection.poll_for_event() {
            // What the host has sent to us must not go round again.
            if let Event::KeyPress(key) | Event::KeyRelease(key) = event
                && for_host
                && !event.sent_event()
            {
                self.send(key);
            }
        }
    }

    fn send(&self, key: KeyPressEvent) -> Option<()> {
        let parent = self.connection.query_tree(self.window).ok()?.reply().ok()?.parent;
        self.connection
            .send_event(true, parent, keys(), KeyPressEvent { event: parent, ..key })
            .ok()?;
        self.connection.flush().ok()
    }
}
