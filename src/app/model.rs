//! All that a project saves, which the editor keeps while it is closed.

use std::path::PathBuf;
use std::sync::Arc;

use egui::Vec2;

use super::history::History;
use super::input::{InputReader, Settings};
use super::project_key::ProjectKey;
use crate::editor::{DEFAULT_SIZE, LARGEST_SIZE, SMALLEST_SIZE};
use crate::library::Item;
use crate::sound::{Choices, Sound};
use crate::theory::Notation;

pub struct Model {
    pub input: InputReader,
    pub history: History,
    /// The one that was last analysed or picked.
    pub file: Option<Item>,
    /// Whether that is shown in place of the input.
    pub file_in_front: bool,
    /// Of the list, which is made anew from them.
    pub folders: Option<Arc<[PathBuf]>>,
    pub project_key: ProjectKey,
    pub notation: Notation,
    pub volume_db: i8,
    /// Of the window, in points.
    pub size: Vec2,
}

impl Model {
    pub fn new(input: InputReader, project_key: ProjectKey) -> Self {
        Self {
            input,
            history: History::default(),
            file: None,
            file_in_front: false,
            folders: None,
            project_key,
            notation: Notation::Names,
            volume_db: 0,
            size: DEFAULT_SIZE,
        }
    }

    pub fn update_input(&mut self, settings: Settings) {
        for past in self.input.update(settings, self.project_key.setting().key) {
            self.history.add(past.into());
        }
    }

    pub fn restore_size(&mut self, size: Option<[f32; 2]>) {
        self.size = size.map_or(DEFAULT_SIZE, Vec2::from).clamp(SMALLEST_SIZE, LARGEST_SIZE);
    }

    pub fn show_file(&mut self, file: Item) {
        (self.file, self.file_in_front) = (Some(file), true);
    }

    /// None too for one that could not be read.
    pub fn shown_file(&self) -> Option<&Arc<Sound>> {
        self.file.as_ref().filter(|_| self.file_in_front)?.sound()
    }

    /// Changes the choices of the sound on show.
    pub fn correct(&mut self, change: impl FnOnce(&mut Choices)) {
        let Some(file) = self.shown_file() else { return self.input.correct(change) };
        let mut corrected = Sound::clone(file);
        change(&mut corrected.choices);
        self.history.correct(&corrected);
        self.file = Some(corrected.into());
    }
}
