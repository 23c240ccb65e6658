//! The system's Open dialog, on a thread of its own so that drawing goes on.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use nice_plug_egui::RepaintNotifier;

/// Nobody cancels a dialog this fast, so it never opened.
const INSTANT: Duration = Duration::from_millis(250);

pub enum Outcome {
    Chosen(PathBuf),
    Cancelled,
    Unavailable,
}

#[derive(Default)]
pub struct Dialog {
    open: Option<Receiver<Outcome>>,
}

impl Dialog {
    pub fn open(&mut self, repaint: RepaintNotifier) {
        if self.open.is_some() {
            return;
        }
        // Nothing can close the dialog for the user, so its thread may outlive the plugin.
        keep_library_loaded();
        let (sender, receiver) = mpsc::channel();
        self.open = Some(receiver);
        // If no thread starts, the sender is dropped, and `poll` reports that.
        let _ = thread::Builder::new().name("keyglass dialog".to_owned()).spawn(move || {
            let opened = Instant::now();
            let _ =
                sender.send(match rfd::FileDialog::new().set_title("Analyse a file").pick_file() {
                    Some(path) => Outcome::Chosen(path),
                    None if opened.elapsed() < INSTANT => Outcome::Unavailable,
                    None => Outcome::Cancelled,
                });
            repaint.request_repaint();
        });
    }

    pub fn poll(&mut self) -> Option<Outcome> {
        let outcome = match self.open.as_ref()?.try_recv() {
            Ok(outcome) => outcome,
            Err(TryRecvError::Disconnected) => Outcome::Unavailable,
            Err(TryRecvError::Empty) => return None,
        };
        self.open = None;
        Some(outcome)
    }
}

#[cfg(unix)]
fn keep_library_loaded() {
    // SAFETY: `Dl_info` is plain data, and the name is used only once `dladdr` has filled it in.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(keep_library_loaded as *const libc::c_void, &mut info) != 0 {
            libc::dlopen(info.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
        }
    }
}

#[cfg(windows)]
fn keep_library_loaded() {
    use windows_sys::Win32::System::LibraryLoader::{
        GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
    };
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    // SAFETY: with these flags the name is any address inside the library, and is not read.
    unsafe {
        GetModuleHandleExW(flags, keep_library_loaded as *const u16, &mut std::ptr::null_mut())
    };
}
