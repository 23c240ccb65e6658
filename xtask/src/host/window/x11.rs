//! The host's window under X11, with xdotool as its user and a GTK program to drag from and to.

use std::ffi::c_void;
use std::io::{BufRead, BufReader, Lines};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    AtomEnum, ConfigureWindowAux, ConnectionExt, CreateWindowAux, EventMask, ImageFormat,
    InputFocus, PropMode, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::frame::Frame;
use super::puppet::{Key, Picture, Puppet};
use crate::host::plugin::Pixels;
use crate::workspace::run;

/// Where the GTK program's window lies: clear of an editor of the default size.
const DRAG_START: Pixels = [1250, 850];

fn connect() -> Result<(RustConnection, u32)> {
    let (connection, screen) = RustConnection::connect(None).context("there is no X display")?;
    let root = connection.setup().roots[screen].root;
    Ok((connection, root))
}

pub struct Screen;

impl Screen {
    /// Calls `work` with `Xft.dpi` set for each of these scales, and then unsets it.
    pub fn at_scales(scales: &[f64], mut work: impl FnMut(f64) -> Result<()>) -> Result<()> {
        let (name, text) = (AtomEnum::RESOURCE_MANAGER, AtomEnum::STRING);
        let (connection, root) = connect()?;
        let outcome = scales.iter().try_for_each(|&scale| {
            let setting = format!("Xft.dpi:\t{}\n", 96.0 * scale);
            connection
                .change_property8(PropMode::REPLACE, root, name, text, setting.as_bytes())?
                .check()?;
            work(scale)
        });
        connection.delete_property(root, name.into())?.check()?;
        outcome
    }
}

pub struct X11Frame {
    connection: RustConnection,
    window: u32,
}

impl X11Frame {
    /// Makes it a window of this size that takes drags itself, as a host's main window does.
    pub fn take_drags(&self, size: Pixels) -> Result<()> {
        let aware = self.atom("XdndAware")?;
        self.connection.change_property32(
            PropMode::REPLACE,
            self.window,
            aware,
            AtomEnum::ATOM,
            &[5],
        )?;
        self.fit(size)
    }

    /// The name of each message that it has got, and then of each of its properties.
    pub fn messages_and_properties(&self) -> Result<Vec<String>> {
        let properties = self.connection.list_properties(self.window)?.reply()?.atoms;
        let events = std::iter::from_fn(|| self.connection.poll_for_event().ok().flatten());
        let messages = events.filter_map(|event| match event {
            Event::ClientMessage(message) => Some(message.type_),
            _ => None,
        });
        let name =
            |atom| Ok(String::from_utf8(self.connection.get_atom_name(atom)?.reply()?.name)?);
        messages.chain(properties).map(name).collect()
    }

    /// Moves the keyboard's focus to a hidden child, as GTK does when it hears of a click.
    pub fn take_focus(&self) -> Result<()> {
        let (child, class) = (self.connection.generate_id()?, WindowClass::INPUT_ONLY);
        let keys = CreateWindowAux::new().event_mask(EventMask::KEY_PRESS);
        self.connection.create_window(0, child, self.window, -1, -1, 1, 1, 0, class, 0, &keys)?;
        self.connection.map_window(child)?;
        Ok(self
            .connection
            .set_input_focus(InputFocus::PARENT, child, x11rb::CURRENT_TIME)?
            .check()?)
    }

    fn unmapped() -> Result<Self> {
        let (connection, root) = connect()?;
        let (window, class) = (connection.generate_id()?, WindowClass::INPUT_OUTPUT);
        let attributes = CreateWindowAux::new().event_mask(EventMask::KEY_PRESS);
        connection.create_window(0, window, root, 0, 0, 100, 100, 0, class, 0, &attributes)?;
        Ok(Self { connection, window })
    }

    fn atom(&self, name: &str) -> Result<u32> {
        Ok(self.connection.intern_atom(false, name.as_bytes())?.reply()?.atom)
    }

    fn editor(&self) -> Result<u32> {
        let children = self.connection.query_tree(self.window)?.reply()?.children;
        children.first().copied().context("no editor")
    }

    fn size_of(&self, window: u32) -> Result<Pixels> {
        let geometry = self.connection.get_geometry(window)?.reply()?;
        Ok([geometry.width.into(), geometry.height.into()])
    }

    fn part(&self, corner: Pixels, size: Pixels) -> Result<Picture> {
        let ([x, y], [width, height]) = (corner.map(|n| n as i16), size.map(|n| n as u16));
        let image =
            self.connection.get_image(ImageFormat::Z_PIXMAP, self.window, x, y, width, height, !0);
        Ok(Picture { size, bytes: image?.reply()?.data })
    }
}

impl Frame for X11Frame {
    fn titled(title: &str) -> Result<Self> {
        let frame = Self::unmapped()?;
        let (Self { connection, window }, replace) = (&frame, PropMode::REPLACE);
        let (name, text) = (AtomEnum::WM_NAME, AtomEnum::STRING);
        connection.change_property8(replace, *window, name, text, title.as_bytes())?;
        let (protocols, closing) = (frame.atom("WM_PROTOCOLS")?, frame.atom("WM_DELETE_WINDOW")?);
        connection.change_property32(replace, *window, protocols, AtomEnum::ATOM, &[closing])?;
        connection.map_window(*window)?;
        Ok(frame)
    }

    fn handle(&self) -> *mut c_void {
        std::ptr::without_provenance_mut(self.window as usize)
    }

    fn fit(&self, [width, height]: Pixels) -> Result<()> {
        let size = ConfigureWindowAux::new().width(width).height(height);
        self.connection.configure_window(self.window, &size)?;
        Ok(self.connection.sync()?)
    }

    fn repaint(&self) {
        if let Ok(editor) = self.editor() {
            let _ = self.connection.clear_area(true, editor, 0, 0, 1, 1).map(|sent| sent.check());
        }
    }

    fn size(&self) -> Result<Pixels> {
        self.size_of(self.window)
    }

    fn is_closed(&self) -> bool {
        let mut events = std::iter::from_fn(|| self.connection.poll_for_event().transpose());
        events.any(|event| match event {
            Ok(Event::ClientMessage(message)) => {
                self.atom("WM_PROTOCOLS").ok() == Some(message.type_)
            }
            other => other.is_err(),
        })
    }

    fn pause(&self, seconds: f64) {
        thread::sleep(Duration::from_secs_f64(seconds));
    }
}

impl Puppet for X11Frame {
    fn bare() -> Result<Self> {
        let frame = Self::unmapped()?;
        frame.connection.map_window(frame.window)?;
        Ok(frame)
    }

    fn hide(&self) -> Result<()> {
        Ok(self.connection.unmap_window(self.window)?.check()?)
    }

    fn editor_size(&self) -> Result<Pixels> {
        self.size_of(self.editor()?)
    }

    /// The window lies at the screen's corner.
    fn point_at(&self, place: Pixels) -> Result<()> {
        xdotool(&["mousemove", &place[0].to_string(), &place[1].to_string()])
    }

    fn set_button(&self, is_down: bool) -> Result<()> {
        xdotool(&[if is_down { "mousedown" } else { "mouseup" }, "1"])
    }

    fn press(&self, key: Key) -> Result<()> {
        let name = match key {
            Key::Space => "space",
            Key::Enter => "Return",
            Key::Escape => "Escape",
            Key::Backspace => "BackSpace",
            Key::Up => "Up",
            Key::Down => "Down",
            Key::Left => "Left",
        };
        xdotool(&["key", name])
    }

    fn type_text(&self, text: &str) -> Result<()> {
        xdotool(&["type", "--delay", "4", text])
    }

    fn take_key_presses(&self) -> Result<usize> {
        self.connection.sync()?;
        let events = std::iter::from_fn(|| self.connection.poll_for_event().ok().flatten());
        Ok(events.filter(|event| matches!(event, Event::KeyPress(_))).count())
    }

    fn drag_files(
        &self,
        paths: &[PathBuf],
        to: Pixels,
        hovering: &mut dyn FnMut() -> bool,
    ) -> Result<()> {
        let (mut source, _news) = gtk_window(paths)?;
        self.point_at(DRAG_START.map(|n| n + 50))?;
        self.set_button(true)?;
        for place in [DRAG_START.map(|n| n + 30), DRAG_START, to.map(|n| n + 3), to] {
            self.pause(0.2);
            self.point_at(place)?;
        }
        self.pause(0.2);
        if !hovering() {
            self.point_at(DRAG_START).map(|()| self.pause(0.2))?;
        }
        self.set_button(false)?;
        ensure!(source.wait()?.success(), "the drag never ended");
        Ok(())
    }

    fn drag_out(&self, from: Pixels) -> Result<Vec<PathBuf>> {
        let (mut target, news) = gtk_window(&[])?;
        self.point_at(from).map(|()| self.pause(0.2))?;
        self.set_button(true)?;
        for place in [from.map(|n| n + 3), from.map(|n| n + 20), DRAG_START.map(|n| n + 50)] {
            self.pause(0.3);
            self.point_at(place)?;
        }
        self.pause(0.5);
        self.set_button(false)?;
        // It ends by itself once it has the files.
        let _ = (0..60).find(|_| {
            target.try_wait().inspect(|_| self.pause(0.05)).is_ok_and(|end| end.is_some())
        });
        target.kill().and_then(|()| target.wait())?;
        news.map(|line| Ok(line?.into())).collect()
    }

    fn picture(&self) -> Result<Picture> {
        self.part([0, 0], self.size_of(self.window)?)
    }

    /// A whole picture each time would slow what the benchmark waits for.
    fn colours_in(&self, [corner, [right, bottom]]: [Pixels; 2]) -> Result<Vec<[u8; 3]>> {
        Ok(self.part(corner, [right - corner[0], bottom - corner[1]])?.colours().collect())
    }
}

/// A window to drag `paths` from, or without any, one to drop files on.
fn gtk_window(paths: &[PathBuf]) -> Result<(Child, Lines<BufReader<ChildStdout>>)> {
    // The system's own Python, which is the one that has GTK.
    let mut python = Command::new("/usr/bin/python3");
    python.args(["-c", include_str!("gtk_window.py")]).args(DRAG_START.map(|n| n.to_string()));
    let mut child = python.args(paths).stdout(Stdio::piped()).spawn()?;
    let mut news = BufReader::new(child.stdout.take().context("no pipe")?).lines();
    ensure!(news.next().is_some(), "the GTK program did not start: it needs python3-gi");
    Ok((child, news))
}

fn xdotool(arguments: &[&str]) -> Result<()> {
    run(Command::new("xdotool").args(arguments))
}
