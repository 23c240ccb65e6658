//! Sees the window's input before baseview does, to get keys to the host and to make a click safe.
//!
//! A click gives our window the focus, and baseview's hook then takes every key from the host's
//! message queue. Ours is newer, so it runs first, and readdresses keys to the host's window.
//! Handing the focus back would fail in a host that passes it straight down again.
//!
//! egui-baseview takes the focus at a click, and panics if that seems to fail. It does seem so when
//! nothing had the focus and an old error is still set. So the hook takes the focus first.

use windows::Win32::Foundation::{
    ERROR_SUCCESS, HANDLE, HWND, LPARAM, LRESULT, SetLastError, WPARAM,
};
use windows::Win32::System::Threading::GetCurrentThreadId;
use windows::Win32::UI::Input::KeyboardAndMouse::{
    GetKeyState, SetFocus, VK_CONTROL, VK_DOWN, VK_LWIN, VK_RWIN, VK_SHIFT, VK_UP,
};
use windows::Win32::UI::WindowsAndMessaging::{
    CallNextHookEx, GetParent, GetPropW, HC_ACTION, HHOOK, MSG, PM_REMOVE, RemovePropW, SetPropW,
    SetWindowsHookExW, UnhookWindowsHookEx, WH_GETMESSAGE, WM_KEYDOWN, WM_KEYFIRST, WM_KEYLAST,
    WM_KEYUP, WM_LBUTTONDOWN, WM_MBUTTONDOWN, WM_RBUTTONDOWN, WM_XBUTTONDOWN,
};
use windows::core::{PCWSTR, w};

use crate::editor::Keys;

const PRESSES: [u32; 4] = [WM_LBUTTONDOWN, WM_MBUTTONDOWN, WM_RBUTTONDOWN, WM_XBUTTONDOWN];
/// Each of our windows has this property.
const OURS: PCWSTR = w!("Keyglass editor");
/// And this one while its keys belong to the host.
const FOR_HOST: PCWSTR = w!("Keyglass keys for host");
/// But for Up and Down, with this one.
const STEPS: PCWSTR = w!("Keyglass up and down");

pub struct InputHook {
    window: HWND,
    hook: HHOOK,
}

impl InputHook {
    /// On the window's own thread.
    pub fn new(window: HWND) -> Option<Self> {
        // SAFETY: the library is pinned, so the function outlives the hook.
        let hook = unsafe {
            SetWindowsHookExW(WH_GETMESSAGE, Some(on_message), None, GetCurrentThreadId())
        };
        let hook = Self { window, hook: hook.ok()? };
        hook.mark(OURS, true);
        hook.keep_keys(Keys::None);
        Some(hook)
    }

    pub fn keep_keys(&self, keys: Keys) {
        self.mark(FOR_HOST, keys != Keys::All);
        self.mark(STEPS, keys == Keys::UpAndDown);
    }

    fn mark(&self, property: PCWSTR, is_set: bool) {
        // SAFETY: the value is never followed, and both calls refuse a window that is gone.
        unsafe {
            if is_set {
                let _ = SetPropW(self.window, property, Some(HANDLE(self.window.0)));
            } else {
                let _ = RemovePropW(self.window, property);
            }
        }
    }
}

impl Drop for InputHook {
    fn drop(&mut self) {
        self.keep_keys(Keys::All);
        self.mark(OURS, false);
        // SAFETY: the hook is ours, and is removed once.
        let _ = unsafe { UnhookWindowsHookEx(self.hook) };
    }
}

/// With Alt they come as other messages.
fn is_a_step(message: &MSG) -> bool {
    // SAFETY: it takes a number. The high bit says that the key is down.
    let is_held = [VK_SHIFT, VK_CONTROL, VK_LWIN, VK_RWIN]
        .iter()
        .any(|key| unsafe { GetKeyState(key.0.into()) } < 0);
    [WM_KEYDOWN, WM_KEYUP].contains(&message.message)
        && [VK_UP, VK_DOWN].iter().any(|key| usize::from(key.0) == message.wParam.0)
        && !is_held
}

unsafe extern "system" fn on_message(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    // SAFETY: with this code, the system lends the hook a message that it may change.
    unsafe {
        let own = (message.0 as *mut MSG).as_mut().filter(|_| code == HC_ACTION as i32);
        let has = |message: &MSG, property| !GetPropW(message.hwnd, property).is_invalid();
        let mut is_a_click = false;
        if let Some(own) = own {
            if (WM_KEYFIRST..=WM_KEYLAST).contains(&own.message)
                && has(own, FOR_HOST)
                && !(is_a_step(own) && has(own, STEPS))
            {
                own.hwnd = GetParent(own.hwnd).unwrap_or(own.hwnd);
            }
            let is_taken = removal.0 & PM_REMOVE.0 as usize != 0;
            is_a_click = is_taken && PRESSES.contains(&own.message) && has(own, OURS);
            if is_a_click {
                let _ = SetFocus(Some(own.hwnd));
            }
        }
        let result = CallNextHookEx(None, code, removal, message);
        // In case the host has refused us the focus.
        if is_a_click {
            SetLastError(ERROR_SUCCESS);
        }
        result
    }
}
