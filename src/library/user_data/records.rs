//! What all the changes add up to.

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use twox_hash::XxHash3_64;

use super::change::{Change, TempoChoice};
use crate::analysis::Verdict;
use crate::files::SoundId;
use crate::sound::{Choices, Likeness, Place, Sound};

#[derive(Clone, Default)]
pub struct Records {
    chosen: HashMap<SoundId, Chosen>,
    /// The oldest first. Those without an id are also listed by their length.
    from_projects: Vec<(Likeness, Choices)>,
    by_length: HashMap<u32, Vec<usize>>,
    favourites: HashSet<SoundId>,
    folders: Vec<PathBuf>,
    paths: HashMap<Place, PathBuf>,
    places: HashMap<PathBuf, Place>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Chosen {
    key: Option<Option<Verdict>>,
    tempo: Option<TempoChoice>,
    from_project: Option<usize>,
}

impl Records {
    /// The library's.
    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    pub fn path_of(&self, place: Place) -> Option<&Path> {
        self.paths.get(&place).map(PathBuf::as_path)
    }

    pub fn place_of(&self, path: &Path) -> Option<Place> {
        self.places.get(path).copied()
    }

    pub fn is_favourite(&self, id: SoundId) -> bool {
        self.favourites.contains(&id)
    }

    /// None where nothing was ever chosen.
    pub fn choices(&self, sound: &Sound) -> Option<Choices> {
        let own = self.chosen(sound.id);
        let from_project = own.from_project.max(self.look_alike(sound));
        let from_project = from_project.map(|index| self.from_projects[index].1);
        let base = from_project.unwrap_or_default();
        let choices =
            own.tempo.unwrap_or(TempoChoice::of(base)).with_key(own.key.unwrap_or(base.key));
        (own.key.is_some() || own.tempo.is_some() || from_project.is_some()).then_some(choices)
    }

    /// Whether its choices are known only by what it sounds like.
    pub(super) fn lacks_the_id_of(&self, sound: &Sound) -> bool {
        sound.id.is_some() && self.look_alike(sound) > self.chosen(sound.id).from_project
    }

    /// It changes with anything that may change the choices of such a sound. Most have zero.
    pub fn digest(&self, id: SoundId, duration_s: f32) -> u32 {
        let (own, alike) = (self.chosen.get(&id), self.by_length.get(&duration_s.to_bits()));
        if own.is_none() && alike.is_none() {
            return 0;
        }
        let taken = own.and_then(|own| own.from_project).into_iter();
        let taken = taken.chain(alike.into_iter().flatten().copied());
        let taken = Vec::from_iter(taken.map(|index| self.from_projects[index].1));
        XxHash3_64::oneshot(format!("{own:?} {taken:?}").as_bytes()) as u32
    }

    pub(super) fn apply(&mut self, change: &Change) -> Option<()> {
        match change {
            Change::Key { sound, key } => self.entry(sound)?.key = Some(key.verdict()),
            Change::Tempo { sound, tempo } => self.entry(sound)?.tempo = Some(*tempo),
            Change::Favourite { sound, is_set: true } => {
                _ = self.favourites.insert(sound.parse().ok()?)
            }
            Change::Favourite { sound, is_set: false } => {
                _ = self.favourites.remove(&sound.parse().ok()?)
            }
            Change::FromProject { sound, likeness, key, tempo } => {
                let index = self.from_projects.len();
                self.from_projects.push((likeness.clone(), tempo.with_key(key.verdict())));
                match sound {
                    Some(sound) => self.entry(sound)?.from_project = Some(index),
                    None => {
                        self.by_length.entry(length(likeness.duration_s)).or_default().push(index)
                    }
                }
            }
            Change::Folder { path, is_kept } => {
                let path = path.path();
                self.folders.retain(|folder| *folder != path);
                self.folders.extend(is_kept.then_some(path));
            }
            Change::Place { place, path } => {
                let place = Place::parse(place)?;
                self.paths.insert(place, path.path());
                self.places.insert(path.path(), place);
            }
        }
        Some(())
    }

    fn entry(&mut self, sound: &str) -> Option<&mut Chosen> {
        Some(self.chosen.entry(sound.parse().ok()?).or_default())
    }

    fn chosen(&self, id: Option<SoundId>) -> Chosen {
        id.and_then(|id| self.chosen.get(&id)).copied().unwrap_or_default()
    }

    /// The newest.
    fn look_alike(&self, sound: &Sound) -> Option<usize> {
        let lists =
            [sound.duration_s, 0.0].map(|duration_s| self.by_length.get(&length(duration_s)));
        let is_it = |&index: &usize| self.from_projects[index].0.matches(&sound.likeness());
        lists.into_iter().flatten().flatten().copied().filter(is_it).max()
    }
}

fn length(duration_s: f64) -> u32 {
    (duration_s as f32).to_bits()
}
