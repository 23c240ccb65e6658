//! One of the folders that were added, and what is known of it.

use std::collections::VecDeque;
use std::mem::take;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::runs::Run;
use super::stored::{FolderIdentity, StoredList};
use crate::files::folder_identity;
use crate::library::list::Block;
use crate::library::walk::walk_order;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Presence {
    #[default]
    There,
    /// It was moved, or its drive is not connected.
    Missing,
    Renamed(PathBuf),
}

pub struct Root {
    pub path: PathBuf,
    pub presence: Presence,
    /// While it is looked through, these are the blocks behind the walk, and the old ones ahead of it.
    pub done: Vec<Arc<Block>>,
    pub ahead: VecDeque<Arc<Block>>,
    /// Each with its time of modification, which a new file changes.
    pub folders: Vec<(PathBuf, Option<SystemTime>)>,
    /// Whether the blocks differ from the stored ones.
    pub is_changed: bool,
    identity: FolderIdentity,
    stored: Option<StoredList>,
}

pub fn modified(folder: &Path) -> Option<SystemTime> {
    folder.metadata().ok()?.modified().ok()
}

impl Root {
    pub fn load(path: PathBuf, cache_folder: Option<&Path>) -> Self {
        let stored = cache_folder.map(|folder| StoredList::of(&path, folder));
        let (identity, done) = stored.as_ref().and_then(StoredList::read).unwrap_or_default();
        let (presence, ahead, folders) = Default::default();
        Self { path, presence, done, ahead, folders, is_changed: false, identity, stored }
    }

    pub fn save(&mut self) {
        if let Some(stored) = self.stored.as_ref().filter(|_| take(&mut self.is_changed)) {
            let _ = stored.write(self.identity, &self.done);
        }
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Arc<Block>> {
        self.done.iter().chain(&self.ahead)
    }

    /// `place` is among all its [`blocks`](Self::blocks).
    pub fn replace(&mut self, place: usize, block: Block) {
        if let Some(old) = self.done.iter_mut().chain(&mut self.ahead).nth(place) {
            (*old, self.is_changed) = (Arc::new(block), true);
        }
    }

    pub fn check_presence(&mut self) {
        let identity = folder_identity(&self.path);
        // Where a drive was, Linux and macOS may leave an empty folder.
        let is_left_over = self.blocks().next().is_some()
            && (identity.is_none() || identity != self.identity)
            && self.path.read_dir().is_ok_and(|mut inside| inside.next().is_none());
        if self.path.is_dir() && !is_left_over {
            self.is_changed |= identity != self.identity;
            (self.presence, self.identity) = (Presence::There, identity);
        } else {
            self.presence = self.new_name().map_or(Presence::Missing, Presence::Renamed);
            self.folders = vec![(self.path.clone(), modified(&self.path))];
        }
    }

    /// It is much quicker than a walk, but misses a file that was overwritten.
    pub fn has_new_names(&self) -> bool {
        self.folders.iter().any(|(folder, time)| modified(folder) != *time)
    }

    /// Takes the old blocks that the walk has passed at the end of `run`.
    pub fn take_passed(&mut self, run: &Run) -> Vec<Arc<Block>> {
        if let Some(same) =
            self.ahead.pop_front_if(|old| old.digest.is_some() && old.digest == run.digest)
        {
            return vec![same];
        }
        let last = run.entries.last().map_or(&self.path, |entry| &entry.path);
        let count =
            self.ahead.iter().take_while(|old| walk_order(&old.first_path(), last).is_le()).count();
        self.ahead.drain(..count).collect()
    }

    fn new_name(&self) -> Option<PathBuf> {
        let identity = self.identity?;
        let beside = self.path.parent()?.read_dir().ok()?.flatten();
        let folders = beside.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
        folders.map(|entry| entry.path()).find(|path| folder_identity(path) == Some(identity))
    }
}
