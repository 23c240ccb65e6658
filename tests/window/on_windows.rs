//! What only Windows asks of the editor.

use std::fs;

use windows::Win32::Foundation::{ERROR_FILE_NOT_FOUND, LPARAM, LRESULT, SetLastError, WPARAM};
use windows::Win32::System::Threading::GetCurrentThreadId;
use windows::Win32::UI::Input::KeyboardAndMouse::{GetFocus, SetFocus};
use windows::Win32::UI::WindowsAndMessaging::*;

use super::*;

/// A host that watches every message, and whose own calls leave an error behind.
extern "system" fn leave_an_error(_: i32, _: WPARAM, _: LPARAM) -> LRESULT {
    // SAFETY: it takes a number.
    unsafe { SetLastError(ERROR_FILE_NOT_FOUND) };
    LRESULT(0)
}

#[test]
#[ignore = "needs a screen"]
fn a_click_is_safe_while_nothing_has_the_focus() {
    let mut instance = BUNDLE.instance().unwrap();
    let window = open(&mut instance);
    window.click(ANSWER).unwrap();
    // SAFETY: the hook is a function of this program's, and ends with this thread at the latest.
    let hook = unsafe {
        let _ = SetFocus(None);
        assert!(GetFocus().is_invalid());
        SetWindowsHookExW(WH_CALLWNDPROCRET, Some(leave_an_error), None, GetCurrentThreadId())
    };
    let is_set =
        |plugin: &mut _| Plugin::field(plugin, "editor").unwrap()["project_key"] == "E major";
    window.click(WHEEL_12B).unwrap();
    window.wait_until(&mut instance, is_set).unwrap();
    unsafe { UnhookWindowsHookEx(hook.unwrap()) }.unwrap();
    window.close(&mut instance);
}

#[test]
#[ignore = "needs a screen"]
fn a_file_whose_path_is_too_long_for_a_daw_is_dragged_as_a_copy() {
    let _folders = own_folders();
    let (mut instance, folder) = (BUNDLE.instance().unwrap(), tempfile::tempdir().unwrap());
    let deep =
        folder.path().join("A long name ".repeat(10) + "1").join("More of it ".repeat(12) + "2");
    fs::create_dir_all(&deep).unwrap();
    music("Am").write_wav(&deep.join("Keys.wav"), 1).unwrap();
    let window = open(&mut instance);
    window.enter_path(folder.path()).unwrap();
    let is_shown = |plugin: &mut _| Plugin::field(plugin, "editor").unwrap()["file"].is_object();
    window.click_until(&mut instance, &[FIRST_ROW], is_shown).unwrap();
    let [copy] = &window.drag_out(DRAG_ORIGINAL_IN_LIBRARY).unwrap()[..] else {
        panic!("nothing arrived")
    };
    let bytes = fs::read(copy).unwrap();
    fs::remove_file(copy).unwrap();
    assert!(copy.as_os_str().len() < 260 && bytes == fs::read(deep.join("Keys.wav")).unwrap());
    window.close(&mut instance);
}

#[test]
#[ignore = "needs a screen"]
fn the_open_dialog_belongs_to_the_hosts_window() {
    let (mut instance, _processor) = running();
    let window = open(&mut instance);
    window.click(OPEN_FILE).unwrap();
    // SAFETY: these calls take handles, which the system checks.
    let dialog = || unsafe { FindWindowW(None, windows::core::w!("Analyse a file")) };
    window.wait_until(&mut instance, |_| dialog().is_ok()).unwrap();
    window.wait(&mut instance, 1.0).unwrap();
    let owner = unsafe { GetWindow(dialog().unwrap(), GW_OWNER) };
    unsafe { PostMessageW(dialog().ok(), WM_CLOSE, WPARAM(0), LPARAM(0)) }.unwrap();
    window.wait_until(&mut instance, |_| dialog().is_err()).unwrap();
    assert_eq!(owner.ok().map(|owner| owner.0), Some(window.handle()));
    window.click(RESET).unwrap();
    window.press(xtask::host::Key::Space).unwrap();
    window.wait_until(&mut instance, |_| window.take_key_presses().unwrap() == 1).unwrap();
    window.close(&mut instance);
}
