//! Some neighbouring files of one folder. Their names lie together, which is small and quick to search.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::text::searchable;
use crate::files::{Error, SoundId, printable};
use crate::library::user_data::Records;
use crate::sound::{Brief, Sound};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// None for a file that could not be read.
    pub brief: Option<Brief>,
    pub id: SoundId,
    duration_s: f32,
    /// Of the user's choices that it was made with.
    digest: u32,
    /// In its block's `text`.
    pub text_end: u32,
}

impl Row {
    pub fn of(sound: &Sound, records: &Records, text_end: u32) -> Self {
        let (id, duration_s) = (sound.id.unwrap_or_default(), sound.duration_s as f32);
        let digest = records.digest(id, duration_s);
        Self { brief: Some(Brief::of(sound)), id, duration_s, digest, text_end }
    }

    pub fn has_old_choices(&self, records: &Records) -> bool {
        self.brief.is_some() && self.digest != records.digest(self.id, self.duration_s)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Block {
    folder: OsString,
    /// How many of its last parts are shown and searched. The first of them is the one that was added.
    depth: usize,
    pub folder_text: String,
    /// As the parts of one path.
    names: OsString,
    pub text: String,
    pub rows: Vec<Row>,
    /// Why each row without a brief could not be read.
    causes: Vec<String>,
    /// How many files were passed over, as they are not on this computer.
    pub absent: usize,
    /// The name that it begins with in the walk, be that audio or not.
    first: OsString,
    /// Of the stamps of all its files. None where they must be looked at again.
    pub digest: Option<u64>,
}

impl Block {
    /// For files from `first` on, which lies in `root` or is it.
    pub fn new(root: &Path, first: &Path) -> Self {
        let folder = first.parent().unwrap_or(first);
        let below = folder.strip_prefix(root).map_or(0, |below| below.iter().count());
        let mut block = Self {
            folder: folder.into(),
            depth: below + 1,
            first: first.file_name().unwrap_or_default().into(),
            ..Self::default()
        };
        block.folder_text = searchable(&block.shown_folder().join(" "));
        block
    }

    pub fn add(&mut self, name: &OsStr, outcome: Result<&Sound, &Error>, records: &Records) {
        if !self.rows.is_empty() {
            self.names.push("/");
        }
        self.names.push(name);
        self.text += &searchable(&name.to_string_lossy());
        let text_end = self.text.len() as u32;
        self.causes.extend(outcome.err().map(|error| printable(&error.to_string())));
        self.rows.push(match outcome {
            Ok(sound) => Row::of(sound, records, text_end),
            Err(_) => {
                Row { brief: None, id: SoundId::default(), duration_s: 0.0, digest: 0, text_end }
            }
        });
    }

    pub fn folder(&self) -> &Path {
        self.folder.as_ref()
    }

    /// The outermost first, and safe to show.
    pub fn shown_folder(&self) -> Vec<String> {
        let names = self.folder().ancestors().take(self.depth).filter_map(Path::file_name);
        let mut names = Vec::from_iter(names.map(|name| printable(&name.to_string_lossy())));
        names.reverse();
        names
    }

    pub fn first_path(&self) -> PathBuf {
        self.folder().join(&self.first)
    }

    pub fn names(&self) -> impl Iterator<Item = &OsStr> {
        Path::new(&self.names).iter()
    }

    pub fn path(&self, row: usize) -> PathBuf {
        self.folder().join(self.names().nth(row).unwrap_or_default())
    }

    pub fn row_text(&self, row: usize) -> &str {
        let start = row.checked_sub(1).map_or(0, |before| self.rows[before].text_end);
        &self.text[start as usize..self.rows[row].text_end as usize]
    }

    pub fn cause(&self, row: usize) -> Option<&str> {
        let before = self.rows[..row].iter().filter(|row| row.brief.is_none()).count();
        self.causes.get(before).filter(|_| self.rows[row].brief.is_none()).map(String::as_str)
    }
}
