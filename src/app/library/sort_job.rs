//! Sorts a list on a thread of its own, since the editor's may be the host's.

use std::sync::{Arc, OnceLock};
use std::thread;

use parking_lot::Mutex;

use crate::library::{List, ListView, Records, Rows, Sorted, Sorting};
use crate::sound::Project;

#[derive(Clone)]
pub struct Basis {
    pub list: Arc<List>,
    pub sorting: Sorting,
    pub project: Option<Project>,
}

impl PartialEq for Basis {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.list, &other.list)
            && (self.sorting, self.project) == (other.sorting, other.project)
    }
}

pub struct SortJob {
    pub basis: Basis,
    sorted: OnceLock<Sorted>,
    /// The last ones, for the other windows too.
    rows: Mutex<Option<Narrowed>>,
}

struct Narrowed {
    view: ListView,
    records: Arc<Records>,
    rows: Arc<Rows>,
}

impl SortJob {
    pub fn start(
        basis: Basis,
        earlier: Option<Arc<Self>>,
        wake: Arc<dyn Fn() + Send + Sync>,
    ) -> Arc<Self> {
        let job = Arc::new(Self { basis, sorted: OnceLock::new(), rows: Mutex::default() });
        let own = job.clone();
        let started = thread::Builder::new().name("keyglass sort".to_owned()).spawn(move || {
            own.sort(earlier.as_ref().and_then(|earlier| earlier.sorted.get()));
            wake();
        });
        if started.is_err() {
            job.sort(None);
        }
        job
    }

    pub fn is_done(&self) -> bool {
        self.sorted.get().is_some()
    }

    /// None until it is done.
    pub fn rows(&self, view: &ListView, records: &Arc<Records>) -> Option<Arc<Rows>> {
        let (sorted, mut last) = (self.sorted.get()?, self.rows.lock());
        last.take_if(|last| last.view != *view || !Arc::ptr_eq(&last.records, records));
        let narrow = || {
            let rows = sorted.narrowed(view, records).into();
            Narrowed { view: view.clone(), records: records.clone(), rows }
        };
        Some(last.get_or_insert_with(narrow).rows.clone())
    }

    fn sort(&self, earlier: Option<&Sorted>) {
        let Basis { list, sorting, project } = self.basis.clone();
        self.sorted.get_or_init(|| Sorted::new(list, sorting, project, earlier));
    }
}
