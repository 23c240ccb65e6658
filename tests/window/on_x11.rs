//! What only X11 asks of the editor.

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xfixes::ConnectionExt as _;
use x11rb::protocol::xproto::*;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use xtask::host::{Key, unsure_state};

use super::*;

/// A window beside the editor's that speaks version 3 of XDND, as JUCE's do.
struct OldTarget(RustConnection);

impl OldTarget {
    fn new() -> Self {
        let (connection, screen) = RustConnection::connect(None).unwrap();
        let (window, root) =
            (connection.generate_id().unwrap(), connection.setup().roots[screen].root);
        let (class, plain) = (WindowClass::INPUT_OUTPUT, CreateWindowAux::new());
        connection.create_window(0, window, root, 800, 0, 200, 200, 0, class, 0, &plain).unwrap();
        let aware = connection.intern_atom(false, b"XdndAware").unwrap().reply().unwrap().atom;
        connection
            .change_property32(PropMode::REPLACE, window, aware, AtomEnum::ATOM, &[3])
            .unwrap();
        connection.map_window(window).unwrap();
        connection.xfixes_query_version(4, 0).unwrap().reply().unwrap();
        Self(connection)
    }

    /// Its name, and its first word after the sender.
    fn next_message(&self) -> Option<(String, u32)> {
        let Event::ClientMessage(message) = self.0.poll_for_event().unwrap()? else { return None };
        let name = self.0.get_atom_name(message.type_).unwrap().reply().unwrap().name;
        Some((String::from_utf8(name).unwrap(), message.data.as_data32()[1]))
    }

    fn cursor(&self) -> Vec<u32> {
        self.0.xfixes_get_cursor_image().unwrap().reply().unwrap().cursor_image
    }
}

#[test]
#[ignore = "needs a screen"]
fn a_drag_speaks_the_targets_version_has_a_cursor_and_ends_with_escape() {
    let (mut instance, target) = (BUNDLE.instance().unwrap(), OldTarget::new());
    instance.load_state(&unsure_state()).unwrap();
    let window = open(&mut instance);
    window.hold(PROGRESSION).unwrap();
    window.pause(0.3);
    let plain = target.cursor();
    for place in [PROGRESSION.map(|n| n + 3.0), PROGRESSION.map(|n| n + 20.0), [900.0, 100.0]] {
        window.pause(0.3);
        window.point_at(place).unwrap();
    }
    let mut awaited = |name: &str| {
        let mut word = None;
        let _ = window.wait_until(&mut instance, |_| {
            word =
                target.next_message().filter(|message| message.0 == name).map(|message| message.1);
            word.is_some()
        });
        word
    };
    let (version, cursor) = (awaited("XdndEnter").map(|word| word >> 24), target.cursor());
    window.press(Key::Escape).unwrap();
    let has_left = awaited("XdndLeave").is_some();
    window.let_go().unwrap();
    assert_eq!((version, cursor != plain, has_left), (Some(3), true, true));
    // The keyboard is the host's again.
    window.click(ANSWER).unwrap();
    window.press(Key::Space).unwrap();
    window.wait_until(&mut instance, |_| window.take_key_presses().unwrap() == 1).unwrap();
    window.close(&mut instance);
}
