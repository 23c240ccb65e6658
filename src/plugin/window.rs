//! The editor's window. nice-plug's own cannot take its size from a project, so this wraps it.

use std::cell::RefCell;
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use egui::Vec2;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::{
    EguiEditor, EguiEditorState, EguiNiceSettings, RepaintNotifier, create_egui_editor,
};

use super::app::App;
use super::params::KeyglassParams;
use super::pin::keep_library_loaded;
use super::session::LARGEST_SIZE;
use super::window_handle::Handle;
use crate::editor::SMALLEST_SIZE;

/// How often the window looks for news from the audio thread, and so the meter's frame rate.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
const RESIZE_HINT: ResizeHint = ResizeHint::resizable()
    .with_min_max_logical_size(Some(logical(SMALLEST_SIZE)), Some(logical(LARGEST_SIZE)));

const fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize { width: size.x, height: size.y }
}

pub struct EditorWindow {
    app: App,
    repaint: RepaintNotifier,
    inner: RefCell<Inner>,
}

struct Inner {
    state: Arc<EguiEditorState>,
    editor: EguiEditor<App>,
}

impl Inner {
    fn new(app: &App, repaint: &RepaintNotifier) -> Option<Self> {
        let state = EguiEditorState::from_size(logical(app.session.lock().size), 1.0);
        let settings = EguiNiceSettings::new()
            .with_tile("Keyglass")
            .with_resize_hint(RESIZE_HINT)
            .with_repaint_poll_interval(POLL_INTERVAL);
        Some(Self {
            editor: create_egui_editor(state.clone(), repaint.clone(), settings, app.clone())?,
            state,
        })
    }
}

impl EditorWindow {
    pub fn new(params: Arc<KeyglassParams>) -> Option<Self> {
        let (repaint, app) = (params.answers.signals.repaint.clone(), App::new(params));
        Some(Self { inner: RefCell::new(Inner::new(&app, &repaint)?), app, repaint })
    }

    fn adopt_saved_size(&self) {
        // A host may ask for the size from inside `spawn`.
        let Ok(mut inner) = self.inner.try_borrow_mut() else { return };
        let saved = logical(self.app.session.lock().size);
        if !inner.state.is_open()
            && inner.state.logical_size() != saved
            && let Some(resized) = Inner::new(&self.app, &self.repaint)
        {
            *inner = resized;
        }
    }
}

impl Editor for EditorWindow {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        scale: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        keep_library_loaded();
        self.adopt_saved_size();
        let spawn =
            || self.inner.borrow().editor.spawn(parent, wait_for_parent, scale, context, host);
        // A broken graphics driver costs the window, and not the project.
        catch_unwind(AssertUnwindSafe(spawn))
            .unwrap_or_else(|_| Err("the window could not be opened".into()))
            .map(|editor| self.app.threads.wrap(editor))
    }

    fn size(&self) -> NativeSize<u32> {
        self.adopt_saved_size();
        self.inner.borrow().editor.size()
    }

    fn resize_hint(&self) -> ResizeHint {
        RESIZE_HINT
    }
}
