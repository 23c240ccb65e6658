//! What baseview leaves undone under X11.

mod drag;
mod drag_input;
mod drops;
mod focus;
mod frames;
mod keys;
mod tree;
mod xdnd;

use std::path::Path;

use nice_plug::editor::ParentWindowHandle;
use raw_window_handle::{RawDisplayHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, KeyButMask, MapState, Window,
};
use x11rb::resource_manager;
use x11rb::rust_connection::RustConnection;

use self::drag::Drag;
use self::drops::DropTarget;
use self::focus::FocusKeeper;
use self::keys::KeyRelay;
use super::drop_zone::DropZone;
use super::system::System;
use crate::editor::Keys;

// From linux/ioprio.h. The class stands above 13 bits of level.
const IOPRIO_WHO_PROCESS: libc::c_int = 1;
const IOPRIO_IDLE: libc::c_int = 3 << 13;

pub struct X11 {
    connection: RustConnection,
    window: Window,
    keys: KeyRelay,
    /// While we use any key.
    focus: Option<FocusKeeper>,
    drag: Option<Drag>,
    _drops: Option<DropTarget>,
}

impl System for X11 {
    fn keep_library_loaded() {
        super::pin::keep_library_loaded();
    }

    fn attach(window: RawWindowHandle, display: RawDisplayHandle, drops: DropZone) -> Option<Self> {
        let window = match window {
            RawWindowHandle::Xlib(handle) => handle.window.try_into().ok()?,
            RawWindowHandle::Xcb(handle) => handle.window.get(),
            _ => return None,
        };
        frames::listen_early(display, window);
        let (connection, _) = RustConnection::connect(None).ok()?;
        // Without the override, Ardour's socket swallows a new size before the host is asked for it.
        let attributes = ChangeWindowAttributesAux::new().override_redirect(1);
        connection.change_window_attributes(window, &attributes).ok()?;
        let keys = KeyRelay::new(&connection, window)?;
        connection.flush().ok()?;
        Some(Self {
            connection,
            window,
            keys,
            focus: None,
            drag: None,
            _drops: DropTarget::new(window, drops),
        })
    }

    fn drag_out(&mut self, path: &Path) {
        self.drag = Drag::start(self.window, path);
    }

    fn is_visible(&self) -> bool {
        let attributes = self
            .connection
            .get_window_attributes(self.window)
            .ok()
            .and_then(|asked| asked.reply().ok());
        attributes.is_none_or(|attributes| attributes.map_state == MapState::VIEWABLE)
    }

    fn holds_the_button(&self) -> bool {
        let pointer =
            self.connection.query_pointer(self.window).ok().and_then(|asked| asked.reply().ok());
        pointer.is_none_or(|pointer| pointer.mask.contains(KeyButMask::BUTTON1))
    }

    /// On Linux each thread has priorities of its own.
    fn lower_priority() {
        // SAFETY: they take numbers alone.
        unsafe {
            libc::setpriority(libc::PRIO_PROCESS, 0, 19);
            libc::syscall(libc::SYS_ioprio_set, IOPRIO_WHO_PROCESS, 0, IOPRIO_IDLE);
        }
    }

    /// As baseview reads it.
    fn screen_scale() -> Option<f64> {
        let resources = resource_manager::new_from_default(&RustConnection::connect(None).ok()?.0);
        let dpi: u32 = resources.ok()?.get_value("Xft.dpi", "").ok()??;
        (dpi > 0).then(|| f64::from(dpi) / 96.0)
    }

    fn keep_keys(&mut self, keys: Keys, is_clicked: bool) -> bool {
        let before = self.keys.pass_on(&self.connection, keys);
        // Only the user's own doing brings the focus here.
        if keys == Keys::None {
            self.focus = None;
        } else if is_clicked || keys == Keys::All && before != Keys::All {
            self.focus = FocusKeeper::start(self.window);
        }
        self.focus.as_ref().is_none_or(|focus| !focus.has_given_up())
    }

    fn dialog_parent(&self) -> Option<ParentWindowHandle> {
        let top = tree::top_level(&self.connection, self.window)?;
        Some(ParentWindowHandle::XcbWindow(top.try_into().ok()?))
    }
}

#[test]
fn a_search_gives_way_on_the_disk_too() {
    // SAFETY: it takes numbers alone.
    let class = || unsafe { libc::syscall(libc::SYS_ioprio_get, IOPRIO_WHO_PROCESS, 0) } >> 13;
    let in_a_search =
        std::thread::spawn(move || (X11::lower_priority(), class()).1).join().unwrap();
    assert!(in_a_search == 3 && class() != 3);
}
