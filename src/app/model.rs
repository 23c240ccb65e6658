//! All that a project saves, which the editor keeps while it is closed.

use std::sync::Arc;

use egui::Vec2;

use super::history::History;
use super::input::{InputReader, Settings};
use super::library::DroppedFolder;
use super::project_key::ProjectKey;
use crate::editor::{DEFAULT_SIZE, LARGEST_SIZE, SMALLEST_SIZE, Zoom};
use crate::library::{Item, Records};
use crate::sound::Sound;
use crate::theory::Notation;

pub struct Model {
    pub input: InputReader,
    pub history: History,
    /// The one that was last analysed or picked.
    pub file: Option<Item>,
    /// Whether that is shown in place of the input.
    pub file_in_front: bool,
    pub shows_library: bool,
    /// The list shows these by themselves, or else the library's.
    pub dropped: Vec<DroppedFolder>,
    pub project_key: ProjectKey,
    pub notation: Notation,
    pub volume_db: i8,
    /// Of the window, in points.
    pub size: Vec2,
    pub zoom: Zoom,
}

impl Model {
    pub fn new(input: InputReader, project_key: ProjectKey) -> Self {
        Self {
            input,
            history: History::default(),
            file: None,
            file_in_front: false,
            shows_library: false,
            dropped: Vec::new(),
            project_key,
            notation: Notation::Names,
            volume_db: 0,
            size: DEFAULT_SIZE,
            zoom: Zoom::default(),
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

    pub fn restore_zoom(&mut self, percent: Option<u16>) {
        self.zoom =
            Zoom::ALL.into_iter().find(|zoom| Some(zoom.percent()) == percent).unwrap_or_default();
    }

    pub fn show_file(&mut self, file: Item) {
        (self.file, self.file_in_front) = (Some(file), true);
    }

    /// None too for one that could not be read.
    pub fn shown_file(&self) -> Option<&Arc<Sound>> {
        self.file.as_ref().filter(|_| self.file_in_front)?.sound()
    }

    pub fn shows(&self, file: &Sound) -> bool {
        self.shown_file().is_some_and(|shown| shown.is_same(file))
    }

    /// The one on show, and the history's.
    pub fn files(&self) -> impl Iterator<Item = &Arc<Sound>> {
        self.file.iter().filter_map(Item::sound).chain(self.history.files())
    }

    pub fn replace_file(&mut self, old: &Sound, new: Sound) {
        let new = Arc::new(new);
        self.files_mut().filter(|file| file.is_same(old)).for_each(|file| *file = new.clone());
    }

    pub fn use_choices(&mut self, records: &Records) {
        for file in self.files_mut() {
            if let Some(choices) = records.choices(file).filter(|choices| *choices != file.choices)
            {
                *file = file.with_choices(choices).into();
            }
        }
    }

    fn files_mut(&mut self) -> impl Iterator<Item = &mut Arc<Sound>> {
        let all = self.file.iter_mut().filter_map(Item::sound_mut).chain(self.history.sounds_mut());
        all.filter(|sound| sound.name().is_some())
    }
}
