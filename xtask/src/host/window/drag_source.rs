//! Drags files to wherever the pointer is, through OLE and the shell's own data object.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use windows::Win32::Foundation::{DRAGDROP_S_CANCEL, DRAGDROP_S_DROP, HWND, S_OK};
use windows::Win32::System::Com::IDataObject;
use windows::Win32::System::Ole::*;
use windows::Win32::System::SystemServices::MODIFIERKEYS_FLAGS;
use windows::Win32::UI::Shell::{
    ILCreateFromPathW, ILFindLastID, ILFree, IShellFolder, SHBindToParent,
};
use windows::core::{BOOL, HRESULT, HSTRING, implement};

/// Time for the target to be entered, and to draw.
const HOVER: Duration = Duration::from_secs(1);

#[implement(IDropSource, Agile = false)]
struct Source<'a> {
    began: Instant,
    hovering: RefCell<&'a mut dyn FnMut() -> bool>,
    is_over: Cell<bool>,
}

impl IDropSource_Impl for Source_Impl<'_> {
    fn QueryContinueDrag(&self, _: BOOL, _: MODIFIERKEYS_FLAGS) -> HRESULT {
        if self.began.elapsed() < HOVER || self.is_over.replace(true) {
            return S_OK;
        }
        if self.hovering.borrow_mut()() { DRAGDROP_S_DROP } else { DRAGDROP_S_CANCEL }
    }

    fn GiveFeedback(&self, _: DROPEFFECT) -> HRESULT {
        S_OK
    }
}

/// The files lie in one folder. They are dropped if `hovering` returns true.
pub fn drag(paths: &[PathBuf], hovering: &mut dyn FnMut() -> bool) -> Result<()> {
    let (began, is_over) = (Instant::now(), Cell::new(false));
    let source: IDropSource = Source { began, hovering: hovering.into(), is_over }.into();
    // SAFETY: each id is freed once, after the data object has copied it.
    unsafe {
        OleInitialize(None)?;
        let id = |path: &PathBuf| ILCreateFromPathW(&HSTRING::from(path.as_path())).cast_const();
        let ids: Vec<_> = paths.iter().map(id).collect();
        let folder: IShellFolder = SHBindToParent(ids[0], None)?;
        let names: Vec<_> = ids.iter().map(|&id| ILFindLastID(id).cast_const()).collect();
        let data = folder.GetUIObjectOf::<IDataObject>(HWND::default(), &names, None);
        ids.into_iter().for_each(|id| ILFree(Some(id)));
        let (allowed, mut effect) = (DROPEFFECT_COPY | DROPEFFECT_MOVE, DROPEFFECT_NONE);
        DoDragDrop(&data?, &source, allowed, &mut effect).ok()?;
        anyhow::ensure!(effect != DROPEFFECT_MOVE, "the files would have been deleted");
    }
    Ok(())
}
