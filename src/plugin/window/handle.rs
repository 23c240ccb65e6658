//! The open window, as the host's main thread sees it.

use std::sync::Arc;
use std::time::Instant;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, HostCallbacks, ParentWindowHandle, SpawnedEditor};
use nice_plug_egui::EguiEditorHandle;
use nice_plug_egui::baseview::{self, Error};

use super::host::Resizer;
use super::shared::Shared;
use crate::plugin::lock::lock;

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
        let window = Window { ours: self, inner: editor.window, _wait: wait };
        SpawnedEditor { handle: Handle(editor.handle), window }
    }
}

impl Drop for Opening {
    fn drop(&mut self) {
        *lock(&self.shared.native) = None;
        lock(&self.shared.sizing).close();
        self.shared.host.hang_up();
    }
}

struct WaitOnDrop(Arc<Shared>);

impl Drop for WaitOnDrop {
    fn drop(&mut self) {
        self.0.threads.wait();
        self.0.params.wishes.forget_unsent();
    }
}

/// Its fields are dropped in order: our part, then the closing, then the wait.
pub struct Window {
    ours: Opening,
    inner: baseview::Window,
    _wait: WaitOnDrop,
}

impl Window {
    fn ask_for_size(&self) {
        let request = lock(&self.ours.shared.sizing).take_request(Instant::now());
        if let Some(((points, scale), mut host)) = request.zip(self.ours.resizer.clone())
            && host.request_resize(points.into(), scale).is_ok()
        {
            // A CLAP host that agrees need not tell the window. If this fails, a frame asks again.
            let _ = self.inner.resize(NativeSize::<u32>::from_size(points.into(), scale));
        }
    }
}

pub struct Handle(EguiEditorHandle);

impl EditorHandle for Handle {
    type Window = Window;
    type Error = Error;

    fn run_until_closed(window: Window) -> Result<(), Error> {
        EguiEditorHandle::run_until_closed(window.inner)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Window) -> Result<(), Error> {
        self.0.set_parent(parent, &window.inner)
    }

    fn show(&self, window: &Window) -> Result<(), Error> {
        self.0.show(&window.inner)
    }

    fn hide(&self, window: &Window) -> Result<(), Error> {
        self.0.hide(&window.inner)
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Window) -> Result<(), Error> {
        lock(&window.ours.shared.sizing).host_resizes(size);
        self.0.set_size(size, &window.inner)
    }

    fn adjust_size(&self, size: NativeSize<u32>, window: &Window) -> Option<NativeSize<u32>> {
        self.0.adjust_size(size, &window.inner)
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &Window) -> Result<(), Error> {
        self.0.set_fallback_scale_factor(scale, &window.inner)
    }

    fn host_main_thread_callback(&self, window: &Window) {
        self.0.host_main_thread_callback(&window.inner);
        window.ours.shared.params.wishes.send(&window.ours.context.param_setter());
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
