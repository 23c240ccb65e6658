//! The user's own data: corrections, favourites, the library's folders, and where files lie.
//!
//! It must never be lost. The `file` lists each `change`, and `records` is what they add up to. A change
//! that cannot be written counts all the same, and is tried again.

mod change;
mod file;
mod records;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};

use self::change::{Change, KeyChoice, StoredPath, TempoChoice};
pub use self::file::DataFile;
use self::file::{Condition, Contents};
pub use self::records::Records;
use crate::files::{SoundId, Stamp, printable};
use crate::sound::{Choices, Place, Sound};

/// For another program to finish its line.
const LONGEST_WAIT: Duration = Duration::from_secs(1);

/// None for a user who has no home folder.
pub fn data_folder() -> Option<PathBuf> {
    Some(choose_native_strategy().ok()?.data_dir().join("keyglass"))
}

#[derive(Default)]
pub struct UserData {
    file: Option<DataFile>,
    records: Arc<Records>,
    /// Of the file as it was last read or written. None until then.
    seen: Option<Option<Stamp>>,
    condition: Condition,
    damaged_copy: Option<PathBuf>,
    unsaved: Vec<Change>,
    /// Why the file could not be read or written.
    error: Option<io::Error>,
}

impl UserData {
    /// It reads nothing yet.
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { file: folder.map(DataFile::new), ..Self::default() }
    }

    pub fn file(&self) -> Option<&DataFile> {
        self.file.as_ref()
    }

    pub fn records(&self) -> &Arc<Records> {
        &self.records
    }

    /// Reads what other programs have written, and writes what is still unsaved.
    pub fn refresh(&mut self) {
        let Some(file) = self.file.clone() else { return };
        self.error = self.read_news(&file).err();
        if !self.unsaved.is_empty() {
            self.save(Duration::ZERO);
        }
    }

    /// What the user must be told.
    pub fn problem(&self) -> Option<String> {
        let Some(path) = self.file.as_ref().map(DataFile::path) else {
            let words = "Your corrections cannot be saved: there is no home folder.";
            return (!self.unsaved.is_empty()).then(|| words.to_owned());
        };
        let path = path.display();
        let words = match (self.condition, &self.error, &self.damaged_copy) {
            (Condition::Newer, ..) => format!(
                "Your corrections are from a newer Keyglass. Update this one to use them. {path} is left as it is."
            ),
            (_, Some(error), _) if self.unsaved.is_empty() => {
                format!("Your corrections cannot be read from {path}: {error}.")
            }
            (_, Some(error), _) => {
                format!("Your last changes are not saved yet: {error}. They belong in {path}.")
            }
            (Condition::Damaged, ..) => {
                format!(
                    "Your corrections are damaged. What can be read is in use, and {path} is kept."
                )
            }
            (_, _, Some(copy)) => format!(
                "Your corrections were damaged. What could be read is in use. Move or delete {} to end this message.",
                copy.display()
            ),
            _ => return None,
        };
        Some(printable(&words))
    }

    /// `sound` has the choices from before.
    pub fn choose(&mut self, sound: &Sound, new: Choices) {
        let Some(id) = sound.id else { return self.record(vec![from_project(sound, new)]) };
        let (key, tempo) = (KeyChoice::of(new), TempoChoice::of(new));
        let changes = [
            (key != KeyChoice::of(sound.choices))
                .then(|| Change::Key { sound: id.to_string(), key }),
            (tempo != TempoChoice::of(sound.choices))
                .then(|| Change::Tempo { sound: id.to_string(), tempo }),
        ];
        self.record(changes.into_iter().flatten().collect());
    }

    pub fn set_favourite(&mut self, id: SoundId, is_set: bool) {
        self.record(vec![Change::Favourite { sound: id.to_string(), is_set }]);
    }

    pub fn keep_folders<'a>(&mut self, folders: impl IntoIterator<Item = (&'a Path, bool)>) {
        let change = |(path, is_kept)| Change::Folder { path: StoredPath::of(path), is_kept };
        self.record(folders.into_iter().map(change).collect());
    }

    /// So that a project need not hold them.
    pub fn keep_paths<'a>(&mut self, paths: impl IntoIterator<Item = &'a Path>) {
        let new = paths.into_iter().filter(|path| self.records.place_of(path).is_none());
        let change =
            |path| Change::Place { place: Place::random().to_string(), path: StoredPath::of(path) };
        self.record(BTreeSet::from_iter(new).into_iter().map(change).collect());
    }

    /// Takes over the choices that a project's files came with.
    pub fn take_over<'a>(&mut self, sounds: impl IntoIterator<Item = &'a Sound>) {
        let mut records = Records::clone(&self.records);
        let news = sounds.into_iter().filter_map(|sound| {
            let known = records.choices(sound).unwrap_or_default();
            let tempo = if sound.choices.bpm.or(sound.choices.kept_bpm).is_some() {
                sound.choices
            } else {
                known
            };
            let change =
                from_project(sound, Choices { key: sound.choices.key.or(known.key), ..tempo });
            (sound.choices != Choices::default()).then(|| records.apply(&change))?;
            (records.choices(sound) != Some(known)).then_some(change)
        });
        let changes = news.collect();
        self.record(changes);
    }

    /// For a file that has just been analysed. Its choices then outlast any change in how we hear.
    pub fn learn_id(&mut self, sound: &Sound) {
        if self.records.lacks_the_id_of(sound) {
            self.record(Vec::from_iter(
                self.records.choices(sound).map(|own| from_project(sound, own)),
            ));
        }
    }

    fn record(&mut self, changes: Vec<Change>) {
        if !changes.is_empty() {
            let records = Arc::make_mut(&mut self.records);
            changes.iter().for_each(|change| _ = records.apply(change));
            self.unsaved.extend(changes);
            self.save(LONGEST_WAIT);
        }
    }

    fn save(&mut self, longest_wait: Duration) {
        if let Some(file) = self.file.clone() {
            self.error = self.write(&file, longest_wait).err();
        }
    }

    fn write(&mut self, file: &DataFile, longest_wait: Duration) -> io::Result<()> {
        let lock = file.lock(longest_wait)?;
        if self.seen != Some(file.stamp()) || self.condition == Condition::Damaged {
            let (stamp, contents) = (file.stamp(), file.read()?);
            self.take(stamp, &contents);
            if contents.condition == Condition::Damaged {
                file.repair(&lock, &contents.changes)?;
                (self.condition, self.damaged_copy) = (Condition::Whole, file.damaged_copy());
            }
        }
        if self.condition == Condition::Whole {
            file.append(&lock, &self.unsaved)?;
            self.unsaved.clear();
            self.seen = Some(file.stamp());
        }
        Ok(())
    }

    fn read_news(&mut self, file: &DataFile) -> io::Result<()> {
        self.damaged_copy = file.damaged_copy();
        let stamp = file.stamp();
        if self.seen != Some(stamp) {
            let mut contents = file.read()?;
            // Another program may be in the middle of a line.
            if contents.condition == Condition::Damaged
                && let Ok(_lock) = file.lock(LONGEST_WAIT)
            {
                contents = file.read()?;
            }
            self.take(stamp, &contents);
        }
        Ok(())
    }

    fn take(&mut self, stamp: Option<Stamp>, contents: &Contents) {
        let mut records = Records::default();
        contents.changes.iter().chain(&self.unsaved).for_each(|change| _ = records.apply(change));
        (self.records, self.seen, self.condition) =
            (records.into(), Some(stamp), contents.condition);
    }
}

fn from_project(sound: &Sound, choices: Choices) -> Change {
    Change::FromProject {
        sound: sound.id.map(|id| id.to_string()),
        likeness: sound.likeness(),
        key: KeyChoice::of(choices),
        tempo: TempoChoice::of(choices),
    }
}
