//! The host's side of an open editor.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::frame::Frame;
#[cfg(target_os = "macos")]
pub use super::macos::MacFrame as NativeFrame;
#[cfg(windows)]
pub use super::windows::WindowsFrame as NativeFrame;
#[cfg(target_os = "linux")]
pub use super::x11::X11Frame as NativeFrame;
use crate::host::plugin::{Plugin, ScaleComes};

pub struct EditorWindow {
    pub frame: Arc<NativeFrame>,
    /// What the host tells the plugin.
    pub scale: f64,
}

impl EditorWindow {
    /// Shows the editor in an ordinary window, until a person closes that.
    pub fn show_until_closed<P: Plugin>(plugin: &mut P, title: &str) -> Result<()> {
        let window = Self::in_frame(NativeFrame::titled(title)?, plugin, 1.0, P::SCALE_COMES)?;
        let mut size = None;
        while !window.frame.is_closed() {
            if let Ok(new) = window.frame.size()
                && size.replace(new).is_some_and(|old| old != new)
            {
                // It refuses a size that is too small for it.
                let _ = plugin.resize_editor(new);
            }
            window.wait(plugin, 0.02)?;
        }
        window.close(plugin);
        Ok(())
    }

    pub(super) fn in_frame(
        frame: NativeFrame,
        plugin: &mut impl Plugin,
        scale: f64,
        order: ScaleComes,
    ) -> Result<Self> {
        let window = Self { frame: Arc::new(frame), scale };
        window.attach(plugin, order).inspect_err(|_| plugin.destroy_editor()).map(|()| window)
    }

    fn attach(&self, plugin: &mut impl Plugin, order: ScaleComes) -> Result<()> {
        let frame = self.frame.clone();
        plugin.create_editor(Arc::new(move |size| {
            // If this fails the window is gone, which the next call finds out.
            let _ = frame.fit(size);
            frame.repaint();
        }))?;
        if order == ScaleComes::BeforeAttaching {
            plugin.set_editor_scale(self.scale)?;
        }
        self.frame.fit(plugin.editor_size()?)?;
        // SAFETY: `close` destroys the editor before the window goes.
        unsafe { plugin.attach_editor(self.frame.handle()) }?;
        if order == ScaleComes::AfterAttaching {
            plugin.set_editor_scale(self.scale)?;
        }
        Ok(())
    }

    pub fn close(self, plugin: &mut impl Plugin) {
        plugin.destroy_editor();
    }

    /// Serves the plugin's requests for a while.
    pub fn wait(&self, plugin: &mut impl Plugin, seconds: f64) -> Result<()> {
        let end = Instant::now() + Duration::from_secs_f64(seconds);
        while Instant::now() < end {
            plugin.idle();
            self.frame.pause(0.005);
        }
        Ok(())
    }
}
