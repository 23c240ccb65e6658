//! `--export`: where each fitted file goes, and which are left out.

use std::collections::HashSet;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use keyglass::files::unfinished::remove_unfinished_copies;
use keyglass::fitted::{Plan, Target, Trial, write_fitted};
use keyglass::library::{Entry, Kind};
use keyglass::sound::{Fit, Project, Sound};

pub enum Exported {
    Written { path: PathBuf, is_guess: bool, caveat: Option<&'static str> },
    LeftOut(&'static str),
    Failed(String),
}

impl Exported {
    pub fn path(&self) -> Option<&Path> {
        let Self::Written { path, .. } = self else { return None };
        Some(path)
    }

    /// All that the user should know of it.
    pub fn note(&self) -> Option<String> {
        match self {
            Self::Written { is_guess, caveat, .. } => {
                let parts = [is_guess.then_some("it went by a guess"), *caveat];
                let parts = Vec::from_iter(parts.into_iter().flatten());
                (!parts.is_empty()).then(|| format!("exported, but {}.", parts.join(", and ")))
            }
            Self::LeftOut(cause) => Some(format!("left out: {cause}.")),
            Self::Failed(cause) => Some(format!("not exported. {cause}")),
        }
    }
}

pub struct Export {
    folder: PathBuf,
    /// The same, with its links followed.
    real_folder: PathBuf,
    project: Project,
    /// Each folder that was asked for, and the name that its files go under.
    sources: Vec<(PathBuf, PathBuf)>,
}

impl Export {
    /// The error says why the files cannot go there.
    pub fn new(folder: &Path, paths: &[PathBuf], project: Project) -> Result<Self, String> {
        let real_folder = real(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
        if real_folder.exists() && !real_folder.is_dir() {
            return Err(format!("{} is a file. Give --export a folder", folder.display()));
        }
        let mut sources = Vec::new();
        for path in paths.iter().filter(|path| path.is_dir()) {
            let real_path = real(path).map_err(|error| format!("{}: {error}", path.display()))?;
            let name = real_path.file_name().filter(|_| paths.len() > 1).unwrap_or_default();
            if real_folder.join(name) == real_path || real_folder == real_path {
                return Err(format!(
                    "the fitted files would lie among those of {}. Give --export another folder",
                    path.display()
                ));
            }
            sources.push((path.clone(), name.into()));
        }
        Ok(Self { folder: folder.to_owned(), real_folder, project, sources })
    }

    /// Takes out what a folder's walk has found in ours, and clears up after a run that was killed.
    pub fn prepare(&self, entries: &mut Vec<Entry>) -> io::Result<()> {
        let is_among_ours =
            |path: &Path| path.canonicalize().is_ok_and(|path| path.starts_with(&self.real_folder));
        let outside =
            Vec::from_iter(self.sources.iter().filter(|source| !is_among_ours(&source.0)));
        let is_ours = |entry: &Entry| {
            outside.iter().any(|source| entry.path.starts_with(&source.0))
                && is_among_ours(&entry.path)
        };
        entries.retain(|entry| !is_ours(entry));
        std::fs::create_dir_all(&self.folder)?;
        let folders: HashSet<_> =
            entries.iter().map(|entry| self.folder_for(&entry.path)).collect();
        folders.iter().for_each(|folder| remove_unfinished_copies(folder));
        Ok(())
    }

    /// `sound` is None for a file that could not be read.
    pub fn write(
        &self,
        entry: &Entry,
        sound: Option<&Sound>,
        is_stopped: Arc<AtomicBool>,
    ) -> Exported {
        let Some(sound) = sound else { return Exported::LeftOut("it was not read") };
        let target = Target { pitch: Some(self.project.pitch), bpm: self.project.bpm };
        let is_ours =
            || entry.path.canonicalize().is_ok_and(|path| path.starts_with(&self.real_folder));
        let (plan, fit) = match Plan::of(sound, target, Trial::default())
            .zip(Fit::of(sound, self.project))
        {
            _ if entry.kind != Kind::File => {
                return Exported::LeftOut("a pipe cannot be read twice");
            }
            _ if sound.is_fitted && is_ours() => {
                return Exported::LeftOut("it is an earlier export");
            }
            Some((_, fit)) if fit.is_key_unknown => return Exported::LeftOut("its key is unknown"),
            Some((plan, fit)) if fit.stretch.is_some() && plan.beats.is_none() => {
                return Exported::LeftOut("its tempo is more than four times off");
            }
            Some(both) => both,
            None => return Exported::LeftOut("it has too little sound"),
        };
        let caveat = match fit {
            Fit { is_too_far: true, .. } => Some("its tempo is too far to sound like itself"),
            Fit { is_tempo_unknown: true, .. } => Some("its tempo is unknown and stays"),
            _ => None,
        };
        match write_fitted(&plan, &self.folder_for(&entry.path), is_stopped) {
            Ok(path) => Exported::Written { path, is_guess: fit.is_guess, caveat },
            Err(error) => Exported::Failed(error.to_string()),
        }
    }

    fn folder_for(&self, file: &Path) -> PathBuf {
        let within = |(source, name): &(PathBuf, PathBuf)| {
            let below = file.parent()?.strip_prefix(source).ok()?;
            // Nothing may lead out of the folder.
            below
                .components()
                .all(|part| matches!(part, Component::Normal(_)))
                .then(|| name.join(below))
        };
        let below = self.sources.iter().find_map(within).unwrap_or_default();
        self.folder.components().chain(below.components()).collect()
    }
}

/// With its links followed, as far as it is there.
fn real(path: &Path) -> io::Result<PathBuf> {
    let mut real = PathBuf::new();
    for part in std::path::absolute(path)?.components() {
        match part {
            Component::ParentDir => _ = real.pop(),
            part => real.push(part),
        }
        if let Some(known) = real.has_root().then(|| real.canonicalize().ok()).flatten() {
            real = known;
        }
    }
    Ok(real)
}
