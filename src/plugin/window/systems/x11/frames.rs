//! Keeps the window from staying black in a host that takes a moment to show it.
//!
//! baseview draws when the server announces the screen's next frame. It may ask for that at any time,
//! and never asks twice, but it listens for the answer only once the window is shown.

use raw_window_handle::RawDisplayHandle;
use x11rb::connection::Connection;
use x11rb::protocol::present::{ConnectionExt, EventMask};
use x11rb::protocol::xproto::Window;
use x11rb::xcb_ffi::XCBConnection;

/// Makes baseview's own connection listen from the start. It ignores an answer that comes twice.
pub fn listen_early(display: RawDisplayHandle, window: Window) -> Option<()> {
    let RawDisplayHandle::Xcb(display) = display else { return None };
    // SAFETY: the window that is being built keeps its connection open, and we do not close it.
    let connection =
        unsafe { XCBConnection::from_raw_xcb_connection(display.connection?.as_ptr(), false) }
            .ok()?;
    let id = connection.generate_id().ok()?;
    connection.present_select_input(id, window, EventMask::COMPLETE_NOTIFY).ok()?.check().ok()
}
