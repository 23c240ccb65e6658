//! The system's Open dialog, on a thread of its own so that drawing goes on.
//!
//! Nothing can close the dialog for the user, so that thread may outlive the plugin.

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
