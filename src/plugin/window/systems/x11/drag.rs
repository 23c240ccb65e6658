//! Drags a file out, by the XDND protocol.
//!
//! baseview's connection holds the pointer while its button is down. So a thread asks where that is.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConnectionExt, CreateWindowAux, EventMask, KeyButMask,
    PropMode, SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, SelectionRequestEvent, Window,
    WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::drag_input::{DragInput, is_escape};
use super::tree;
use super::xdnd::{ACCEPTS, Atoms, VERSION};

const STEP: Duration = Duration::from_millis(15);
/// For a busy host to say whether it takes the drop, and then to fetch the file's name.
const LONGEST_ANSWER: Duration = Duration::from_secs(2);
const LONGEST_FETCH: Duration = Duration::from_secs(30);
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// Dropping it ends the drag.
pub struct Drag {
    /// Relaxed: joining the thread orders all else.
    must_end: Arc<AtomicBool>,
    thread: Option<JoinHandle<Option<()>>>,
}

impl Drag {
    pub fn start(editor: Window, path: &Path) -> Option<Self> {
        let list = format!("file://{}\r\n", percent_encode(path.as_os_str().as_bytes(), ESCAPED));
        let must_end = Arc::<AtomicBool>::default();
        let mut source = DragSource::new(editor, list, must_end.clone())?;
        let thread =
            thread::Builder::new().name("keyglass drag".to_owned()).spawn(move || source.run());
        Some(Self { must_end, thread: thread.ok() })
    }
}

impl Drop for Drag {
    fn drop(&mut self) {
        self.must_end.store(true, Relaxed);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Target {
    window: Window,
    /// Itself or its proxy.
    listener: Window,
    /// The newest that both ends speak. JUCE ignores a source that claims more than its own 3.
    version: u32,
}

struct DragSource {
    connection: RustConnection,
    atoms: Atoms,
    root: Window,
    editor: Window,
    window: Window,
    list: String,
    must_end: Arc<AtomicBool>,
    target: Option<Target>,
    /// Whether it has yet to answer the last message.
    is_awaited: bool,
    is_accepted: bool,
}

impl DragSource {
    fn new(editor: Window, list: String, must_end: Arc<AtomicBool>) -> Option<Self> {
        let connection = RustConnection::connect(None).ok()?.0;
        let atoms = Atoms::new(&connection).ok()?.reply().ok()?;
        let (window, root) = (connection.generate_id().ok()?, tree::root(&connection, editor)?);
        let (class, plain) = (WindowClass::INPUT_ONLY, CreateWindowAux::new());
        connection.create_window(0, window, root, 0, 0, 1, 1, 0, class, 0, &plain).ok()?;
        connection.set_selection_owner(window, atoms.XdndSelection, CURRENT_TIME).ok()?;
        let (target, is_awaited, is_accepted) = (None, false, false);
        Some(Self {
            connection,
            atoms,
            root,
            editor,
            window,
            list,
            must_end,
            target,
            is_awaited,
            is_accepted,
        })
    }

    fn run(&mut self) -> Option<()> {
        let mut input = DragInput::take(&self.connection, self.editor, self.root);
        let is_let_go = self.follow_the_pointer(&mut input).is_some();
        input.give_back(&self.connection);
        if is_let_go && self.is_accepted {
            self.send(self.atoms.XdndDrop, [0, CURRENT_TIME, 0, 0]);
            self.is_awaited = true;
            self.wait(LONGEST_FETCH)?;
        } else {
            self.send(self.atoms.XdndLeave, [0; 4]);
        }
        self.connection.sync().ok()
    }

    /// Until its button is let go.
    fn follow_the_pointer(&mut self, input: &mut DragInput) -> Option<()> {
        let mut told = None;
        loop {
            let pointer = self.connection.query_pointer(self.root).ok()?.reply().ok()?;
            let (place, is_down) =
                ([pointer.root_x, pointer.root_y], pointer.mask.contains(KeyButMask::BUTTON1));
            let target = self.target_at(place);
            if target != self.target {
                self.send(self.atoms.XdndLeave, [0; 4]);
                (self.target, self.is_awaited, self.is_accepted, told) =
                    (target, false, false, None);
                let version = target.map_or(VERSION, |target| target.version);
                self.send(self.atoms.XdndEnter, [version << 24, self.atoms.UriList, NONE, NONE]);
            }
            if !is_down {
                self.wait(LONGEST_ANSWER)?;
            }
            if !self.is_awaited && told.replace(place) != Some(place) {
                let [x, y] = place.map(|part| u32::from(part as u16));
                self.send(
                    self.atoms.XdndPosition,
                    [0, x << 16 | y, CURRENT_TIME, self.atoms.XdndActionCopy],
                );
                self.is_awaited = target.is_some();
            }
            if !is_down {
                return self.wait(LONGEST_ANSWER);
            }
            input.show(&self.connection, self.is_accepted);
            self.serve()?;
        }
    }

    /// The outermost window there that takes drops. The editor does not take its own.
    fn target_at(&self, place: [i16; 2]) -> Option<Target> {
        let windows = Vec::from_iter(tree::stack_at(&self.connection, self.root, place).skip(1));
        windows.iter().filter(|_| !windows.contains(&self.editor)).find_map(|&window| {
            let listener = self.atoms.proxy_of(&self.connection, window).unwrap_or(window);
            let newest =
                *tree::property(&self.connection, listener, self.atoms.XdndAware).first()?;
            Some(Target { window, listener, version: newest.min(VERSION) })
        })
    }

    fn wait(&mut self, longest: Duration) -> Option<()> {
        let start = Instant::now();
        while self.is_awaited && start.elapsed() < longest {
            self.serve()?;
        }
        Some(())
    }

    /// For one step. None once the drag must end.
    fn serve(&mut self) -> Option<()> {
        self.connection.flush().ok()?;
        thread::sleep(STEP);
        while let Some(event) = self.connection.poll_for_event().ok()? {
            match event {
                Event::SelectionRequest(request) => self.hand_over(request),
                Event::KeyPress(key) if is_escape(&self.connection, key.detail) => return None,
                Event::ClientMessage(message) => {
                    let [from, flags, ..] = message.data.as_data32();
                    if self
                        .target
                        .is_some_and(|target| [target.window, target.listener].contains(&from))
                    {
                        (self.is_awaited, self.is_accepted) = (false, flags & ACCEPTS != 0);
                    }
                }
                _ => {}
            }
        }
        (!self.must_end.load(Relaxed)).then_some(())
    }

    // These two fail only with the connection, and then the next step fails too.

    fn hand_over(&self, request: SelectionRequestEvent) {
        let SelectionRequestEvent { time, requestor, selection, target, mut property, .. } =
            request;
        let (Self { connection, atoms, list, .. }, mode) = (self, PropMode::REPLACE);
        if target == atoms.UriList {
            let _ = connection.change_property8(mode, requestor, property, target, list.as_bytes());
        } else if target == atoms.TARGETS {
            let _ = connection.change_property32(
                mode,
                requestor,
                property,
                AtomEnum::ATOM,
                &[atoms.UriList],
            );
        } else {
            property = NONE;
        }
        let response_type = SELECTION_NOTIFY_EVENT;
        let done = SelectionNotifyEvent {
            response_type,
            sequence: 0,
            time,
            requestor,
            selection,
            target,
            property,
        };
        let _ = connection.send_event(false, requestor, EventMask::NO_EVENT, done);
    }

    fn send(&self, kind: Atom, [a, b, c, d]: [u32; 4]) {
        if let Some(Target { window, listener, .. }) = self.target {
            let message = ClientMessageEvent::new(32, window, kind, [self.window, a, b, c, d]);
            let _ = self.connection.send_event(false, listener, EventMask::NO_EVENT, message);
        }
    }
}
