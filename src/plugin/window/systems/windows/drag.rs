//! Drags a file out, through OLE and the shell's own data object.
//!
//! `DoDragDrop` runs a message loop of its own, in which frames are drawn and the host may close the
//! editor. So it starts from a timer, when no call of ours or the host's is under way.

use std::cell::{Cell, RefCell};
use std::os::windows::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

use windows::Win32::Foundation::{
    DRAGDROP_S_CANCEL, DRAGDROP_S_DROP, DRAGDROP_S_USEDEFAULTCURSORS, HWND, MAX_PATH, S_OK,
};
use windows::Win32::System::Com::IDataObject;
use windows::Win32::System::Ole::{
    DROPEFFECT, DROPEFFECT_COPY, DROPEFFECT_NONE, DoDragDrop, IDropSource, IDropSource_Impl,
};
use windows::Win32::System::SystemServices::{MK_LBUTTON, MODIFIERKEYS_FLAGS};
use windows::Win32::UI::Input::KeyboardAndMouse::{GetKeyState, ReleaseCapture, VK_LBUTTON};
use windows::Win32::UI::Shell::{ILFree, IShellFolder, SHBindToParent, SHParseDisplayName};
use windows::Win32::UI::WindowsAndMessaging::{KillTimer, SetTimer};
use windows::core::{BOOL, HRESULT, HSTRING, implement};

use crate::plugin::window::saving;
use crate::plugin::window::systems::drop_zone::DropZone;

/// Apart from baseview's own.
const TIMER: usize = 0x4b65_7967;
/// The host's window stands still while a copy is made.
const LARGEST_COPY_MB: u64 = 256;

thread_local! {
    static WAITING: RefCell<Option<(PathBuf, DropZone)>> = const { RefCell::new(None) };
    static IS_UNDER_WAY: Cell<bool> = const { Cell::new(false) };
}

pub fn start(window: HWND, path: &Path, news: DropZone) {
    if !is_under_way() {
        WAITING.set(Some((path.to_owned(), news)));
        // SAFETY: this is the window's own thread, and the library is pinned.
        unsafe { SetTimer(Some(window), TIMER, 0, Some(on_timer)) };
    }
}

pub fn is_under_way() -> bool {
    IS_UNDER_WAY.get()
}

unsafe extern "system" fn on_timer(window: HWND, _: u32, _: usize, _: u32) {
    // SAFETY: these calls take numbers and a handle, which the system checks.
    let is_still_down = unsafe {
        let _ = KillTimer(Some(window), TIMER);
        GetKeyState(VK_LBUTTON.0.into()) < 0
    };
    let Some((path, news)) = WAITING.take().filter(|_| is_still_down) else { return };
    IS_UNDER_WAY.set(true);
    if let Err(error) = within_reach(path, &news).and_then(|path| drag(&path)) {
        news.tell(format!("It cannot be dragged: {error}"));
    }
    IS_UNDER_WAY.set(false);
}

/// Neither the shell nor most DAWs can open a path of `MAX_PATH` or more, so that gets a copy.
fn within_reach(path: PathBuf, news: &DropZone) -> io::Result<PathBuf> {
    let is_verbatim = path.as_os_str().as_encoded_bytes().starts_with(br"\\?\");
    if path.as_os_str().encode_wide().count() < MAX_PATH as usize && !is_verbatim {
        return Ok(path);
    }
    if fs::metadata(&path)?.len() > LARGEST_COPY_MB << 20 {
        return Err(io::Error::other("its path is too long for Windows. Move it first."));
    }
    let [stem, extension] =
        [path.file_stem(), path.extension()].map(|part| part.unwrap_or_default().to_string_lossy());
    let copy = saving::save_at_home(&format!("{stem:.100}"), &extension, &fs::read(&path)?)?;
    news.tell(format!("Its path is too long, so this copy is dragged: {}", copy.display()));
    Ok(copy)
}

fn drag(path: &Path) -> io::Result<()> {
    let (source, mut effect): (IDropSource, _) = (DragSource.into(), DROPEFFECT_NONE);
    let (mut id, mut name) = (std::ptr::null_mut(), std::ptr::null_mut());
    // SAFETY: baseview has started OLE. `name` points into `id`, which is freed once, after its use.
    unsafe {
        SHParseDisplayName(&HSTRING::from(path), None, &mut id, 0, None)?;
        let data = SHBindToParent::<IShellFolder>(id, Some(&mut name)).and_then(|folder| {
            folder.GetUIObjectOf::<IDataObject>(HWND::default(), &[name.cast_const()], None)
        });
        ILFree(Some(id));
        let data = data?;
        // Told that OLE had taken the capture from it, baseview would release OLE's.
        let _ = ReleaseCapture();
        // Never a move, which would take the file from its folder.
        Ok(DoDragDrop(&data, &source, DROPEFFECT_COPY, &mut effect).ok()?)
    }
}

#[implement(IDropSource, Agile = false)]
struct DragSource;

impl IDropSource_Impl for DragSource_Impl {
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
