//! What both ends of the XDND protocol share.

use x11rb::protocol::xproto::Window;
use x11rb::rust_connection::RustConnection;

use super::tree;

pub const VERSION: u32 = 5;
/// In an `XdndStatus`: a drop would be taken, and each move is to be reported.
pub const ACCEPTS: u32 = 1;
pub const WANTS_MOVES: u32 = 2;

x11rb::atom_manager! {
    pub Atoms: AtomsCookie {
        TARGETS,
        XdndActionCopy,
        XdndAware,
        XdndDrop,
        XdndEnter,
        XdndFinished,
        XdndLeave,
        XdndPosition,
        XdndProxy,
        XdndSelection,
        XdndStatus,
        XdndTypeList,
        UriList: b"text/uri-list",
    }
}

impl Atoms {
    /// The window that takes the messages for `window`, if that is another.
    pub fn proxy_of(&self, connection: &RustConnection, window: Window) -> Option<Window> {
        let named = tree::property(connection, window, self.XdndProxy);
        named.first().copied().filter(|&proxy| self.is_proxy(connection, proxy))
    }

    /// A living proxy names itself.
    pub fn is_proxy(&self, connection: &RustConnection, window: Window) -> bool {
        tree::property(connection, window, self.XdndProxy) == [window]
    }
}
