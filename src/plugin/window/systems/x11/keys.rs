//! A second listener to the window's keys, since baseview keeps even those that we ignore.

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, EventMask, KeyButMask, KeyPressEvent, Window,
};
use x11rb::rust_connection::RustConnection;

use crate::editor::Keys;

/// From X11/keysymdef.h.
const UP_AND_DOWN: [u32; 2] = [0xff52, 0xff54];

pub struct KeyRelay {
    window: Window,
    ours: Keys,
    /// Their key codes.
    up_and_down: Vec<u8>,
}

fn keys() -> EventMask {
    EventMask::KEY_PRESS | EventMask::KEY_RELEASE
}

impl KeyRelay {
    pub fn new(connection: &RustConnection, window: Window) -> Option<Self> {
        let attributes = ChangeWindowAttributesAux::new().event_mask(keys());
        connection.change_window_attributes(window, &attributes).ok()?;
        let (first, last) = (connection.setup().min_keycode, connection.setup().max_keycode);
        let mapping =
            connection.get_keyboard_mapping(first, last - first + 1).ok()?.reply().ok()?;
        let plain = mapping.keysyms.iter().step_by(usize::from(mapping.keysyms_per_keycode).max(1));
        let up_and_down =
            (first..=last).zip(plain).filter(|(_, symbol)| UP_AND_DOWN.contains(symbol));
        Some(Self { window, ours: Keys::None, up_and_down: up_and_down.map(|key| key.0).collect() })
    }

    /// Takes the keys since the last call, and sends them on if they were the host's all along.
    /// Returns which were ours until now.
    pub fn pass_on(&mut self, connection: &RustConnection, ours: Keys) -> Keys {
        let before = std::mem::replace(&mut self.ours, ours);
        while let Ok(Some(event)) = connection.poll_for_event() {
            // What the host has sent to us must not go round again.
            if let Event::KeyPress(key) | Event::KeyRelease(key) = event
                && !self.is_among(before.max(ours), &key)
                && !event.sent_event()
            {
                self.send(connection, key);
            }
        }
        before
    }

    fn is_among(&self, keys: Keys, key: &KeyPressEvent) -> bool {
        // The last two are Alt and Super.
        let held = KeyButMask::SHIFT | KeyButMask::CONTROL | KeyButMask::MOD1 | KeyButMask::MOD4;
        match keys {
            Keys::None => false,
            Keys::UpAndDown => {
                self.up_and_down.contains(&key.detail) && !key.state.intersects(held)
            }
            Keys::All => true,
        }
    }

    fn send(&self, connection: &RustConnection, key: KeyPressEvent) -> Option<()> {
        let parent = connection.query_tree(self.window).ok()?.reply().ok()?.parent;
        connection.send_event(true, parent, keys(), KeyPressEvent { event: parent, ..key }).ok()?;
        connection.flush().ok()
    }
}
