//! The host's window on Windows, with `SendInput` as its user.

use std::cell::Cell;
use std::ffi::c_void;
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use windows::Win32::Foundation::{HWND, LPARAM, LRESULT, RECT, WPARAM};
use windows::Win32::Graphics::Gdi::{
    GetDC, RDW_ALLCHILDREN, RDW_INVALIDATE, RDW_UPDATENOW, RedrawWindow, ReleaseDC,
};
use windows::Win32::Graphics::OpenGL::*;
use windows::Win32::UI::HiDpi::*;
use windows::Win32::UI::Input::KeyboardAndMouse::*;
use windows::Win32::UI::WindowsAndMessaging::*;
use windows::core::{HSTRING, w};

use super::frame::Frame;
use super::puppet::{Key, Picture, Puppet};
use super::{drag_source, drop_target};
use crate::host::plugin::Pixels;

thread_local!(static KEY_PRESSES: Cell<usize> = const { Cell::new(0) });
thread_local!(static IS_CLOSED: Cell<bool> = const { Cell::new(false) });

// SAFETY, throughout: these calls take handles, which the system checks, and our own variables.

/// As a DAW of today does. It fails harmlessly after the first time.
fn take_charge_of_scaling() {
    let _ = unsafe { SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE_V2) };
}

pub struct Screen;

impl Screen {
    /// Calls `work` with the screen's scale alone, since no program may change that.
    pub fn at_scales(scales: &[f64], mut work: impl FnMut(f64) -> Result<()>) -> Result<()> {
        take_charge_of_scaling();
        let scale = f64::from(unsafe { GetDpiForSystem() }) / 96.0;
        ensure!(scales.contains(&scale), "the screen's scale is {scale}");
        println!("The screen is at {}%.", 100.0 * scale);
        work(scale)
    }
}

pub struct WindowsFrame(HWND);

// SAFETY: the handle is a number, which the system checks on any thread.
unsafe impl Send for WindowsFrame {}
unsafe impl Sync for WindowsFrame {}

unsafe extern "system" fn procedure(window: HWND, message: u32, w: WPARAM, l: LPARAM) -> LRESULT {
    if message == WM_KEYDOWN {
        KEY_PRESSES.set(KEY_PRESSES.get() + 1);
    } else if message == WM_CLOSE {
        // The editor must go first.
        IS_CLOSED.set(true);
        return LRESULT(0);
    }
    unsafe { DefWindowProcW(window, message, w, l) }
}

fn size_of_window(window: HWND) -> Result<Pixels> {
    let mut area = RECT::default();
    unsafe { GetClientRect(window, &mut area) }?;
    Ok([area.right as u32, area.bottom as u32])
}

fn send(kind: INPUT_TYPE, input: INPUT_0) -> Result<()> {
    let sent = unsafe {
        SendInput(&[INPUT { r#type: kind, Anonymous: input }], size_of::<INPUT>() as i32)
    };
    ensure!(sent == 1, "the input was blocked");
    Ok(())
}

impl WindowsFrame {
    fn new(title: &str, style: WINDOW_STYLE, extras: WINDOW_EX_STYLE, corner: i32) -> Result<Self> {
        take_charge_of_scaling();
        let (name, style) = (w!("Keyglass xtask"), style | WS_VISIBLE | WS_CLIPCHILDREN);
        let class =
            WNDCLASSW { lpfnWndProc: Some(procedure), lpszClassName: name, ..Default::default() };
        let title = HSTRING::from(title);
        unsafe {
            RegisterClassW(&class);
            let window = CreateWindowExW(
                extras, name, &title, style, corner, corner, 400, 200, None, None, None, None,
            )?;
            let _ = SetForegroundWindow(window);
            Ok(Self(window))
        }
    }

    fn set_key(&self, key: VIRTUAL_KEY, is_down: bool) -> Result<()> {
        let ki = KEYBDINPUT {
            wVk: key,
            wScan: unsafe { MapVirtualKeyW(key.0.into(), MAPVK_VK_TO_VSC) } as u16,
            dwFlags: if is_down { KEYBD_EVENT_FLAGS(0) } else { KEYEVENTF_KEYUP },
            ..Default::default()
        };
        send(INPUT_KEYBOARD, INPUT_0 { ki }).map(|()| self.pause(0.002))
    }

    fn tap(&self, key: VIRTUAL_KEY) -> Result<()> {
        self.set_key(key, true).and_then(|()| self.set_key(key, false))
    }

    fn editor(&self) -> Result<HWND> {
        Ok(unsafe { GetWindow(self.0, GW_CHILD) }?)
    }
}

impl Drop for WindowsFrame {
    fn drop(&mut self) {
        let _ = unsafe { DestroyWindow(self.0) };
    }
}

impl Frame for WindowsFrame {
    fn titled(title: &str) -> Result<Self> {
        Self::new(title, WS_OVERLAPPEDWINDOW, WINDOW_EX_STYLE(0), 100)
    }

    fn handle(&self) -> *mut c_void {
        self.0.0
    }

    fn fit(&self, [width, height]: Pixels) -> Result<()> {
        let (mut outer, [inner_width, inner_height]) = (RECT::default(), self.size()?);
        unsafe { GetWindowRect(self.0, &mut outer) }?;
        let width = width as i32 + outer.right - outer.left - inner_width as i32;
        let height = height as i32 + outer.bottom - outer.top - inner_height as i32;
        Ok(unsafe { MoveWindow(self.0, outer.left, outer.top, width, height, true) }?)
    }

    fn repaint(&self) {
        let at_once = RDW_INVALIDATE | RDW_UPDATENOW | RDW_ALLCHILDREN;
        let _ = unsafe { RedrawWindow(Some(self.0), None, None, at_once) };
    }

    fn size(&self) -> Result<Pixels> {
        size_of_window(self.0)
    }

    fn is_closed(&self) -> bool {
        IS_CLOSED.get()
    }

    fn pause(&self, seconds: f64) {
        let (end, mut message) =
            (Instant::now() + Duration::from_secs_f64(seconds), MSG::default());
        while Instant::now() < end {
            unsafe {
                if PeekMessageW(&mut message, None, 0, 0, PM_REMOVE).as_bool() {
                    let _ = TranslateMessage(&message);
                    DispatchMessageW(&message);
                } else {
                    thread::sleep(Duration::from_millis(1));
                }
            }
        }
    }
}

impl Puppet for WindowsFrame {
    fn bare() -> Result<Self> {
        Self::new("Keyglass xtask", WS_POPUP, WS_EX_TOPMOST, 0)
    }

    fn hide(&self) -> Result<()> {
        let _ = unsafe { ShowWindow(self.0, SW_HIDE) };
        Ok(())
    }

    fn editor_size(&self) -> Result<Pixels> {
        size_of_window(self.editor()?)
    }

    /// The window lies at the screen's corner.
    fn point_at(&self, [x, y]: Pixels) -> Result<()> {
        Ok(unsafe { SetCursorPos(x as i32, y as i32) }?)
    }

    fn set_button(&self, is_down: bool) -> Result<()> {
        let flags = if is_down { MOUSEEVENTF_LEFTDOWN } else { MOUSEEVENTF_LEFTUP };
        send(INPUT_MOUSE, INPUT_0 { mi: MOUSEINPUT { dwFlags: flags, ..Default::default() } })
    }

    fn press(&self, key: Key) -> Result<()> {
        self.tap(match key {
            Key::Space => VK_SPACE,
            Key::Enter => VK_RETURN,
            Key::Escape => VK_ESCAPE,
            Key::Backspace => VK_BACK,
            Key::Up => VK_UP,
            Key::Down => VK_DOWN,
            Key::Left => VK_LEFT,
        })
    }

    fn type_text(&self, text: &str) -> Result<()> {
        text.encode_utf16().try_for_each(|letter| {
            let [key, modifiers] = unsafe { VkKeyScanW(letter) }.to_le_bytes();
            ensure!(modifiers <= 1, "this keyboard needs more than Shift for {text}");
            self.set_key(VK_SHIFT, modifiers == 1)?;
            self.tap(VIRTUAL_KEY(key.into()))
        })?;
        self.set_key(VK_SHIFT, false)
    }

    fn take_key_presses(&self) -> Result<usize> {
        Ok(KEY_PRESSES.take())
    }

    fn drag_files(
        &self,
        paths: &[PathBuf],
        to: Pixels,
        hovering: &mut dyn FnMut() -> bool,
    ) -> Result<()> {
        self.point_at(to)?;
        drag_source::drag(paths, hovering)
    }

    /// The editor's drag holds this thread until the drop, so another works the mouse.
    fn drag_out(&self, from: Pixels) -> Result<Vec<PathBuf>> {
        let target = Self::new("Target", WS_POPUP, WS_EX_TOPMOST, 800)?;
        // Between these the editor gets several frames, however slow a busy machine makes them.
        let draw = || (0..8).for_each(|_| self.pause(0.05));
        self.point_at(from).map(|()| draw())?;
        self.set_button(true).map(|()| draw())?;
        let work_the_mouse = || {
            let rest = || thread::sleep(Duration::from_millis(400));
            for place in [from.map(|n| n + 3), from.map(|n| n + 20), [840; 2], [850; 2]] {
                self.point_at(place).map(|()| rest())?;
            }
            // A user holds on until the drag shows.
            for step in (0..10).take_while(|_| !drop_target::is_hovered()) {
                self.point_at([840 + step; 2]).map(|()| rest())?;
            }
            self.set_button(false).map(|()| rest())
        };
        drop_target::dropped_on(target.0, || {
            thread::scope(|scope| {
                let mouse = scope.spawn(work_the_mouse);
                while !mouse.is_finished() {
                    self.pause(0.05);
                }
                mouse.join().expect("it does not panic")
            })
        })
    }

    /// Wine keeps what the editor draws off the screen, but leaves it in the back buffer.
    fn picture(&self) -> Result<Picture> {
        let (window, size) = (self.editor()?, self.editor_size()?);
        let [width, height] = size.map(|length| length as i32);
        let mut bytes = vec![0u8; (4 * width * height) as usize];
        unsafe {
            let surface = GetDC(Some(window));
            let context = wglCreateContext(surface)?;
            wglMakeCurrent(surface, context)?;
            glReadBuffer(GL_BACK);
            let place = bytes.as_mut_ptr().cast();
            glReadPixels(0, 0, width, height, GL_BGRA_EXT, GL_UNSIGNED_BYTE, place);
            wglDeleteContext(context)?;
            ReleaseDC(Some(window), surface);
        }
        let rows_from_top = bytes.rchunks(4 * width as usize);
        Ok(Picture { size, bytes: rows_from_top.collect::<Vec<_>>().concat() })
    }
}
