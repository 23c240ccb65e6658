//! What each system adds to baseview's window.

use std::path::Path;

use nice_plug::editor::ParentWindowHandle;
use raw_window_handle::{RawDisplayHandle, RawWindowHandle};

use super::drop_zone::DropZone;
use crate::editor::Keys;

/// It is made with the window, and dropped on the host's main thread before the window closes.
pub trait System: Send + Sized {
    /// Stops the host from unloading our code under a thread that cannot be joined.
    fn keep_library_loaded();

    /// Takes the window's keys and dropped files in hand.
    fn attach(window: RawWindowHandle, display: RawDisplayHandle, drops: DropZone) -> Option<Self>;

    /// Drags a file from the window until the mouse's button is let go. It is called inside a frame,
    /// and returns at once.
    fn drag_out(&mut self, path: &Path);

    /// Ardour, for one, closes an editor by hiding it, and does not say so.
    fn is_visible(&self) -> bool;

    /// Whether the left button is down, and its release would come to this window.
    fn holds_the_button(&self) -> bool;

    /// Lets every other thread go before this one, to the processor and to the disk.
    fn lower_priority();

    fn can_draw() -> bool {
        true
    }

    /// The scale that a new window will most likely have, where sizes are in pixels.
    fn screen_scale() -> Option<f64> {
        None
    }

    /// The window's scale, where baseview does not keep up with it.
    fn scale(&self) -> Option<f64> {
        None
    }

    /// Called for each frame. `keys` are ours, and all others the host's.
    /// Returns false once the user has turned to the host, which ends the typing.
    fn keep_keys(&mut self, _keys: Keys, _is_clicked: bool) -> bool {
        true
    }

    /// The host's window that a dialog must stay above.
    fn dialog_parent(&self) -> Option<ParentWindowHandle> {
        None
    }
}
