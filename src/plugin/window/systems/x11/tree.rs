//! Questions about the tree of windows. Any of them may be gone by the time that it is asked about.

use x11rb::protocol::xproto::{Atom, AtomEnum, ConnectionExt, Window};
use x11rb::rust_connection::RustConnection;

/// The host's window around `window`: the one that the window manager knows, or else the outermost.
pub fn top_level(connection: &RustConnection, mut window: Window) -> Option<Window> {
    let managed = connection.intern_atom(false, b"WM_STATE").ok()?.reply().ok()?.atom;
    loop {
        let tree = connection.query_tree(window).ok()?.reply().ok()?;
        if tree.parent == tree.root || !property(connection, window, managed).is_empty() {
            return Some(window);
        }
        window = tree.parent;
    }
}

/// `top`, and each window that shows within the last at this place on the screen.
pub fn stack_at(
    connection: &RustConnection,
    top: Window,
    [x, y]: [i16; 2],
) -> impl Iterator<Item = Window> {
    let root = root(connection, top);
    std::iter::successors(Some(top), move |&parent| {
        let child = connection.translate_coordinates(root?, parent, x, y).ok()?.reply().ok()?.child;
        (child != x11rb::NONE).then_some(child)
    })
}

pub fn root(connection: &RustConnection, window: Window) -> Option<Window> {
    Some(connection.get_geometry(window).ok()?.reply().ok()?.root)
}

/// A property that holds windows, atoms or numbers. It is empty if it is not there.
pub fn property(connection: &RustConnection, window: Window, name: Atom) -> Vec<u32> {
    let read = || {
        let request = connection.get_property(false, window, name, AtomEnum::ANY, 0, 1024).ok()?;
        Some(request.reply().ok()?.value32()?.collect())
    };
    read().unwrap_or_default()
}
