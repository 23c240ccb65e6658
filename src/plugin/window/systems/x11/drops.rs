//! Takes dropped files, by the XDND protocol.
//!
//! A drag's messages go to the host's top-level window, and few hosts pass them on. So that window
//! and ours both name a hidden window as their `XdndProxy`. A thread serves it, takes what lands on
//! the editor, and sends the rest of a drag to where it would have gone.

use std::sync::Arc;
use std::thread::{self, JoinHandle};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xfixes::{ConnectionExt as _, SelectionEventMask};
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ChangeWindowAttributesAux, ClientMessageEvent, ConnectionExt, CreateWindowAux,
    EventMask, PropMode, Window, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::tree;
use super::xdnd::{ACCEPTS, Atoms, VERSION, WANTS_MOVES};
use crate::editor::pasted_path;
use crate::plugin::window::systems::drop_zone::DropZone;

/// In words of four bytes.
const LONGEST_LIST: u32 = 1 << 20;

pub struct DropTarget {
    connection: Arc<RustConnection>,
    proxy: Window,
    thread: Option<JoinHandle<()>>,
}

impl DropTarget {
    pub fn new(editor: Window, zone: DropZone) -> Option<Self> {
        let mut server = Server::new(editor, zone)?;
        let (connection, proxy) = (server.connection.clone(), server.proxy);
        let builder = thread::Builder::new().name("keyglass drops".to_owned());
        Some(Self { connection, proxy, thread: builder.spawn(move || server.run()).ok() })
    }
}

impl Drop for DropTarget {
    fn drop(&mut self) {
        // If this fails the connection is lost, which ends the thread too.
        let _ = self.connection.destroy_window(self.proxy).map(|_| self.connection.flush());
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

struct Server {
    connection: Arc<RustConnection>,
    atoms: Atoms,
    editor: Window,
    proxy: Window,
    claim: Option<ProxiedWindow>,
    drag: Option<Drag>,
    zone: DropZone,
}

/// The host's window that names our proxy, and the proxy that it named before.
struct ProxiedWindow {
    top: Window,
    before: Option<Window>,
}

struct Drag {
    enter: ClientMessageEvent,
    has_files: bool,
    over: Hovered,
}

#[derive(Clone, Copy, PartialEq)]
enum Hovered {
    Nothing,
    Editor,
    /// Whose messages go to this window.
    Host(Window),
}

impl Server {
    fn new(editor: Window, zone: DropZone) -> Option<Self> {
        let connection = Arc::new(RustConnection::connect(None).ok()?.0);
        let atoms = Atoms::new(&*connection).ok()?.reply().ok()?;
        let (proxy, root) = (connection.generate_id().ok()?, tree::root(&connection, editor)?);
        let own_end = CreateWindowAux::new().event_mask(EventMask::STRUCTURE_NOTIFY);
        let class = WindowClass::INPUT_ONLY;
        connection.create_window(0, proxy, root, 0, 0, 1, 1, 0, class, 0, &own_end).ok()?;
        // The host may move the editor to another window at any time. So we look again whenever the
        // editor is uncovered, and whenever a drag begins anywhere.
        let exposure = ChangeWindowAttributesAux::new().event_mask(EventMask::EXPOSURE);
        connection.change_window_attributes(editor, &exposure).ok()?;
        if connection.xfixes_query_version(1, 0).is_ok_and(|version| version.reply().is_ok()) {
            let new_owner = SelectionEventMask::SET_SELECTION_OWNER;
            connection.xfixes_select_selection_input(proxy, atoms.XdndSelection, new_owner).ok()?;
        }
        let server = Self { connection, atoms, editor, proxy, claim: None, drag: None, zone };
        server.set(proxy, atoms.XdndAware, AtomEnum::ATOM, VERSION);
        for window in [proxy, editor] {
            server.set(window, atoms.XdndProxy, AtomEnum::WINDOW, proxy);
        }
        Some(server)
    }

    fn run(&mut self) {
        self.claim_top_level();
        while let Ok(event) =
            self.connection.flush().and_then(|()| self.connection.wait_for_event())
        {
            match event {
                Event::DestroyNotify(_) => break,
                Event::Expose(expose) if expose.count == 0 => self.claim_top_level(),
                Event::XfixesSelectionNotify(_) => self.claim_top_level(),
                Event::ClientMessage(message) if message.format == 32 => self.follow(message),
                Event::SelectionNotify(selection) => self.receive(selection.property),
                _ => {}
            }
        }
        self.release_top_level();
        let _ = self.connection.sync();
    }

    fn claim_top_level(&mut self) {
        let top = tree::top_level(&self.connection, self.editor).filter(|&top| top != self.editor);
        let is_claimed = |top| {
            self.claim.as_ref().is_some_and(|claim| claim.top == top)
                && self.atoms.proxy_of(&self.connection, top).is_some()
        };
        if !top.is_some_and(is_claimed) {
            self.release_top_level();
            let Some(top) = top else { return };
            self.claim =
                Some(ProxiedWindow { top, before: self.atoms.proxy_of(&self.connection, top) });
            self.set(top, self.atoms.XdndProxy, AtomEnum::WINDOW, self.proxy);
        }
    }

    fn release_top_level(&mut self) {
        let (Some(ProxiedWindow { top, before }), name) = (self.claim.take(), self.atoms.XdndProxy)
        else {
            return;
        };
        if tree::property(&self.connection, top, name) == [self.proxy] {
            match before.filter(|&before| self.atoms.is_proxy(&self.connection, before)) {
                Some(before) => self.set(top, name, AtomEnum::WINDOW, before),
                None => drop(self.connection.delete_property(top, name)),
            }
        }
    }

    fn follow(&mut self, message: ClientMessageEvent) {
        let (atoms, [source, flags, first, second, third]) = (self.atoms, message.data.as_data32());
        if message.type_ == atoms.XdndEnter {
            self.move_over(Hovered::Nothing);
            let types = match flags & 1 {
                0 => vec![first, second, third],
                _ => tree::property(&self.connection, source, atoms.XdndTypeList),
            };
            let has_files = types.contains(&atoms.UriList);
            self.drag = Some(Drag { enter: message, has_files, over: Hovered::Nothing });
        } else if message.type_ == atoms.XdndPosition {
            self.move_over(self.what_is_at([(first >> 16) as i16, first as i16], message.window));
            match self.drag.as_ref().map(|drag| drag.over) {
                Some(Hovered::Host(host)) => self.send(host, message),
                Some(Hovered::Editor) => {
                    self.reply(
                        atoms.XdndStatus,
                        [ACCEPTS | WANTS_MOVES, 0, 0, atoms.XdndActionCopy],
                    );
                }
                _ => self.reply(atoms.XdndStatus, [WANTS_MOVES, 0, 0, 0]),
            }
        } else if message.type_ == atoms.XdndLeave {
            self.move_over(Hovered::Nothing);
        } else if message.type_ == atoms.XdndDrop {
            self.finish_drop(message, first);
        }
    }

    /// `target` is the window that the drag believes itself to be over.
    fn what_is_at(&self, place: [i16; 2], target: Window) -> Hovered {
        let top = self.claim.as_ref().map_or(self.editor, |claim| claim.top);
        if target == self.editor
            || tree::stack_at(&self.connection, top, place).any(|found| found == self.editor)
        {
            let has_files = self.drag.as_ref().is_some_and(|drag| drag.has_files);
            return if has_files { Hovered::Editor } else { Hovered::Nothing };
        }
        let before = self.claim.as_ref().and_then(|claim| claim.before);
        let is_aware = !tree::property(&self.connection, top, self.atoms.XdndAware).is_empty();
        let host = before
            .filter(|&before| self.atoms.is_proxy(&self.connection, before))
            .or(is_aware.then_some(top));
        host.map_or(Hovered::Nothing, Hovered::Host)
    }

    fn move_over(&mut self, over: Hovered) {
        let Some(drag) = self.drag.as_mut().filter(|drag| drag.over != over) else { return };
        let (before, enter) = (std::mem::replace(&mut drag.over, over), drag.enter);
        if let Hovered::Host(host) = before {
            let data = [enter.data.as_data32()[0], 0, 0, 0, 0];
            self.send(host, ClientMessageEvent::new(32, enter.window, self.atoms.XdndLeave, data));
        }
        if let Hovered::Host(host) = over {
            self.send(host, enter);
        }
        self.zone.set_hovered(over == Hovered::Editor);
    }

    fn finish_drop(&mut self, message: ClientMessageEvent, time: u32) {
        let Atoms { XdndSelection: selection, UriList: files, .. } = self.atoms;
        match self.drag.as_ref().map(|drag| drag.over) {
            Some(Hovered::Editor) => {
                self.zone.set_hovered(false);
                let _ =
                    self.connection.convert_selection(self.proxy, selection, files, files, time);
            }
            Some(Hovered::Host(host)) => {
                self.send(host, message);
                self.drag = None;
            }
            _ => self.reply(self.atoms.XdndFinished, [0; 4]),
        }
    }

    /// The source has put its list of files in this property of the proxy.
    fn receive(&mut self, name: Atom) {
        let request =
            self.connection.get_property(true, self.proxy, name, AtomEnum::ANY, 0, LONGEST_LIST);
        let list = request.ok().and_then(|request| request.reply().ok());
        let list = list.filter(|list| list.format == 8).map(|list| list.value).unwrap_or_default();
        let paths = pasted_path::parse_all(String::from_utf8_lossy(&list).trim_end_matches('\0'));
        let outcome = if paths.is_empty() { [0; 4] } else { [1, self.atoms.XdndActionCopy, 0, 0] };
        self.reply(self.atoms.XdndFinished, outcome);
        self.drag = None;
        self.zone.drop_files(paths);
    }

    fn reply(&self, kind: Atom, [a, b, c, d]: [u32; 4]) {
        if let Some(Drag { enter, .. }) = self.drag {
            let source = enter.data.as_data32()[0];
            self.send(
                source,
                ClientMessageEvent::new(32, source, kind, [enter.window, a, b, c, d]),
            );
        }
    }

    // These two fail only with the connection, and then the next wait fails too.

    fn send(&self, to: Window, message: ClientMessageEvent) {
        let _ = self.connection.send_event(false, to, EventMask::NO_EVENT, message);
    }

    fn set(&self, window: Window, name: Atom, kind: AtomEnum, value: u32) {
        let _ = self.connection.change_property32(PropMode::REPLACE, window, name, kind, &[value]);
    }
}
