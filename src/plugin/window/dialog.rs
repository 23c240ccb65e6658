//! The system's Open dialog, on a thread of its own so that drawing goes on.
//!
//! Nothing can close the dialog for the user, so that thread may outlive the plugin.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use nice_plug::editor::ParentWindowHandle;
use nice_plug_egui::RepaintNotifier;
use raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, WindowHandle,
};

/// Nobody cancels a dialog this fast, so it never opened.
const INSTANT: Duration = Duration::from_millis(250);

pub enum Outcome {
    Chosen(Vec<PathBuf>),
    Cancelled,
    Unavailable,
}

#[derive(Default)]
pub struct Dialog {
    open: Option<Receiver<Outcome>>,
}

/// rfd wants a display with the window, though it needs none for these systems.
struct Parent(ParentWindowHandle);

impl HasWindowHandle for Parent {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        self.0.window_handle()
    }
}

impl HasDisplayHandle for Parent {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        Err(HandleError::Unavailable)
    }
}

impl Dialog {
    pub fn open(&mut self, parent: Option<ParentWindowHandle>, repaint: RepaintNotifier) {
        if self.open.is_some() {
            return;
        }
        let mut dialog = rfd::FileDialog::new().set_title("Analyse a file");
        if let Some(parent) = parent {
            dialog = dialog.set_parent(&Parent(parent));
        }
        let (sender, receiver) = mpsc::channel();
        self.open = Some(receiver);
        // If no thread starts, the sender is dropped, and `poll` reports that.
        let _ = thread::Builder::new().name("keyglass dialog".to_owned()).spawn(move || {
            let opened = Instant::now();
            let _ = sender.send(match dialog.pick_files() {
                Some(paths) => Outcome::Chosen(paths),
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
