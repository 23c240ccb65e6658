//! Does what the app cannot: dialogs, the clipboard, drags, and edits for the host.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Instant;

use copypasta::{ClipboardContext, ClipboardProvider};

use super::dialog::Outcome;
use super::saving;
use super::shared::Shared;
use super::systems::system::System;
use crate::editor::{Action, LibraryAction, Request, pasted_path};

const NO_DIALOG: &str = "No file dialog here. Drop the file, or paste its path.";
const NO_PATH: &str = "The clipboard has no path. Copy a file's path first.";

impl Shared {
    pub fn carry_out(&self, request: Request) {
        let parent = || self.native.lock().as_ref()?.dialog_parent();
        let (edits, repaint) = (&self.instance.pending_edits, self.instance.repaint.clone());
        match request {
            Request::Edit(edit) => edits.add(edit),
            Request::ChooseFile => self.dialog.lock().choose_files(parent(), repaint),
            Request::ChooseFolder => self.dialog.lock().choose_folders(parent(), repaint),
            Request::AddFolder => self.dialog.lock().add_folders(parent(), repaint),
            Request::Paste => self.paste(),
            Request::SaveMidi(name, clip) => {
                self.dialog.lock().save_midi(name, clip.bytes(), parent(), repaint);
            }
            Request::DragMidi(name, clip) => {
                match saving::save_at_home(&name, "mid", &clip.bytes()) {
                    Ok(path) => self.drag_out(&path),
                    Err(error) => self.tell(&not_saved(error)),
                }
            }
            Request::DragFile(path) => self.drag_out(&path),
            Request::Resize(size) => {
                self.sizing.lock().choose(size);
                self.instance.app.lock().set_size(size);
            }
        }
        if edits.has_unsent() {
            self.host.wake();
        }
    }

    /// Gives the app what dialogs and drops have brought. Returns whether a file hovers.
    pub fn pass_on_news(&self) -> bool {
        let (outcome, drag) = (self.dialog.lock().poll(), self.drops.take_news());
        match outcome {
            Some(Outcome::Chosen(paths)) => self.open(paths),
            Some(Outcome::ForTheLibrary(paths)) => {
                self.instance
                    .app
                    .lock()
                    .apply(LibraryAction::AddFolders(paths).into(), Instant::now());
            }
            Some(Outcome::Unavailable) => self.tell(NO_DIALOG),
            Some(Outcome::Saved(Ok(path))) => self.tell(&format!("Saved {}", path.display())),
            Some(Outcome::Saved(Err(error))) => self.tell(&not_saved(error)),
            Some(Outcome::Cancelled) | None => {}
        }
        self.open(drag.dropped);
        if let Some(words) = drag.notice {
            self.tell(&words);
        }
        drag.is_hovered
    }

    /// Begins the drag of a fitted file, once that has been made.
    pub fn drag_what_is_ready(&self) {
        let is_held = self.native.lock().as_ref().is_some_and(System::holds_the_button);
        let ready = self.instance.app.lock().take_drag(is_held, Instant::now());
        if let Some(path) = ready {
            self.drag_out(&path);
        }
    }

    fn paste(&self) {
        let text = ClipboardContext::new().and_then(|mut clipboard| clipboard.get_contents());
        let paths = pasted_path::parse_all(&text.unwrap_or_default());
        if paths.is_empty() { self.tell(NO_PATH) } else { self.open(paths) }
    }

    fn drag_out(&self, path: &Path) {
        if let Some(native) = &mut *self.native.lock() {
            native.drag_out(path);
        }
    }

    fn open(&self, paths: Vec<PathBuf>) {
        if !paths.is_empty() {
            self.instance.app.lock().apply(Action::AnalyseFiles(paths), Instant::now());
        }
    }

    fn tell(&self, words: &str) {
        self.instance.app.lock().tell(words, Instant::now());
    }
}

fn not_saved(error: io::Error) -> String {
    format!("The MIDI file was not saved: {error}")
}
