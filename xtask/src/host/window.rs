//! The editor in an X11 window, with xdotool as its user.

use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ConfigureWindowAux, ConnectionExt, CreateWindowAux, EventMask, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::Instance;
use crate::workspace::run;

pub struct EditorWindow {
    gui: PluginGui,
    connection: RustConnection,
    window: u32,
    scale: f64,
}

impl EditorWindow {
    pub fn open(instance: &mut Instance, scale: f64) -> Result<Self> {
        let (connection, screen) =
            RustConnection::connect(None).context("there is no X display")?;
        let (window, root) = (connection.generate_id()?, connection.setup().roots[screen].root);
        let attributes = CreateWindowAux::new().event_mask(EventMask::KEY_PRESS);
        connection.create_window(
            0,
            window,
            root,
            0,
            0,
            100,
            100,
            0,
            WindowClass::INPUT_OUTPUT,
            0,
            &attributes,
        )?;
        connection.map_window(window)?;
        let editor = Self { gui: instance.extension()?, connection, window, scale };
        if let Err(error) = editor.attach(instance) {
            editor.close(instance);
            return Err(error);
        }
        Ok(editor)
    }

    fn attach(&self, instance: &mut Instance) -> Result<()> {
        let (gui, plugin) = (self.gui, instance.plugin.plugin_handle());
        gui.create(&plugin, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false })?;
        gui.set_scale(&plugin, self.scale)?;
        self.fit(gui.get_size(&plugin).context("the editor has no size")?)?;
        // SAFETY: `close` destroys the editor before the window goes.
        unsafe { gui.set_parent(&plugin, Window::from_x11_handle(self.window.into())) }?;
        Ok(gui.show(&plugin)?)
    }

    pub fn close(self, instance: &mut Instance) {
        self.gui.destroy(&instance.plugin.plugin_handle());
    }

    fn fit(&self, size: GuiSize) -> Result<()> {
        let size = ConfigureWindowAux::new().width(size.width).height(size.height);
        self.connection.configure_window(self.window, &size)?;
        Ok(self.connection.sync()?)
    }

    /// In pixels.
    pub fn size(&self) -> Result<[u16; 2]> {
        let geometry = self.connection.get_geometry(self.window)?.reply()?;
        Ok([geometry.width, geometry.height])
    }

    /// In points, as are the places to click.
    pub fn resize(&self, instance: &mut Instance, size: [f64; 2]) -> Result<()> {
        let [width, height] = size.map(|points| (points * self.scale) as u32);
        self.fit(GuiSize { width, height })?;
        Ok(self.gui.set_size(&instance.plugin.plugin_handle(), GuiSize { width, height })?)
    }

    /// Serves the plugin's requests for a while.
    pub fn wait(&self, instance: &mut Instance, seconds: f64) -> Result<()> {
        let end = Instant::now() + Duration::from_secs_f64(seconds);
        while Instant::now() < end {
            instance.idle();
            let size =
                instance.plugin.access_shared_handler(|requests| requests.size.lock().ok()?.take());
            size.map_or(Ok(()), |size| self.fit(size))?;
            thread::sleep(Duration::from_millis(5));
        }
        Ok(())
    }

    /// Gives up after half a minute.
    pub fn wait_until(
        &self,
        instance: &mut Instance,
        mut done: impl FnMut(&mut Instance) -> bool,
    ) -> Result<()> {
        for _ in 0..600 {
            if done(instance) {
                return Ok(());
            }
            self.wait(instance, 0.05)?;
        }
        anyhow::bail!("the editor never got there")
    }

    pub fn point_at(&self, place: [f64; 2]) -> Result<()> {
        let [x, y] = place.map(|points| format!("{:.0}", points * self.scale));
        xdotool(&["mousemove", "--window", &self.window.to_string(), &x, &y, "sleep", "0.1"])
    }

    pub fn click(&self, place: [f64; 2]) -> Result<()> {
        self.point_at(place)?;
        xdotool(&["click", "1", "sleep", "0.2"])
    }

    pub fn drag(&self, from: [f64; 2], to: [f64; 2]) -> Result<()> {
        self.point_at(from)?;
        xdotool(&["mousedown", "1", "sleep", "0.3"])?;
        self.point_at(to)?;
        xdotool(&["sleep", "0.5", "mouseup", "1"])
    }

    pub fn press(&self, key: &str) -> Result<()> {
        xdotool(&["key", key])
    }

    /// Types `path` into the editor's field, at the default size, and presses Enter.
    pub fn enter_path(&self, path: &Path) -> Result<()> {
        self.click([300.0, 456.0])?;
        xdotool(&["type", "--delay", "4", &path.to_string_lossy()])?;
        self.press("Return")
    }

    /// How many key presses have reached the host since this was last asked.
    pub fn take_key_presses(&self) -> Result<usize> {
        self.connection.sync()?;
        let events = std::iter::from_fn(|| self.connection.poll_for_event().ok().flatten());
        Ok(events.filter(|event| matches!(event, Event::KeyPress(_))).count())
    }

    /// Needs ImageMagick.
    pub fn photograph(&self, path: &Path) -> Result<()> {
        run(Command::new("import")
            .args(["-window", &self.window.to_string(), "-depth", "8"])
            .arg(path))
    }
}

fn xdotool(arguments: &[&str]) -> Result<()> {
    run(Command::new("xdotool").args(arguments))
}
