//! Takes dropped files, with an OLE drop target in place of baseview's.

use std::cell::Cell;
use std::ffi::OsString;
use std::os::windows::ffi::OsStringExt;
use std::path::PathBuf;

use windows::Win32::Foundation::{HWND, POINTL};
use windows::Win32::System::Com::{DVASPECT_CONTENT, FORMATETC, IDataObject, TYMED_HGLOBAL};
use windows::Win32::System::Ole::{
    CF_HDROP, DROPEFFECT, DROPEFFECT_COPY, DROPEFFECT_LINK, DROPEFFECT_NONE, IDropTarget,
    IDropTarget_Impl, RegisterDragDrop, ReleaseStgMedium, RevokeDragDrop,
};
use windows::Win32::System::SystemServices::MODIFIERKEYS_FLAGS;
use windows::Win32::UI::Shell::{DragQueryFileW, HDROP};
use windows::core::{Ref, Result, implement};

use super::drag;
use crate::plugin::window::systems::drop_zone::DropZone;

const FILES: FORMATETC = FORMATETC {
    cfFormat: CF_HDROP.0,
    ptd: std::ptr::null_mut(),
    dwAspect: DVASPECT_CONTENT.0,
    lindex: -1,
    tymed: TYMED_HGLOBAL.0 as u32,
};

/// baseview has started OLE by now, and revokes whatever is registered when the window closes.
pub fn register(window: HWND, zone: DropZone) {
    let target: IDropTarget = DropTarget { zone, has_files: Cell::new(false) }.into();
    // SAFETY: this is the window's own thread, and OLE keeps the target alive.
    unsafe {
        let _ = RevokeDragDrop(window);
        let _ = RegisterDragDrop(window, &target);
    }
}

#[implement(IDropTarget, Agile = false)]
struct DropTarget {
    zone: DropZone,
    has_files: Cell<bool>,
}

impl DropTarget {
    /// Picks among the effects that the source allows. Never a move, which would delete the file.
    fn choose(&self, effect: *mut DROPEFFECT) -> bool {
        // SAFETY: OLE lends it for the length of the call.
        let Some(effect) = (unsafe { effect.as_mut() }) else { return false };
        let mut harmless = [DROPEFFECT_COPY, DROPEFFECT_LINK].into_iter();
        let chosen = harmless.find(|&one| self.has_files.get() && effect.contains(one));
        *effect = chosen.unwrap_or(DROPEFFECT_NONE);
        chosen.is_some()
    }
}

impl IDropTarget_Impl for DropTarget_Impl {
    fn DragEnter(
        &self,
        data: Ref<IDataObject>,
        _: MODIFIERKEYS_FLAGS,
        _: &POINTL,
        effect: *mut DROPEFFECT,
    ) -> Result<()> {
        // SAFETY: the format is a constant.
        let has_files = unsafe { data.ok()?.QueryGetData(&FILES) }.0 == 0;
        self.has_files.set(has_files && !drag::is_under_way());
        self.zone.set_hovered(self.choose(effect));
        Ok(())
    }

    fn DragOver(&self, _: MODIFIERKEYS_FLAGS, _: &POINTL, effect: *mut DROPEFFECT) -> Result<()> {
        self.choose(effect);
        Ok(())
    }

    fn DragLeave(&self) -> Result<()> {
        self.zone.set_hovered(false);
        Ok(())
    }

    fn Drop(
        &self,
        data: Ref<IDataObject>,
        _: MODIFIERKEYS_FLAGS,
        _: &POINTL,
        effect: *mut DROPEFFECT,
    ) -> Result<()> {
        let paths = data.as_ref().filter(|_| self.choose(effect)).and_then(paths);
        self.zone.drop_files(paths.unwrap_or_default());
        Ok(())
    }
}

fn paths(data: &IDataObject) -> Option<Vec<PathBuf>> {
    // SAFETY: the medium is read as the kind that it says it is, and then released once.
    unsafe {
        let mut medium = data.GetData(&FILES).ok()?;
        let paths = (medium.tymed == FILES.tymed).then(|| {
            let list = HDROP(medium.u.hGlobal.0);
            let path = |index| {
                let mut wide = vec![0; DragQueryFileW(list, index, None) as usize + 1];
                let length = DragQueryFileW(list, index, Some(&mut wide));
                wide.truncate(length as usize);
                OsString::from_wide(&wide).into()
            };
            (0..DragQueryFileW(list, u32::MAX, None)).map(path).collect()
        });
        ReleaseStgMedium(&mut medium);
        paths
    }
}
