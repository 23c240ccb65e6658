//! Keeps the keyboard's focus on the editor while that uses any key.
//!
//! A click gives it to us. But the window manager also offers it to the host's window round us, and
//! a busy host takes that offer up late. The letters would then be its shortcuts.

use std::os::fd::AsRawFd;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, EventMask, InputFocus, Window,
};
use x11rb::rust_connection::RustConnection;

use super::tree;

/// So soon after the click, a loss of the focus is the host's doing, wherever the pointer has gone.
const LATEST_ANSWER: Duration = Duration::from_secs(2);

/// It has a thread, since the next frame would come too late for the next letter.
pub struct FocusKeeper {
    watch: Arc<Watch>,
    thread: Option<JoinHandle<()>>,
}

struct Watch {
    connection: RustConnection,
    editor: Window,
    top: Window,
    clicked_at: Instant,
    /// Relaxed: it is a flag of its own.
    has_given_up: AtomicBool,
}

impl FocusKeeper {
    pub fn start(editor: Window) -> Option<Self> {
        let connection = RustConnection::connect(None).ok()?.0;
        let top = tree::top_level(&connection, editor)?;
        for window in [editor, top] {
            let changes = ChangeWindowAttributesAux::new().event_mask(EventMask::FOCUS_CHANGE);
            connection.change_window_attributes(window, &changes).ok()?;
        }
        let (clicked_at, has_given_up) = (Instant::now(), AtomicBool::new(false));
        let watch = Arc::new(Watch { connection, editor, top, clicked_at, has_given_up });
        let (builder, watched) = (thread::Builder::new(), watch.clone());
        let thread = builder.name("keyglass focus".to_owned()).spawn(move || watched.run());
        Some(Self { watch, thread: thread.ok() })
    }

    /// Whether the user has turned to the host's part of the window.
    pub fn has_given_up(&self) -> bool {
        self.watch.has_given_up.load(Relaxed)
    }
}

impl Drop for FocusKeeper {
    fn drop(&mut self) {
        // SAFETY: the socket is open. Shutting it ends the thread's wait.
        unsafe { libc::shutdown(self.watch.connection.stream().as_raw_fd(), libc::SHUT_RDWR) };
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

impl Watch {
    fn run(&self) {
        loop {
            if self.is_with_the_host() == Some(true) {
                if self.clicked_at.elapsed() > LATEST_ANSWER && self.points_at_host() == Some(true)
                {
                    return self.has_given_up.store(true, Relaxed);
                }
                let _ = self.connection.set_input_focus(
                    InputFocus::PARENT,
                    self.editor,
                    x11rb::CURRENT_TIME,
                );
            }
            if self.connection.flush().and_then(|()| self.connection.wait_for_event()).is_err() {
                return;
            }
        }
    }

    /// Whether the focus is elsewhere in the window round the editor. Other windows may keep it.
    fn is_with_the_host(&self) -> Option<bool> {
        let focus = self.connection.get_input_focus().ok()?.reply().ok()?.focus;
        Some(focus != self.editor && tree::top_level(&self.connection, focus)? == self.top)
    }

    fn points_at_host(&self) -> Option<bool> {
        let is_inside = |window| {
            let pointer = self.connection.query_pointer(window).ok()?.reply().ok()?;
            let size = self.connection.get_geometry(window).ok()?.reply().ok()?;
            let within = |place: i16, length: u16| (0..i32::from(length)).contains(&place.into());
            Some(within(pointer.win_x, size.width) && within(pointer.win_y, size.height))
        };
        Some(is_inside(self.top)? && !is_inside(self.editor)?)
    }
}
