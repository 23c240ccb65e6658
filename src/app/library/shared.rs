//! What the instances in one host have in common: the user's data, the lists, and the search.
//!
//! Only the instances' own threads take its lock. A thread of low priority could hold it for long.

use std::path::PathBuf;
use std::sync::{Arc, Weak};

use parking_lot::{MappedMutexGuard, Mutex, MutexGuard};

use super::sort_job::{Basis, SortJob};
use crate::app::input::Signals;
use crate::app::services::Services;
use crate::library::{ListView, MOST_FILES, Scan, ScanServices, UserData};

const MOST_RECENT: usize = 100;

/// It is empty while there is no instance, since a static is never dropped.
#[derive(Default)]
pub struct LibrarySlot(Mutex<Option<SharedLibrary>>);

impl LibrarySlot {
    pub const fn new() -> Self {
        Self(Mutex::new(None))
    }
}

pub struct SharedLibrary {
    pub user_data: UserData,
    pub view: ListView,
    /// What was played, the newest first.
    pub recent: Vec<PathBuf>,
    members: Arc<Mutex<Vec<Arc<Signals>>>>,
    services: ScanServices,
    /// Of the library's folders, from when it is first needed.
    kept: Option<Arc<Scan>>,
    scans: Vec<Weak<Scan>>,
    sorts: Vec<Weak<SortJob>>,
}

/// One instance's part in it.
pub struct Membership {
    slot: &'static LibrarySlot,
    services: Services,
}

impl Membership {
    /// It touches no disk and starts no thread.
    pub fn join(slot: &'static LibrarySlot, services: Services) -> Self {
        let own = Self { slot, services };
        own.lock().members.lock().push(own.services.signals.clone());
        own
    }

    pub fn lock(&self) -> MappedMutexGuard<'static, SharedLibrary> {
        MutexGuard::map(self.slot.0.lock(), |shared| {
            shared.get_or_insert_with(|| SharedLibrary::new(&self.services))
        })
    }
}

impl Drop for Membership {
    fn drop(&mut self) {
        self.slot.0.lock().take_if(|shared| {
            let mut members = shared.members.lock();
            members.retain(|member| !Arc::ptr_eq(member, &self.services.signals));
            members.is_empty()
        });
    }
}

impl SharedLibrary {
    fn new(services: &Services) -> Self {
        let user_data = UserData::new(services.data_folder.clone());
        let members = Arc::<Mutex<Vec<Arc<Signals>>>>::default();
        let all = members.clone();
        let services = ScanServices {
            cache_folder: services.cache_folder.clone(),
            data_file: user_data.file().cloned(),
            lower_priority: services.lower_priority,
            wake: Arc::new(move || all.lock().iter().for_each(|member| member.wake.call())),
            most_files: MOST_FILES,
        };
        let (view, recent, scans, sorts) = Default::default();
        Self { user_data, view, recent, members, services, kept: None, scans, sorts }
    }

    /// After a change that other windows show too.
    pub fn wake_all(&self) {
        (self.services.wake)();
    }

    pub fn note_played(&mut self, path: PathBuf) {
        self.recent.retain(|old| *old != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
    }

    /// The scan of folders that are no longer the library's ends, whether or not a window shows it.
    pub fn follow_folders(&mut self) {
        self.kept.take_if(|scan| *scan.folders != *self.user_data.records().folders());
    }

    pub fn kept_scan(&mut self) -> Arc<Scan> {
        self.follow_folders();
        let scan = self
            .kept
            .take()
            .unwrap_or_else(|| self.scan_of(self.user_data.records().folders().into()));
        self.kept.insert(scan).clone()
    }

    pub fn scan_of(&mut self, folders: Arc<[PathBuf]>) -> Arc<Scan> {
        let start = || {
            Scan::start(folders.clone(), self.user_data.records().clone(), self.services.clone())
                .into()
        };
        find_or_add(&mut self.scans, |scan| scan.folders == folders, start)
    }

    pub fn sort(&mut self, basis: Basis, earlier: Option<Arc<SortJob>>) -> Arc<SortJob> {
        let start = || SortJob::start(basis.clone(), earlier, self.services.wake.clone());
        find_or_add(&mut self.sorts, |job| job.basis == basis, start)
    }
}

fn find_or_add<T>(
    known: &mut Vec<Weak<T>>,
    is_it: impl Fn(&Arc<T>) -> bool,
    make: impl FnOnce() -> Arc<T>,
) -> Arc<T> {
    known.retain(|old| old.strong_count() > 0);
    let found = known.iter().filter_map(Weak::upgrade).find(is_it);
    found.unwrap_or_else(|| {
        let new = make();
        known.push(Arc::downgrade(&new));
        new
    })
}
