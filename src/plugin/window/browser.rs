//! Keeps the list in step with the session's folders, the search through them, and the project.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::folder_search::FolderSearch;
use crate::analysis::Method;
use crate::editor::{FileResult, ListView, ListedFile, Listing, Scene, name_of};
use crate::library::Project;

/// While files come in, the rows hold still for this long, so that one can be read and clicked.
const RANK_EVERY: Duration = Duration::from_millis(600);

pub struct Browser {
    pub listing: Listing,
    pub search: FolderSearch,
    folders: Arc<[PathBuf]>,
    method: Method,
    files: Vec<Arc<ListedFile>>,
    /// What the rows were put in order for, and when.
    ranked: Option<(Basis, Instant)>,
}

#[derive(PartialEq)]
struct Basis {
    view: ListView,
    project: Option<Project>,
    corrected: Vec<Arc<FileResult>>,
}

impl Browser {
    pub fn open(folders: Arc<[PathBuf]>, method: Method, view: ListView) -> Self {
        let name = Vec::from_iter(folders.iter().map(|folder| name_of(folder))).join(", ");
        let (listing, search) = (
            Listing { name, view, ..Listing::default() },
            FolderSearch::start(folders.clone(), method),
        );
        Self { listing, search, folders, method, files: Vec::new(), ranked: None }
    }

    /// A folder that is dropped again counts as another, since its files may have changed.
    pub fn is_for(&self, folders: &Arc<[PathBuf]>, method: Method) -> bool {
        Arc::ptr_eq(&self.folders, folders) && self.method == method
    }

    /// From the start. The cache has what was done.
    pub fn resume(&mut self) {
        *self = Self::open(self.folders.clone(), self.method, self.listing.view);
    }

    pub fn update(&mut self, scene: &Scene) -> Listing {
        let listing = &mut self.listing;
        self.search.take_news(&mut self.files, &mut listing.stage);
        listing.absent = self.search.absent();
        let corrected = scene.files.iter().filter(|file| file.is_corrected()).cloned().collect();
        let basis = Basis { view: listing.view, project: scene.project(), corrected };
        let is_current = self.ranked.as_ref().is_some_and(|(old, at)| {
            let may_wait =
                listing.stage.is_busy() && listing.found > 0 && at.elapsed() < RANK_EVERY;
            *old == basis && (listing.found == self.files.len() || may_wait)
        });
        if !is_current {
            listing.rows = basis.view.arrange(&self.files, basis.project, &basis.corrected);
            (listing.found, self.ranked) = (self.files.len(), Some((basis, Instant::now())));
        }
        listing.clone()
    }
}
