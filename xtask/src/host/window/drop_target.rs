//! Takes dropped files through OLE, as a DAW's track does.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use windows::Win32::Foundation::{HWND, POINTL};
use windows::Win32::System::Com::{DVASPECT_CONTENT, FORMATETC, IDataObject, TYMED_HGLOBAL};
use windows::Win32::System::Ole::*;
use windows::Win32::System::SystemServices::MODIFIERKEYS_FLAGS;
use windows::Win32::UI::Input::KeyboardAndMouse::GetCapture;
use windows::Win32::UI::Shell::{DragQueryFileW, HDROP};
use windows::core::{Ref, Result, implement};

thread_local!(static DROPPED: RefCell<Vec<PathBuf>> = const { RefCell::new(Vec::new()) });
thread_local!(static HAS_LOST_THE_POINTER: Cell<bool> = const { Cell::new(false) });

// Relaxed: it is a flag of its own.
static IS_HOVERED: AtomicBool = AtomicBool::new(false);

/// Whether a drag has reached the window. Any thread may ask.
pub fn is_hovered() -> bool {
    IS_HOVERED.load(Relaxed)
}

/// The files that are dropped on `window` during `work`.
pub fn dropped_on(
    window: HWND,
    work: impl FnOnce() -> anyhow::Result<()>,
) -> anyhow::Result<Vec<PathBuf>> {
    // SAFETY: the window is this thread's, and outlives these calls.
    unsafe {
        OleInitialize(None)?;
        RegisterDragDrop(window, &IDropTarget::from(Target))?;
        let outcome = work();
        IS_HOVERED.store(false, Relaxed);
        RevokeDragDrop(window)?;
        // Wine goes on without it, but Windows may not.
        anyhow::ensure!(!HAS_LOST_THE_POINTER.take(), "the drag lost its capture of the pointer");
        outcome.map(|()| DROPPED.take())
    }
}

#[implement(IDropTarget, Agile = false)]
struct Target;

// SAFETY, throughout: OLE passes a variable for the effect, and the medium is released after its use.
impl IDropTarget_Impl for Target_Impl {
    fn DragEnter(
        &self,
        _: Ref<IDataObject>,
        keys: MODIFIERKEYS_FLAGS,
        at: &POINTL,
        effect: *mut DROPEFFECT,
    ) -> Result<()> {
        self.DragOver(keys, at, effect)
    }

    fn DragOver(&self, _: MODIFIERKEYS_FLAGS, _: &POINTL, effect: *mut DROPEFFECT) -> Result<()> {
        HAS_LOST_THE_POINTER
            .set(HAS_LOST_THE_POINTER.get() || unsafe { GetCapture() }.is_invalid());
        IS_HOVERED.store(true, Relaxed);
        unsafe { *effect = DROPEFFECT_COPY };
        Ok(())
    }

    fn DragLeave(&self) -> Result<()> {
        Ok(())
    }

    fn Drop(
        &self,
        data: Ref<IDataObject>,
        _: MODIFIERKEYS_FLAGS,
        _: &POINTL,
        _: *mut DROPEFFECT,
    ) -> Result<()> {
        let files = FORMATETC {
            cfFormat: CF_HDROP.0,
            dwAspect: DVASPECT_CONTENT.0,
            lindex: -1,
            tymed: TYMED_HGLOBAL.0 as u32,
            ..Default::default()
        };
        let mut name = [0; 1024];
        unsafe {
            let mut medium = data.ok()?.GetData(&files)?;
            let length = DragQueryFileW(HDROP(medium.u.hGlobal.0), 0, Some(&mut name));
            DROPPED.set(vec![String::from_utf16_lossy(&name[..length as usize]).into()]);
            ReleaseStgMedium(&mut medium);
        }
        Ok(())
    }
}
