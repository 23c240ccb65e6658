//! A second listener to the window's keys, since baseview keeps even those that we ignore.

use std::cell::Cell;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, EventMask, KeyPressEvent, Window,
};
use x11rb::rust_connection::RustConnection;

pub struct KeyRelay {
    window: Window,
    for_host: Cell<bool>,
}

fn keys() -> EventMask {
    EventMask::KEY_PRESS | EventMask::KEY_RELEASE
}

impl KeyRelay {
    pub fn new(connection: &RustConnection, window: Window) -> Option<Self> {
        let attributes = ChangeWindowAttributesAux::new().event_mask(keys());
        connection.change_window_attributes(window, &attributes).ok()?;
        Some(Self { window, for_host: Cell::new(true) })
    }

    /// Takes the keys since the last call, and sends them on if they were the host's all along.
    pub fn pass_on(&self, connection: &RustConnection, for_host: bool) {
        let for_host = self.for_host.replace(for_host) && for_host;
        while let Ok(Some(event)) = connection.poll_for_event() {
            // What the host has sent to us must not go round again.
            if let Event::KeyPress(key) | Event::KeyRelease(key) = event
                && for_host
                && !event.sent_event()
            {
                self.send(connection, key);
            }
        }
    }

    fn send(&self, connection: &RustConnection, key: KeyPressEvent) -> Option<()> {
        let parent = connection.query_tree(self.window).ok()?.reply().ok()?.parent;
        connection.send_event(true, parent, keys(), KeyPressEvent { event: parent, ..key }).ok()?;
        connection.flush().ok()
    }
}
