//! What a scan's thread and the windows have in common.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use parking_lot::Mutex;

use super::root::Presence;
use crate::library::list::List;
use crate::library::user_data::{DataFile, Records};

/// What a scan needs of the process that it is in.
#[derive(Clone)]
pub struct ScanServices {
    pub cache_folder: Option<PathBuf>,
    /// A change to it wakes the windows, which read it.
    pub data_file: Option<DataFile>,
    /// Lets every other thread go before the one that calls it.
    pub lower_priority: fn(),
    pub wake: Arc<dyn Fn() + Send + Sync>,
    pub most_files: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Stage {
    #[default]
    Looking,
    /// The share is known in a folder's first scan, once its files have been counted.
    Analysing {
        share: Option<f32>,
    },
    Paused,
    Done,
    Failed(String),
}

impl Stage {
    pub fn is_busy(&self) -> bool {
        matches!(self, Self::Looking | Self::Analysing { .. })
    }
}

#[derive(Clone, Default)]
pub struct ScanReport {
    pub list: Arc<List>,
    pub stage: Stage,
    /// The folders that are not there.
    pub missing: Vec<(PathBuf, Presence)>,
    /// Whether there are more files than the list may hold.
    pub is_full: bool,
    /// Those that the rows were made with.
    pub(super) records: Arc<Records>,
}

impl ScanReport {
    pub(super) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.list, &other.list)
            && Arc::ptr_eq(&self.records, &other.records)
            && (&self.stage, &self.missing, self.is_full)
                == (&other.stage, &other.missing, other.is_full)
    }
}

// Relaxed throughout: each atomic is a flag or a count of its own.
pub struct Exchange {
    pub services: ScanServices,
    pub report: Mutex<ScanReport>,
    pub records: Mutex<Arc<Records>>,
    pub is_stopped: AtomicBool,
    pub is_paused: AtomicBool,
    pub must_look: AtomicBool,
    /// How many windows show the list.
    pub watchers: AtomicUsize,
}
