//! The system's Open and Save dialogs, on a thread of its own so that drawing goes on.
//!
//! Nothing can close the dialog for the user, so that thread may outlive the plugin.

use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use nice_plug::editor::ParentWindowHandle;
use nice_plug_egui::RepaintNotifier;
use raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, WindowHandle,
};

use super::saving;

/// Nobody cancels a dialog this fast, so it never opened.
const INSTANT: Duration = Duration::from_millis(250);

pub enum Outcome {
    Chosen(Vec<PathBuf>),
    ForTheLibrary(Vec<PathBuf>),
    Saved(io::Result<PathBuf>),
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

fn ask<T>(show: impl FnOnce() -> Option<T>) -> Result<T, Outcome> {
    let opened = Instant::now();
    show().ok_or_else(|| {
        if opened.elapsed() < INSTANT { Outcome::Unavailable } else { Outcome::Cancelled }
    })
}

impl Dialog {
    pub fn choose_files(&mut self, parent: Option<ParentWindowHandle>, repaint: RepaintNotifier) {
        self.open(parent, repaint, |dialog| {
            let paths = ask(|| dialog.set_title("Analyse a file").pick_files());
            paths.map_or_else(|outcome| outcome, Outcome::Chosen)
        });
    }

    pub fn choose_folders(&mut self, parent: Option<ParentWindowHandle>, repaint: RepaintNotifier) {
        self.open(parent, repaint, |dialog| {
            let paths = ask(|| dialog.set_title("Analyse a folder").pick_folders());
            paths.map_or_else(|outcome| outcome, Outcome::Chosen)
        });
    }

    pub fn add_folders(&mut self, parent: Option<ParentWindowHandle>, repaint: RepaintNotifier) {
        self.open(parent, repaint, |dialog| {
            let paths = ask(|| dialog.set_title("Add a folder to your library").pick_folders());
            paths.map_or_else(|outcome| outcome, Outcome::ForTheLibrary)
        });
    }

    /// `name` has no extension.
    pub fn save_midi(
        &mut self,
        name: String,
        bytes: Vec<u8>,
        parent: Option<ParentWindowHandle>,
        repaint: RepaintNotifier,
    ) {
        self.open(parent, repaint, move |dialog| {
            let dialog = dialog.set_title("Save the chords").add_filter("MIDI file", &["mid"]);
            match ask(|| dialog.set_file_name(format!("{name}.mid")).save_file()) {
                Ok(path) => Outcome::Saved(saving::save_as(&path, &bytes)),
                Err(Outcome::Unavailable) => {
                    Outcome::Saved(saving::save_at_home(&name, "mid", &bytes))
                }
                Err(outcome) => outcome,
            }
        });
    }

    fn open(
        &mut self,
        parent: Option<ParentWindowHandle>,
        repaint: RepaintNotifier,
        run: impl FnOnce(rfd::FileDialog) -> Outcome + Send + 'static,
    ) {
        if self.open.is_some() {
            return;
        }
        let mut dialog = rfd::FileDialog::new();
        if let Some(parent) = parent {
            dialog = dialog.set_parent(&Parent(parent));
        }
        let (sender, receiver) = mpsc::channel();
        self.open = Some(receiver);
        // If no thread starts, the sender is dropped, and `poll` reports that.
        let _ = thread::Builder::new().name("keyglass dialog".to_owned()).spawn(move || {
            let _ = sender.send(run(dialog));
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
