//! The input's past answers and the files, in order of time. A file's choices are kept here.

use std::sync::Arc;

use crate::analysis;
use crate::library::Item;
use crate::sound::{Choices, Sound};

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

    pub fn corrected_files(&self) -> Vec<Arc<Sound>> {
        self.files().filter(|file| file.choices != Choices::default()).cloned().collect()
    }

    /// A file that was there takes its choices to the front. Returns it with those.
    pub fn add(&mut self, item: Item) -> Item {
        let item = with_choices_from(&self.corrected_files(), &item);
        self.0.retain(|old| !old.is_same(&item));
        self.0.insert(0, item.clone());
        let most = if item.is_file() { MOST_FILES } else { analysis::History::CAPACITY };
        let mut alike =
            (0..self.0.len()).filter(|&place| self.0[place].is_file() == item.is_file());
        if let Some(oldest) = alike.nth(most) {
            self.0.remove(oldest);
        }
        item
    }

    /// A file from the list comes in as well, so that its choices are kept.
    pub fn correct(&mut self, corrected: &Sound) {
        let is_it = |item: &Item| item.sound().is_some_and(|sound| sound.is_same(corrected));
        if !self.0.iter().any(is_it) {
            self.add(corrected.clone().into());
        }
        for item in self.0.iter_mut().filter(|item| is_it(item)) {
            *item = corrected.clone().into();
        }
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

pub fn with_choices_from(corrected: &[Arc<Sound>], item: &Item) -> Item {
    let Item::Sound(sound) = item else { return item.clone() };
    let known = corrected.iter().find(|known| known.is_same(sound));
    known.map_or_else(|| item.clone(), |known| sound.with_choices(known.choices).into())
}
