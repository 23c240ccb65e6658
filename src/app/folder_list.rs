//! The files of the open folders, kept in order for the project.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::history::with_choices_from;
use super::job::Report;
use crate::analysis::Method;
use crate::editor::Listing;
use crate::library::{Item, ListView};
use crate::sound::{Project, Sound, name_of};

/// While files come in, the rows hold still for this long, so that one can be read and clicked.
const RANK_EVERY: Duration = Duration::from_millis(600);

pub struct FolderList {
    pub listing: Listing,
    folders: Arc<[PathBuf]>,
    method: Method,
    items: Vec<Item>,
    /// What the rows were put in order for, and when.
    ranked: Option<(Basis, Instant)>,
}

#[derive(PartialEq)]
struct Basis {
    view: ListView,
    project: Option<Project>,
    corrected: Vec<Arc<Sound>>,
}

impl FolderList {
    pub fn new(folders: Arc<[PathBuf]>, method: Method, view: ListView) -> Self {
        let name = Vec::from_iter(folders.iter().map(|folder| name_of(folder))).join(", ");
        let listing = Listing { name, view, ..Listing::default() };
        Self { listing, folders, method, items: Vec::new(), ranked: None }
    }

    /// A folder that is dropped again counts as another, since its files may have changed.
    pub fn is_for(&self, folders: &Arc<[PathBuf]>, method: Method) -> bool {
        Arc::ptr_eq(&self.folders, folders) && self.method == method
    }

    pub fn add(&mut self, report: Report) {
        self.items.extend(report.items);
        (self.listing.stage, self.listing.absent) = (report.stage, report.absent);
    }

    pub fn rank(&mut self, project: Option<Project>, corrected: Vec<Arc<Sound>>, now: Instant) {
        let listing = &mut self.listing;
        let basis = Basis { view: listing.view, project, corrected };
        let is_current = self.ranked.as_ref().is_some_and(|(old, at)| {
            let may_wait = listing.stage.is_busy() && listing.found > 0 && now - *at < RANK_EVERY;
            *old == basis && (listing.found == self.items.len() || may_wait)
        });
        if !is_current {
            let items = self.items.iter().map(|item| with_choices_from(&basis.corrected, item));
            listing.rows = basis.view.arrange(items, project);
            (listing.found, self.ranked) = (self.items.len(), Some((basis, now)));
        }
    }
}
