//! What a file's folders say of it. Each folder is read once.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::maker_label::{Claim, Origin};
use super::name::{Context, KeySign, Name, Neighbours};
use super::words::FolderWords;
use crate::analysis::Verdict;
use crate::files::has_audio_extension;

/// Those further up are the pack's, or the user's own.
const NEAREST_FOLDERS: usize = 3;

#[derive(Default)]
pub struct Folders {
    known: Mutex<HashMap<PathBuf, Arc<Folder>>>,
    is_by_name_alone: bool,
}

#[derive(Default)]
pub struct Folder {
    pub key: Option<Claim<Verdict>>,
    pub tempos: Vec<Claim<f32>>,
    pub words: FolderWords,
    /// None where it is not to be listed.
    path: Option<PathBuf>,
    neighbours: OnceLock<Neighbours>,
}

impl Folders {
    /// They never touch the disk.
    pub fn by_name_alone() -> Self {
        Self { is_by_name_alone: true, ..Self::default() }
    }

    pub(super) fn of(&self, file: &Path) -> Arc<Folder> {
        let path = file.parent().unwrap_or(Path::new(""));
        if let Some(folder) = self.known.lock().get(path) {
            return folder.clone();
        }
        let folder = Arc::new(Folder::read(path, self.is_by_name_alone));
        self.known.lock().entry(path.to_owned()).or_insert(folder).clone()
    }
}

impl Folder {
    fn read(path: &Path, is_by_name_alone: bool) -> Self {
        // So that a file has the same label from wherever it is asked for.
        let whole = (!is_by_name_alone).then(|| std::path::absolute(path.join(".")).ok()).flatten();
        let names = nearest_names(whole.as_deref().unwrap_or(path));
        let mut folder = Self { words: FolderWords::of(&names), path: whole, ..Self::default() };
        // A kit's sounds may lie in folders such as "Stems" or "WAV", which say nothing of their own.
        let mut is_own = true;
        for (depth, name) in names.iter().enumerate() {
            let key =
                name.key(&Context::FOLDER).filter(|key| depth == 0 || key.0 > KeySign::Placed);
            let tempos = name.tempos(&Context::FOLDER, key.is_some()).into_iter();
            let key = key.map(|key| Origin::Folder.key_by(key));
            folder.key = folder.key.or(key.map(|key| if is_own { key } else { key.doubted() }));
            if folder.tempos.is_empty() {
                let tempos = tempos.map(|tempo| Origin::Folder.bpm_by(tempo));
                folder.tempos.extend(tempos.map(|bpm| if is_own { bpm } else { bpm.doubted() }));
            }
            is_own &= name.is_only_a_heading();
        }
        folder
    }

    pub fn neighbours(&self) -> &Neighbours {
        self.neighbours.get_or_init(|| {
            let entries = self.path.iter().flat_map(|path| path.read_dir()).flatten().flatten();
            let names = entries.map(|entry| entry.file_name());
            // macOS keeps a file's metadata beside it under a name that begins with a dot.
            let names = names.filter(|name| {
                has_audio_extension(Path::new(name)) && !name.as_encoded_bytes().starts_with(b".")
            });
            Neighbours::of(names.map(|name| Name::of_file(&name.to_string_lossy())))
        })
    }
}

/// The nearest first. A hidden folder's name is some program's.
fn nearest_names(path: &Path) -> Vec<Name> {
    let mut names = Vec::new();
    for part in path.components() {
        match part {
            Component::Normal(name) => names.push(name.to_string_lossy()),
            Component::ParentDir => drop(names.pop()),
            _ => {}
        }
    }
    let nearest = names.iter().rev().take(NEAREST_FOLDERS);
    nearest.take_while(|name| !name.starts_with('.')).map(|name| Name::of_folder(name)).collect()
}
