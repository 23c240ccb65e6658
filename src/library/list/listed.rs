//! All the files of some folders, at one moment. Each has a number, in the order of the walk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::block::{Block, Row};
use crate::files::SoundId;

/// A list stops before this. docs/library.md states it.
pub const MOST_FILES: usize = 1_000_000;

#[derive(Default)]
pub struct List {
    pub parts: Vec<Part>,
    pub count: usize,
    /// Files that are only in the cloud.
    pub absent: usize,
}

pub struct Part {
    pub block: Arc<Block>,
    /// The number of its first file.
    pub start: usize,
    /// Whether its drive is connected.
    pub is_there: bool,
}

/// One file of a list.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    pub part: &'a Part,
    index: usize,
}

impl<'a> Listed<'a> {
    pub fn row(self) -> &'a Row {
        &self.part.block.rows[self.index]
    }

    pub fn path(self) -> PathBuf {
        self.part.block.path(self.index)
    }

    /// Why it could not be read.
    pub fn cause(self) -> Option<&'a str> {
        self.part.block.cause(self.index)
    }
}

impl List {
    /// Each block comes with whether it is there.
    pub fn new(blocks: impl Iterator<Item = (Arc<Block>, bool)>) -> Self {
        let mut list = Self::default();
        for (block, is_there) in blocks {
            let start = list.count;
            if start + block.rows.len() > MOST_FILES {
                break;
            }
            (list.count, list.absent) = (start + block.rows.len(), list.absent + block.absent);
            list.parts.extend((list.count > start).then_some(Part { block, start, is_there }));
        }
        list
    }

    pub fn file(&self, number: usize) -> Listed<'_> {
        let part = &self.parts[self.parts.partition_point(|part| part.start <= number) - 1];
        Listed { part, index: number - part.start }
    }

    pub fn number_of(&self, path: &Path) -> Option<usize> {
        let (folder, name) = (path.parent()?.as_os_str(), path.file_name()?);
        let mut parts = self.parts.iter().filter(|part| part.block.folder().as_os_str() == folder);
        parts.find_map(|part| Some(part.start + part.block.names().position(|own| own == name)?))
    }

    /// Of the first copy that is there.
    pub fn path_of(&self, id: SoundId) -> Option<PathBuf> {
        self.parts.iter().filter(|part| part.is_there).find_map(|Part { block, .. }| {
            Some(block.path(block.rows.iter().position(|row| row.id == id && row.brief.is_some())?))
        })
    }
}
