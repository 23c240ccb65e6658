//! What earlier searches found. Whatever goes wrong here costs time and nothing else.
//!
//! An analysis is kept under the file's `Stamp`, the method, and a hash of the code that hears.

mod store;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};
use parking_lot::Mutex;
use twox_hash::XxHash3_64;

use self::store::Store;
use crate::analysis::Method;
use crate::files::{Error, FileAnalysis, Stamp};

/// A search that is killed loses no more of its work than this.
const WRITE_EVERY: Duration = Duration::from_secs(1);

type Outcome = Result<FileAnalysis, Error>;

pub struct Cache {
    store: Store,
    seed: u64,
    news: Mutex<News>,
}

struct News {
    records: Vec<(u64, Vec<u8>)>,
    since: Instant,
}

/// None for a user who has no home folder.
pub fn cache_folder() -> Option<PathBuf> {
    Some(choose_native_strategy().ok()?.cache_dir().join("keyglass"))
}

impl Cache {
    pub fn open(folder: &Path, method: Method) -> Self {
        Self {
            store: Store::open(folder),
            seed: XxHash3_64::oneshot(
                format!("{} {method:?}", env!("KEYGLASS_HEARING")).as_bytes(),
            ),
            news: Mutex::new(News { records: Vec::new(), since: Instant::now() }),
        }
    }

    pub fn get_or(&self, stamp: Stamp, analyse: impl FnOnce() -> Outcome) -> Outcome {
        let key = self.seed ^ stamp.0;
        if let Some(found) = self.store.read(key)
            && let Ok(outcome) = postcard::from_bytes(&found.bytes)
        {
            if found.is_old {
                self.add(key, found.bytes);
            }
            return outcome;
        }
        let outcome = analyse();
        // An error that may pass, such as the disk's, cannot be written.
        if let Ok(record) = postcard::to_stdvec(&outcome) {
            self.add(key, record);
        }
        outcome
    }

    fn add(&self, key: u64, record: Vec<u8>) {
        self.news.lock().records.push((key, record));
        self.write_after(WRITE_EVERY);
    }

    fn write_after(&self, wait: Duration) {
        let mut news = self.news.lock();
        if news.since.elapsed() >= wait && !news.records.is_empty() {
            let records = std::mem::take(&mut news.records);
            news.since = Instant::now();
            drop(news);
            let _ = self.store.write(&records);
        }
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        self.write_after(Duration::ZERO);
    }
}
