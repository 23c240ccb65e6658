//! Drags a file out, through OLE and the shell's own data object.
//!
//! `DoDragDrop` runs a message loop of its own, in which frames are drawn and the host may close the
//! editor. So it starts from a timer, when no call of ours or the host's is under way.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};

use windows::Win32::Foundation::{
    DRAGDROP_S_CANCEL, DRAGDROP_S_DROP, DRAGDROP_S_USEDEFAULTCURSORS, HWND, LPARAM, S_OK, WPARAM,
};
use windows::Win32::System::Com::IDataObject;
use windows::Win32::System::Ole::{
    DROPEFFECT, DROPEFFECT_COPY, DROPEFFECT_NONE, DoDragDrop, IDropSource, IDropSource_Impl,
};
use windows::Win32::System::SystemServices::{MK_LBUTTON, MODIFIERKEYS_FLAGS};
use windows::Win32::UI::Input::KeyboardAndMouse::{GetKeyState, VK_LBUTTON};
use windows::Win32::UI::Shell::{ILCreateFromPathW, ILFree, IShellFolder, SHBindToParent};
use windows::Win32::UI::WindowsAndMessaging::{KillTimer, PostMessageW, SetTimer, WM_LBUTTONUP};
use windows::core::{BOOL, HRESULT, HSTRING, Result, implement};

/// Apart from baseview's own.
const TIMER: usize = 0x4b65_7967;

thread_local! {
    static WAITING: RefCell<Option<PathBuf>> = const { RefCell::new(None) };
    static IS_UNDER_WAY: Cell<bool> = const { Cell::new(false) };
}

pub fn start(window: HWND, path: &Path) {
    if !is_under_way() {
        WAITING.set(Some(path.to_owned()));
        // SAFETY: this is the window's own thread, and the library is pinned.
        unsafe { SetTimer(Some(window), TIMER, 0, Some(on_timer)) };
    }
}

pub fn is_under_way() -> bool {
    IS_UNDER_WAY.get()
}

unsafe extern "system" fn on_timer(window: HWND, _: u32, _: usize, _: u32) {
    // SAFETY: these calls take numbers and a handle, which the system checks.
    unsafe {
        let _ = KillTimer(Some(window), TIMER);
        let is_still_down = GetKeyState(VK_LBUTTON.0.into()) < 0;
        let Some(path) = WAITING.take().filter(|_| is_still_down) else { return };
        IS_UNDER_WAY.set(true);
        let _ = drag(&path);
        IS_UNDER_WAY.set(false);
        // OLE has kept the real one.
        let _ = PostMessageW(Some(window), WM_LBUTTONUP, WPARAM(0), LPARAM(0));
    }
}

fn drag(path: &Path) -> Result<()> {
    let (source, mut effect): (IDropSource, _) = (Source.into(), DROPEFFECT_NONE);
    // SAFETY: baseview has started OLE. `name` points into `id`, which is freed once, after its use.
    unsafe {
        let (id, mut name) = (ILCreateFromPathW(&HSTRING::from(path)), std::ptr::null_mut());
        if id.is_null() {
            return Ok(());
        }
        let data = SHBindToParent::<IShellFolder>(id, Some(&mut name)).and_then(|folder| {
            folder.GetUIObjectOf::<IDataObject>(HWND::default(), &[name.cast_const()], None)
        });
        ILFree(Some(id));
        // Never a move, which would take the file from its folder.
        DoDragDrop(&data?, &source, DROPEFFECT_COPY, &mut effect).ok()
    }
}

#[implement(IDropSource, Agile = false)]
struct Source;

impl IDropSource_Impl for Source_Impl {
    fn QueryContinueDrag(&self, is_escaped: BOOL, keys: MODIFIERKEYS_FLAGS) -> HRESULT {
        match (is_escaped.as_bool(), keys.contains(MK_LBUTTON)) {
            (true, _) => DRAGDROP_S_CANCEL,
            (false, true) => S_OK,
            (false, false) => DRAGDROP_S_DROP,
        }
    }

    fn GiveFeedback(&self, _: DROPEFFECT) -> HRESULT {
        DRAGDROP_S_USEDEFAULTCURSORS
    }
}
