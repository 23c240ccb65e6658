//! Gets keys to the host.
//!
//! A click gives our window the focus, and baseview's hook then takes every key from the host's
//! message queue. Ours is newer, so it runs first, and readdresses keys to the host's window.
//! Handing the focus back would fail in a host that passes it straight down again.

use windows::Win32::Foundation::{HANDLE, HWND, LPARAM, LRESULT, WPARAM};
use windows::Win32::System::Threading::GetCurrentThreadId;
use windows::Win32::UI::WindowsAndMessaging::{
    CallNextHookEx, GetParent, GetPropW, HC_ACTION, HHOOK, MSG, RemovePropW, SetPropW,
    SetWindowsHookExW, UnhookWindowsHookEx, WH_GETMESSAGE, WM_KEYFIRST, WM_KEYLAST,
};
use windows::core::{PCWSTR, w};

/// A window has this property while its keys belong to the host.
const FOR_HOST: PCWSTR = w!("Keyglass keys for host");

pub struct KeyHook {
    window: HWND,
    hook: HHOOK,
}

impl KeyHook {
    /// On the window's own thread.
    pub fn new(window: HWND) -> Option<Self> {
        // SAFETY: the library is pinned, so the function outlives the hook.
        let hook = unsafe {
            SetWindowsHookExW(WH_GETMESSAGE, Some(readdress), None, GetCurrentThreadId())
        };
        let keys = Self { window, hook: hook.ok()? };
        keys.set_for_host(true);
        Some(keys)
    }

    pub fn set_for_host(&self, for_host: bool) {
        // SAFETY: the value is never followed, and both calls refuse a window that is gone.
        unsafe {
            if for_host {
                let _ = SetPropW(self.window, FOR_HOST, Some(HANDLE(self.window.0)));
            } else {
                let _ = RemovePropW(self.window, FOR_HOST);
            }
        }
    }
}

impl Drop for KeyHook {
    fn drop(&mut self) {
        self.set_for_host(false);
        // SAFETY: the hook is ours, and is removed once.
        let _ = unsafe { UnhookWindowsHookEx(self.hook) };
    }
}

unsafe extern "system" fn readdress(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    // SAFETY: with this code, the system lends the hook a message that it may change.
    unsafe {
        if code == HC_ACTION as i32
            && let Some(message) = (message.0 as *mut MSG).as_mut()
            && (WM_KEYFIRST..=WM_KEYLAST).contains(&message.message)
            && !GetPropW(message.hwnd, FOR_HOST).is_invalid()
            && let Ok(parent) = GetParent(message.hwnd)
        {
            message.hwnd = parent;
        }
        CallNextHookEx(None, code, removal, message)
    }
}
