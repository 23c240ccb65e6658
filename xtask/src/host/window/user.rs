//! A stand-in for the editor's user. Places and sizes are in points.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::editor::{EditorWindow, NativeFrame};
use super::frame::Frame;
use super::places;
use super::puppet::{Key, Picture, Puppet};
use crate::host::plugin::{Pixels, Plugin, ScaleComes};

impl EditorWindow {
    /// `scale` is what the host tells the plugin.
    pub fn open<P: Plugin>(plugin: &mut P, scale: f64) -> Result<Self> {
        Self::open_with(plugin, scale, P::SCALE_COMES)
    }

    pub fn open_with(plugin: &mut impl Plugin, scale: f64, order: ScaleComes) -> Result<Self> {
        Self::in_frame(NativeFrame::bare()?, plugin, scale, order)
    }

    /// Of the host's window and of the editor's inside it, in pixels.
    pub fn sizes(&self) -> Result<[Pixels; 2]> {
        Ok([self.frame.size()?, self.frame.editor_size()?])
    }

    pub fn resize(&self, plugin: &mut impl Plugin, size: [f64; 2]) -> Result<()> {
        self.frame.fit(self.pixels(size))?;
        plugin.resize_editor(self.pixels(size))
    }

    /// Without telling the plugin, which is how Ardour closes an editor.
    pub fn hide(&self) -> Result<()> {
        self.frame.hide()
    }

    /// Lets the editor draw, without serving its requests.
    pub fn pause(&self, seconds: f64) {
        self.frame.pause(seconds);
    }

    /// Gives up after half a minute.
    pub fn wait_until<P: Plugin>(
        &self,
        plugin: &mut P,
        mut done: impl FnMut(&mut P) -> bool,
    ) -> Result<()> {
        for _ in 0..600 {
            if done(plugin) {
                return Ok(());
            }
            self.wait(plugin, 0.05)?;
        }
        bail!("the editor never got there")
    }

    /// Until the editor has drawn itself, and any contest over its size is over.
    pub fn wait_until_ready(&self, plugin: &mut impl Plugin) -> Result<()> {
        self.wait_until(plugin, |_| self.picture().is_ok_and(|picture| !picture.is_blank()))
            .with_context(|| format!("nothing was drawn, at {:?}", self.sizes()))?;
        self.wait(plugin, 0.8)
    }

    pub fn point_at(&self, place: [f64; 2]) -> Result<()> {
        self.frame.point_at(self.pixels(place)).map(|()| self.frame.pause(0.1))
    }

    pub fn click(&self, place: [f64; 2]) -> Result<()> {
        self.hold(place)?;
        self.let_go().map(|()| self.frame.pause(0.2))
    }

    /// For a control that a busy machine may not have drawn yet. Each round of clicks gets 3 s.
    pub fn click_until<P: Plugin>(
        &self,
        plugin: &mut P,
        places: &[[f64; 2]],
        mut done: impl FnMut(&mut P) -> bool,
    ) -> Result<()> {
        for _ in 0..10 {
            places.iter().try_for_each(|&place| self.click(place))?;
            for _ in 0..60 {
                self.wait(plugin, 0.05)?;
                if done(plugin) {
                    return Ok(());
                }
            }
        }
        bail!("the clicks had no effect")
    }

    /// Opens the settings menu, and clicks a place in it.
    pub fn choose_setting(&self, place: [f64; 2]) -> Result<()> {
        self.click(places::SETTINGS)?;
        self.frame.pause(0.3);
        self.click(place)
    }

    pub fn drag(&self, from: [f64; 2], to: [f64; 2]) -> Result<()> {
        self.hold(from).map(|()| self.frame.pause(0.3))?;
        // In steps, as a hand moves. Wine may cancel a lone move that leaves the window.
        for beyond in [12.0, 8.0, 4.0, 0.0] {
            self.point_at(to.map(|place| place + beyond)).map(|()| self.frame.pause(0.1))?;
        }
        self.frame.pause(0.3);
        self.frame.set_button(false)
    }

    /// Drags files in from elsewhere, calls `hovering`, and drops them if it returns true.
    pub fn drag_files(
        &self,
        paths: &[PathBuf],
        place: [f64; 2],
        mut hovering: impl FnMut() -> bool,
    ) -> Result<()> {
        self.frame.drag_files(paths, self.pixels(place), &mut hovering)
    }

    /// Drags from `place` to another window, and returns the files that arrive there.
    pub fn drag_out(&self, place: [f64; 2]) -> Result<Vec<PathBuf>> {
        self.frame.drag_out(self.pixels(place))
    }

    /// Presses the mouse's button there, until [`let_go`](Self::let_go).
    pub fn hold(&self, place: [f64; 2]) -> Result<()> {
        self.point_at(place).and_then(|()| self.frame.set_button(true))
    }

    pub fn let_go(&self) -> Result<()> {
        self.frame.set_button(false)
    }

    pub fn press(&self, key: Key) -> Result<()> {
        self.frame.press(key)
    }

    pub fn type_text(&self, text: &str) -> Result<()> {
        self.frame.type_text(text)
    }

    /// Types `path` into the editor's field, at the default size, and presses Enter.
    pub fn enter_path(&self, path: &Path) -> Result<()> {
        self.click(places::PATH_FIELD)?;
        self.frame.pause(0.2);
        self.frame.type_text(&path.to_string_lossy())?;
        self.press(Key::Enter)
    }

    /// How many key presses have reached the host since this was last asked.
    pub fn take_key_presses(&self) -> Result<usize> {
        self.frame.take_key_presses()
    }

    /// Red, green and blue.
    pub fn colour_at(&self, place: [f64; 2]) -> Result<[u8; 3]> {
        Ok(self.picture()?.colour_at(self.pixels(place)))
    }

    /// Between two corners, row by row.
    pub fn colours_in(&self, corners: [[f64; 2]; 2]) -> Result<Vec<[u8; 3]>> {
        self.frame.colours_in(corners.map(|place| self.pixels(place)))
    }

    pub fn photograph(&self, path: &Path) -> Result<()> {
        self.picture()?.write_png(path)
    }

    /// The system's handle for the host's window.
    pub fn handle(&self) -> *mut std::ffi::c_void {
        self.frame.handle()
    }

    fn picture(&self) -> Result<Picture> {
        self.frame.picture()
    }

    fn pixels(&self, points: [f64; 2]) -> Pixels {
        points.map(|points| (points * self.scale).round() as u32)
    }
}
