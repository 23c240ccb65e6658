//! The editor's window. It wraps nice-plug-egui's, which cannot take its size from a project, does
//! not know the screen's scale, keeps keys from the host, and discards dropped files.
//!
//! `drawing` makes each frame, and `requests` does what the app asks of the desktop. `handle` is the
//! same window as the host's main thread sees it, and `shared` is what those two have in common. All
//! that differs between systems lies in `systems`.

mod dialog;
mod drawing;
mod handle;
mod requests;
mod saving;
mod shared;
mod systems;

use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use egui::Vec2;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::{EguiEditorState, EguiNiceSettings, create_egui_editor};

use self::drawing::Drawing;
use self::handle::{Handle, Opening};
pub use self::saving::home_folder;
use self::shared::Shared;
use self::systems::Native;
use self::systems::system::System;
use super::instance::Instance;
use crate::editor::{LARGEST_SIZE, SMALLEST_SIZE};

/// How often the window looks for news from the audio thread.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
const RESIZE_HINT: ResizeHint = ResizeHint::resizable()
    .with_min_max_logical_size(Some(logical(SMALLEST_SIZE)), Some(logical(LARGEST_SIZE)));

const fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize { width: size.x, height: size.y }
}

pub fn lower_priority() {
    Native::lower_priority();
}

pub struct EditorWindow {
    shared: Arc<Shared>,
}

impl EditorWindow {
    /// None where no window can be drawn. The host then shows the bare parameters.
    pub fn new(instance: Arc<Instance>) -> Option<Self> {
        Native::can_draw().then(|| Self { shared: Arc::new(Shared::new(instance)) })
    }

    /// The scale that a new window will most likely have.
    fn likely_scale(&self) -> Option<f64> {
        Native::screen_scale().or(self.shared.instance.signals.host_scale())
    }
}

impl Editor for EditorWindow {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        _: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        Native::keep_library_loaded();
        let (shared, scale) = (&self.shared, self.likely_scale());
        let size = shared.instance.app.lock().size();
        shared.sizing.lock().open(size, scale);
        let (resizer, host) = shared.host.share(host);
        let opening = Opening::new(shared.clone(), resizer, context.clone());
        let settings = EguiNiceSettings::new()
            .with_tile("Keyglass")
            .with_resize_hint(RESIZE_HINT)
            .with_repaint_poll_interval(POLL_INTERVAL);
        let (state, repaint) =
            (EguiEditorState::from_size(logical(size), 1.0), shared.instance.repaint.clone());
        let editor = create_egui_editor(state, repaint, settings, Drawing::new(shared.clone()))
            .ok_or("the editor could not be made")?;
        // A broken graphics driver costs the window, and not the project.
        catch_unwind(AssertUnwindSafe(|| {
            editor.spawn(parent, wait_for_parent, scale, context, host)
        }))
        .unwrap_or_else(|_| Err("the window could not be opened".into()))
        .map(|editor| {
            // Under X11 it opens at the screen's scale or at none. And until its thread has
            // answered one request, it would not hear that it is to close.
            let _ = editor.window.resize(logical(size));
            opening.finish(editor)
        })
    }

    fn size(&self) -> NativeSize<u32> {
        let saved = self.shared.instance.app.lock().size();
        self.shared.sizing.lock().tell_host(saved, || self.likely_scale())
    }

    fn resize_hint(&self) -> ResizeHint {
        RESIZE_HINT
    }
}
