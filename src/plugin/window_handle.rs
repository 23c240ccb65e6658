//! An open window that is really gone once it is dropped.
//!
//! Under X11, baseview 0.4 often returns from closing a window without joining its thread, which
//! then draws into a parent that the host has destroyed.

use std::cell::Cell;
use std::sync::{Arc, Weak};
use std::thread;
use std::time::{Duration, Instant};

use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, ParentWindowHandle, SpawnedEditor};
use nice_plug_egui::EguiEditorHandle;
use nice_plug_egui::baseview::{self, Error};

/// A thread that is stuck in a graphics driver must not hang the host as well.
const LONGEST_WAIT: Duration = Duration::from_secs(3);

thread_local!(static WATCHED: Cell<Weak<()>> = const { Cell::new(Weak::new()) });

/// Counts a plugin's window threads, each of which holds a weak reference until it ends.
#[derive(Clone, Default)]
pub struct ThreadWatch(Arc<()>);

impl ThreadWatch {
    pub fn watch_this_thread(&self) {
        // Elsewhere the window lives on the host's own thread.
        if cfg!(target_os = "linux") {
            WATCHED.set(Arc::downgrade(&self.0));
        }
    }

    pub fn wrap(&self, editor: SpawnedEditor<EguiEditorHandle>) -> SpawnedEditor<Handle> {
        let window = Window { inner: editor.window, _wait: WaitOnDrop(self.clone()) };
        SpawnedEditor { handle: Handle(editor.handle), window }
    }
}

struct WaitOnDrop(ThreadWatch);

impl Drop for WaitOnDrop {
    fn drop(&mut self) {
        let (Self(ThreadWatch(threads)), start) = (self, Instant::now());
        while Arc::weak_count(threads) > 0 && start.elapsed() < LONGEST_WAIT {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

/// Its fields are dropped in order: first the closing, then the wait.
pub struct Window {
    inner: baseview::Window,
    _wait: WaitOnDrop,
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
