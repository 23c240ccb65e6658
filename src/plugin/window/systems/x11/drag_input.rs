//! The cursor and the keyboard, for as long as a drag lasts.

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, Cursor, GrabMode, Keycode, Window,
};
use x11rb::rust_connection::RustConnection;
use x11rb::{CURRENT_TIME, NONE, cursor, resource_manager};

const ESCAPE: u32 = 0xff1b;
/// As themes name them. The last of each is in every server's own font.
const OVER_NOTHING: [&str; 3] = ["dnd-none", "grabbing", "fleur"];
const OVER_A_TARGET: [&str; 3] = ["dnd-copy", "copy", "plus"];

pub struct DragInput {
    editor: Window,
    cursors: [Cursor; 2],
    shown: Cursor,
}

impl DragInput {
    /// A drag goes on without either, if it cannot be had.
    pub fn take(connection: &RustConnection, editor: Window, root: Window) -> Self {
        let _ =
            connection.grab_keyboard(false, root, CURRENT_TIME, GrabMode::ASYNC, GrabMode::ASYNC);
        Self { editor, cursors: cursors(connection, root).unwrap_or([NONE; 2]), shown: NONE }
    }

    /// While the editor holds the pointer, its cursor shows all over the screen.
    pub fn show(&mut self, connection: &RustConnection, is_accepted: bool) {
        self.set_cursor(connection, self.cursors[usize::from(is_accepted)]);
    }

    pub fn give_back(&mut self, connection: &RustConnection) {
        self.set_cursor(connection, NONE);
        let _ = connection.ungrab_keyboard(CURRENT_TIME);
    }

    fn set_cursor(&mut self, connection: &RustConnection, cursor: Cursor) {
        if std::mem::replace(&mut self.shown, cursor) != cursor {
            let attributes = ChangeWindowAttributesAux::new().cursor(cursor);
            let _ = connection.change_window_attributes(self.editor, &attributes);
        }
    }
}

pub fn is_escape(connection: &RustConnection, key: Keycode) -> bool {
    let symbols = connection.get_keyboard_mapping(key, 1).ok().and_then(|asked| asked.reply().ok());
    symbols.is_some_and(|symbols| symbols.keysyms.first() == Some(&ESCAPE))
}

fn cursors(connection: &RustConnection, root: Window) -> Option<[Cursor; 2]> {
    let screen = connection.setup().roots.iter().position(|screen| screen.root == root)?;
    let resources = resource_manager::new_from_default(connection).ok()?;
    let theme = cursor::Handle::new(connection, screen, &resources).ok()?.reply().ok()?;
    Some([OVER_NOTHING, OVER_A_TARGET].map(|names| {
        let mut found = names.iter().filter_map(|name| theme.load_cursor(connection, name).ok());
        found.find(|&cursor| cursor != NONE).unwrap_or(NONE)
    }))
}
