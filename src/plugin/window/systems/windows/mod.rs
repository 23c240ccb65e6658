//! What baseview leaves undone on Windows.

mod drag;
mod drops;
mod hook;

use std::path::Path;

use nice_plug::editor::ParentWindowHandle;
use raw_window_handle::{RawDisplayHandle, RawWindowHandle};
use windows::Win32::Foundation::{HMODULE, HWND};
use windows::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
};
use windows::Win32::System::Threading::{
    GetCurrentThread, SetThreadPriority, THREAD_MODE_BACKGROUND_BEGIN, THREAD_PRIORITY_LOWEST,
};
use windows::Win32::UI::HiDpi::{GetDpiForSystem, GetDpiForWindow};
use windows::Win32::UI::Input::KeyboardAndMouse::GetCapture;
use windows::Win32::UI::WindowsAndMessaging::{GA_ROOT, GetAncestor, IsWindowVisible};
use windows::core::PCWSTR;

use self::hook::InputHook;
use super::drop_zone::DropZone;
use super::system::System;
use crate::editor::Keys;

pub struct Windows {
    window: HWND,
    hook: Option<InputHook>,
    drops: DropZone,
}

// SAFETY: the handles are numbers, which the system checks on any thread.
unsafe impl Send for Windows {}

fn scale_of(dpi: u32) -> Option<f64> {
    (dpi > 0).then(|| f64::from(dpi) / 96.0)
}

impl System for Windows {
    fn keep_library_loaded() {
        let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
        let our_code = PCWSTR(scale_of as *const u16);
        // SAFETY: with these flags the name is any address inside the library, and is not read.
        let _ = unsafe { GetModuleHandleExW(flags, our_code, &mut HMODULE::default()) };
    }

    fn attach(window: RawWindowHandle, _: RawDisplayHandle, drops: DropZone) -> Option<Self> {
        let RawWindowHandle::Win32(handle) = window else { return None };
        let window = HWND(handle.hwnd.get() as _);
        drops::register(window, drops.clone());
        Some(Self { window, hook: InputHook::new(window), drops })
    }

    fn drag_out(&mut self, path: &Path) {
        drag::start(self.window, path, self.drops.clone());
    }

    fn is_visible(&self) -> bool {
        // SAFETY: it gives false for a window that is gone.
        unsafe { IsWindowVisible(self.window) }.as_bool()
    }

    fn holds_the_button(&self) -> bool {
        // SAFETY: it takes nothing.
        unsafe { GetCapture() == self.window }
    }

    /// Only the background mode reaches the disk.
    fn lower_priority() {
        for priority in [THREAD_PRIORITY_LOWEST, THREAD_MODE_BACKGROUND_BEGIN] {
            // SAFETY: the handle stands for whichever thread uses it.
            let _ = unsafe { SetThreadPriority(GetCurrentThread(), priority) };
        }
    }

    /// It is 1 in a host that leaves scaling to the system.
    fn screen_scale() -> Option<f64> {
        // SAFETY: it takes nothing.
        scale_of(unsafe { GetDpiForSystem() })
    }

    /// baseview never hears that a window inside the host's has moved to another screen.
    fn scale(&self) -> Option<f64> {
        // SAFETY: it gives zero for a window that is gone.
        scale_of(unsafe { GetDpiForWindow(self.window) })
    }

    fn keep_keys(&mut self, keys: Keys, _: bool) -> bool {
        if let Some(hook) = &self.hook {
            hook.keep_keys(keys);
        }
        true
    }

    fn dialog_parent(&self) -> Option<ParentWindowHandle> {
        // SAFETY: it gives null for a window that is gone.
        let top = unsafe { GetAncestor(self.window, GA_ROOT) };
        Some(ParentWindowHandle::Win32Hwnd((top.0 as isize).try_into().ok()?))
    }
}

/// Wine has no background mode, so this watches the call.
#[test]
fn a_search_gives_way_on_the_disk_too() {
    use std::cell::RefCell;

    use windows::Win32::System::Memory::{PAGE_EXECUTE_READWRITE, VirtualProtect};
    thread_local!(static ASKED: RefCell<Vec<i32>> = const { RefCell::new(Vec::new()) });
    unsafe extern "system" {
        static mut __imp_SetThreadPriority: extern "system" fn(usize, i32) -> i32;
    }
    extern "system" fn note(_: usize, priority: i32) -> i32 {
        ASKED.with_borrow_mut(|asked| asked.push(priority));
        1
    }
    let slot = &raw mut __imp_SetThreadPriority;
    // SAFETY: it is the linker's entry for that function, whose signature this is.
    unsafe {
        VirtualProtect(slot.cast(), 8, PAGE_EXECUTE_READWRITE, &mut Default::default()).unwrap();
        slot.write(note);
    }
    Windows::lower_priority();
    assert_eq!(ASKED.take(), [-2, 0x1_0000]);
}
