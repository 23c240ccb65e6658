//! Puts a row's file on show, and keeps the file on show true to the disk.
//!
//! A `Plan` refuses a file that has changed since it was analysed. It is then analysed again here.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::services::Services;
use super::task::Task;
use crate::analysis::Method;
use crate::editor::Playing;
use crate::library::{Item, Search};
use crate::sound::Sound;

/// What is to be done with the file.
#[derive(Clone, Copy, PartialEq)]
pub enum Then {
    Show,
    Play(Playing),
    Drag,
}

pub struct Pick {
    pub then: Then,
    /// The sound that it is analysed again for. None for a row.
    pub old: Option<Arc<Sound>>,
    /// It gives nothing if the old sound's file is as it was.
    task: Option<Task<Option<Item>>>,
}

impl Pick {
    /// An error is what the user should be told.
    pub fn start(
        path: PathBuf,
        old: Option<Arc<Sound>>,
        then: Then,
        services: &Services,
    ) -> Result<Self, String> {
        let (cache_folder, known) = (services.cache_folder.clone(), old.clone());
        let read = move |is_cancelled: Arc<_>| {
            read(&path, known.as_deref(), cache_folder.as_deref(), &is_cancelled)
        };
        let task = Task::start("pick", services.signals.wake.clone(), read)
            .map_err(|error| error.to_string())?;
        Ok(Self { then, old, task: Some(task) })
    }

    /// Takes the pick away once it is done.
    pub fn finish(pick: &mut Option<Self>) -> Option<(Self, Option<Item>)> {
        let item = Task::finish(&mut pick.as_mut()?.task)?;
        Some((pick.take()?, item))
    }
}

fn read(
    path: &Path,
    old: Option<&Sound>,
    cache_folder: Option<&Path>,
    is_cancelled: &AtomicBool,
) -> Option<Item> {
    if old.is_some_and(|old| old.path() == Some(path) && old.stamp.check(path).is_ok()) {
        return None;
    }
    // The library's rows are all by Learned.
    let search = Search::new(old.map_or(Method::Learned, |old| old.heard.method), cache_folder);
    let go_on = |_| {
        if is_cancelled.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    Some(Item::found_by(&search, path, go_on))
}
