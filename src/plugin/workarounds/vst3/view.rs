//! The views that a host asks for, all in front of one of nice-plug's. They work round these faults:
//!
//! - `getSize` gives the new size during `resizeView`, so a host that compares the two never resizes.
//! - A scale that comes before `attached` is forgotten, and one of zero panics.
//! - A view that a host makes only to see if there is one takes the open view's requests.
//! - A call from inside `attached` or `removed` aborts or hangs.

use std::ffi::c_void;
use std::ptr::null_mut;
use std::sync::Arc;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use parking_lot::Mutex;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::plug_frame::PlugFrame;
use crate::plugin::workarounds::plugin_access::{PluginAccess, is_sane_scale};

/// What the views of one instance share. One of them at a time is attached.
pub struct Editor {
    original: ComPtr<IPlugView>,
    frame: ComWrapper<PlugFrame>,
    access: Arc<dyn PluginAccess>,
    stage: Mutex<ViewState>,
}

#[derive(Clone, Copy, PartialEq)]
enum ViewState {
    Closed,
    /// nice-plug is opening or closing the window, and must not be called.
    Changing,
    /// In the view at this address.
    Open(usize),
}

// SAFETY, throughout: each pointer from the host is null, or as the specification describes it.
impl Editor {
    pub fn new(original: ComPtr<IPlugView>, access: Arc<dyn PluginAccess>) -> Option<Arc<Self>> {
        let frame = ComWrapper::new(PlugFrame::default());
        unsafe { original.setFrame(frame.as_com_ref()?.as_ptr()) };
        Some(Arc::new(Self { original, frame, access, stage: Mutex::new(ViewState::Closed) }))
    }

    pub fn new_view(self: &Arc<Self>) -> Option<ComPtr<IPlugView>> {
        let view = View { editor: self.clone(), this: AtomicPtr::default(), frame: None.into() };
        let view = ComWrapper::new(view);
        view.to_com_ptr().inspect(|this| view.this.store(this.as_ptr(), Relaxed))
    }

    pub fn close(&self) {
        if let ViewState::Open(_) = self.stage() {
            *self.stage.lock() = ViewState::Changing;
            unsafe { self.original.removed() };
            self.finish_closing();
        }
    }

    fn finish_closing(&self) {
        self.frame.connect(None, null_mut());
        self.frame.drain();
        *self.stage.lock() = ViewState::Closed;
    }

    fn stage(&self) -> ViewState {
        *self.stage.lock()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.frame.release_handler();
    }
}

struct View {
    editor: Arc<Editor>,
    /// As the host knows it. Relaxed: it is set before the host has it.
    this: AtomicPtr<IPlugView>,
    frame: Mutex<Option<ComPtr<IPlugFrame>>>,
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

impl View {
    fn open_stage(&self) -> ViewState {
        ViewState::Open(self.this.load(Relaxed).addr())
    }

    /// nice-plug's view, while the window is open in this one.
    fn open(&self) -> Option<&ComPtr<IPlugView>> {
        (self.editor.stage() == self.open_stage()).then_some(&self.editor.original)
    }

    fn connect(&self) {
        let frame = self.frame.lock().clone();
        self.editor.frame.connect(frame, self.this.load(Relaxed));
    }
}

impl Drop for View {
    fn drop(&mut self) {
        if self.open().is_some() {
            self.editor.close();
        }
    }
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, kind: FIDString) -> tresult {
        unsafe { self.editor.original.isPlatformTypeSupported(kind) }
    }

    unsafe fn attached(&self, parent: *mut c_void, kind: FIDString) -> tresult {
        let editor = &self.editor;
        if editor.stage() != ViewState::Closed {
            return kResultFalse;
        }
        *editor.stage.lock() = ViewState::Changing;
        let result = unsafe { editor.original.attached(parent, kind) };
        if result == kResultOk {
            *editor.stage.lock() = self.open_stage();
            self.connect();
        } else {
            editor.finish_closing();
        }
        result
    }

    unsafe fn removed(&self) -> tresult {
        self.open().map_or(kResultFalse, |_| {
            self.editor.close();
            kResultOk
        })
    }

    unsafe fn onWheel(&self, _: f32) -> tresult {
        kNotImplemented
    }

    unsafe fn onKeyDown(&self, key: char16, code: i16, modifiers: i16) -> tresult {
        self.open().map_or(kResultFalse, |view| unsafe { view.onKeyDown(key, code, modifiers) })
    }

    unsafe fn onKeyUp(&self, key: char16, code: i16, modifiers: i16) -> tresult {
        self.open().map_or(kResultFalse, |view| unsafe { view.onKeyUp(key, code, modifiers) })
    }

    unsafe fn getSize(&self, place: *mut ViewRect) -> tresult {
        let Some(place) = (unsafe { place.as_mut() }) else { return kInvalidArgument };
        let (editor, known) = (&self.editor, *self.editor.frame.known_size.lock());
        *place = match (editor.stage(), known) {
            (ViewState::Changing | ViewState::Open(_), Some(known)) => known,
            (ViewState::Changing, None) => return kResultFalse,
            _ if unsafe { editor.original.getSize(place) } == kResultOk => *place,
            _ => return kResultFalse,
        };
        *editor.frame.known_size.lock() = Some(*place);
        kResultOk
    }

    unsafe fn onSize(&self, size: *mut ViewRect) -> tresult {
        let Some(&new) = (unsafe { size.as_ref() }) else { return kInvalidArgument };
        let result = self.open().map_or(kResultFalse, |view| unsafe { view.onSize(size) });
        if self.open().is_some() && new.right > new.left && new.bottom > new.top {
            let (right, bottom) = (new.right - new.left, new.bottom - new.top);
            *self.editor.frame.known_size.lock() =
                Some(ViewRect { left: 0, top: 0, right, bottom });
        }
        result
    }

    unsafe fn onFocus(&self, _: TBool) -> tresult {
        kNotImplemented
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        *self.frame.lock() = unsafe { ComRef::from_raw(frame) }.map(|frame| frame.to_com_ptr());
        if self.open().is_some() {
            self.connect();
        }
        kResultOk
    }

    unsafe fn canResize(&self) -> tresult {
        kResultTrue
    }

    unsafe fn checkSizeConstraint(&self, size: *mut ViewRect) -> tresult {
        self.open().map_or(kResultFalse, |view| unsafe { view.checkSizeConstraint(size) })
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        if !is_sane_scale(scale.into()) {
            return kInvalidArgument;
        }
        self.editor.access.set_host_scale(scale.into());
        let Some(open) = self.open().and_then(ComPtr::cast::<IPlugViewContentScaleSupport>) else {
            return kResultOk;
        };
        unsafe { open.setContentScaleFactor(scale) }
    }
}
