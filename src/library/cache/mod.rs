//! What earlier searches found. Whatever goes wrong here costs time and nothing else.
//!
//! A finding is kept under the program's version, the method and the file's path, and holds for as long
//! as the file's `stamp` is the same. The `store` is open only for moments, so that others can use it.

mod stamp;
mod store;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use self::stamp::Stamp;
use self::store::Store;
use super::finding::Finding;
use crate::analysis::Method;
use crate::files::Error;

/// A search that is killed loses no more of its work than this.
const WRITE_EVERY: Duration = Duration::from_secs(5);

type Outcome = Result<Finding, Error>;

pub struct Cache {
    store: Store,
    prefix: String,
    /// Of relative paths.
    folder: PathBuf,
    /// Each goes as it is used.
    known: Mutex<HashMap<Vec<u8>, Vec<u8>>>,
    news: Mutex<News>,
}

struct News {
    records: Vec<(Vec<u8>, Vec<u8>)>,
    since: Instant,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Cache {
    /// Reads what is known of `paths`. None on a system with no folder for it.
    pub fn open<'a>(method: Method, paths: impl Iterator<Item = &'a Path>) -> Option<Self> {
        let cache = Self {
            store: Store::in_system_folder()?,
            prefix: format!("{} {method:?} ", env!("KEYGLASS_SOURCES")),
            folder: std::env::current_dir().unwrap_or_default(),
            known: Mutex::default(),
            news: Mutex::new(News { records: Vec::new(), since: Instant::now() }),
        };
        *lock(&cache.known) = cache.store.read(paths.map(|path| cache.key(path)).collect());
        Some(cache)
    }

    pub fn get_or(&self, path: &Path, analyse: impl FnOnce() -> Outcome) -> Outcome {
        // Taken first, so that a change during the analysis shows the next time.
        let Some(stamp) = Stamp::of(path) else { return analyse() };
        let key = self.key(path);
        let record = lock(&self.known).remove(&key);
        let known = record.and_then(|bytes| postcard::from_bytes::<(Stamp, Outcome)>(&bytes).ok());
        if let Some((_, outcome)) = known.filter(|known| known.0 == stamp) {
            return outcome;
        }
        let outcome = analyse();
        // An error that may pass, such as the disk's, cannot be written.
        if let Ok(record) = postcard::to_stdvec(&(stamp, &outcome)) {
            lock(&self.news).records.push((key, record));
            self.write_after(WRITE_EVERY);
        }
        outcome
    }

    /// Links are not resolved, since a file's label depends on the name that it goes by.
    fn key(&self, path: &Path) -> Vec<u8> {
        let whole = PathBuf::from_iter(self.folder.join(path).components());
        [self.prefix.as_bytes(), whole.as_os_str().as_encoded_bytes()].concat()
    }

    fn write_after(&self, wait: Duration) {
        let mut news = lock(&self.news);
        if news.since.elapsed() >= wait && !news.records.is_empty() {
            let records = std::mem::take(&mut news.records);
            news.since = Instant::now();
            drop(news);
            self.store.write(&records);
        }
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        self.write_after(Duration::ZERO);
    }
}
