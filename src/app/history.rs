//! The input's past answers and the files, in order of time.

use std::sync::Arc;

use crate::analysis;
use crate::library::Item;
use crate::sound::Sound;

pub const MOST_FILES: usize = 64;

/// The newest first.
#[derive(Default)]
pub struct History(Vec<Item>);

impl History {
    pub fn items(&self) -> &[Item] {
        &self.0
    }

    /// Those that could be read.
    pub fn files(&self) -> impl Iterator<Item = &Arc<Sound>> {
        self.0.iter().filter(|item| item.is_file()).filter_map(Item::sound)
    }

    /// A file that was there moves to the front.
    pub fn add(&mut self, item: Item) {
        self.0.retain(|old| !old.is_same(&item));
        self.0.insert(0, item.clone());
        let most = if item.is_file() { MOST_FILES } else { analysis::History::CAPACITY };
        let mut alike =
            (0..self.0.len()).filter(|&place| self.0[place].is_file() == item.is_file());
        if let Some(oldest) = alike.nth(most) {
            self.0.remove(oldest);
        }
    }

    pub fn sounds_mut(&mut self) -> impl Iterator<Item = &mut Arc<Sound>> {
        self.0.iter_mut().filter_map(Item::sound_mut)
    }

    /// From the oldest on, each takes an old file's place among the answers, so an undo moves none.
    pub fn replace_files(&mut self, files: Vec<Item>) {
        let mut files = files.into_iter().rev();
        let places = self.0.drain(..).rev();
        let mut items: Vec<_> =
            places.filter_map(|old| if old.is_file() { files.next() } else { Some(old) }).collect();
        items.extend(files);
        items.reverse();
        self.0 = items;
    }
}
