//! The open window, as the host's main thread sees it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, ParentWindowHandle, SpawnedEditor};
use nice_plug_egui::EguiEditorHandle;
use nice_plug_egui::baseview::{self, Error};

use super::shared::Shared;
use crate::plugin::workarounds::window::host::Resizer;

/// Our part of a window, which clears up when dropped, whether or not the window ever opened.
pub struct Opening {
    shared: Arc<Shared>,
    resizer: Option<Resizer>,
    context: GuiContext,
}

impl Opening {
    pub fn new(shared: Arc<Shared>, resizer: Option<Resizer>, context: GuiContext) -> Self {
        Self { shared, resizer, context }
    }

    pub fn finish(self, editor: SpawnedEditor<EguiEditorHandle>) -> SpawnedEditor<Handle> {
        let wait = WaitOnDrop(self.shared.clone());
        let window = Window { ours: self, inner: Guarded(Some(editor.window)), _wait: wait };
        SpawnedEditor { handle: Handle(editor.handle), window }
    }
}

impl Drop for Opening {
    fn drop(&mut self) {
        *self.shared.native.lock() = None;
        self.shared.sizing.lock().close();
        self.shared.host.disconnect();
    }
}

struct WaitOnDrop(Arc<Shared>);

impl Drop for WaitOnDrop {
    fn drop(&mut self) {
        self.0.threads.wait();
        self.0.instance.pending_edits.forget_unsent();
        self.0.instance.app.lock().set_visible(false);
    }
}

/// Under X11, baseview passes a panic of the window's thread on to whoever closes the window.
struct Guarded(Option<baseview::Window>);

impl Guarded {
    fn with(&self, work: impl FnOnce(&baseview::Window) -> Result<(), Error>) -> Result<(), Error> {
        self.0.as_ref().map_or(Ok(()), work)
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        let _ = catch_unwind(AssertUnwindSafe(|| self.0.take().map(drop)));
    }
}

/// Its fields are dropped in order: our part, then the closing, then the wait.
pub struct Window {
    ours: Opening,
    inner: Guarded,
    _wait: WaitOnDrop,
}

impl Window {
    fn ask_for_size(&self) {
        let request = self.ours.shared.sizing.lock().take_request(Instant::now());
        if let Some(((points, scale), host)) = request.zip(self.ours.resizer.as_ref())
            && host.ask_for(points.into(), scale)
        {
            // A CLAP host that agrees need not tell the window. If this fails, a frame asks again.
            let size = NativeSize::<u32>::from_size(points.into(), scale);
            let _ = self.inner.with(|window| window.resize(size));
        }
    }
}

pub struct Handle(EguiEditorHandle);

impl EditorHandle for Handle {
    type Window = Window;
    type Error = Error;

    fn run_until_closed(mut window: Window) -> Result<(), Error> {
        window.inner.0.take().map_or(Ok(()), EguiEditorHandle::run_until_closed)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Window) -> Result<(), Error> {
        window.inner.with(|window| self.0.set_parent(parent, window))
    }

    fn show(&self, window: &Window) -> Result<(), Error> {
        window.inner.with(|window| self.0.show(window))
    }

    fn hide(&self, window: &Window) -> Result<(), Error> {
        window.ours.shared.instance.app.lock().set_visible(false);
        window.inner.with(|window| self.0.hide(window))
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Window) -> Result<(), Error> {
        window.ours.shared.sizing.lock().host_resizes(size);
        window.inner.with(|window| self.0.set_size(size, window))
    }

    fn adjust_size(&self, size: NativeSize<u32>, window: &Window) -> Option<NativeSize<u32>> {
        self.0.adjust_size(size, window.inner.0.as_ref()?)
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &Window) -> Result<(), Error> {
        window.inner.with(|window| self.0.set_fallback_scale_factor(scale, window))
    }

    fn host_main_thread_callback(&self, window: &Window) {
        window.ours.shared.host.begin_callback();
        if let Some(inner) = &window.inner.0 {
            self.0.host_main_thread_callback(inner);
        }
        window.ours.shared.instance.pending_edits.send(&window.ours.context.param_setter());
        window.ask_for_size();
    }

    fn state_changed(&self) {
        self.0.state_changed();
    }

    fn param_value_changed(&self, id: &str, value: f32) {
        self.0.param_value_changed(id, value);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.0.param_modulation_changed(id, offset);
    }
}
