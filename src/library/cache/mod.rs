//! What earlier searches found. Whatever goes wrong here costs time and nothing else.
//!
//! An analysis is kept under the program's version, the method and the file's path, and holds for as long
//! as the file's `stamp` is the same. The `store` is open only for moments, so that others can use it.

mod stamp;
mod store;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};
use parking_lot::Mutex;

use self::stamp::Stamp;
use self::store::Store;
use crate::analysis::Method;
use crate::files::{Error, FileAnalysis};

/// A search that is killed loses no more of its work than this.
const WRITE_EVERY: Duration = Duration::from_secs(5);

type Outcome = Result<FileAnalysis, Error>;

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

/// None for a user who has no home folder.
pub fn cache_folder() -> Option<PathBuf> {
    Some(choose_native_strategy().ok()?.cache_dir().join("keyglass"))
}

impl Cache {
    /// Reads what is known of `paths`.
    pub fn open<'a>(folder: &Path, method: Method, paths: impl Iterator<Item = &'a Path>) -> Self {
        let cache = Self {
            store: Store::new(folder),
            prefix: format!("{} {method:?} ", env!("KEYGLASS_SOURCES")),
            folder: std::env::current_dir().unwrap_or_default(),
            known: Mutex::default(),
            news: Mutex::new(News { records: Vec::new(), since: Instant::now() }),
        };
        *cache.known.lock() = cache.store.read(paths.map(|path| cache.key(path)).collect());
        cache
    }

    pub fn get_or(&self, path: &Path, analyse: impl FnOnce() -> Outcome) -> Outcome {
        // Taken first, so that a change during the analysis shows the next time.
        let Some(stamp) = Stamp::of(path) else { return analyse() };
        let key = self.key(path);
        let record = self.known.lock().remove(&key);
        let known = record.and_then(|bytes| postcard::from_bytes::<(Stamp, Outcome)>(&bytes).ok());
        if let Some((_, outcome)) = known.filter(|known| known.0 == stamp) {
            return outcome;
        }
        let outcome = analyse();
        // An error that may pass, such as the disk's, cannot be written.
        if let Ok(record) = postcard::to_stdvec(&(stamp, &outcome)) {
            self.news.lock().records.push((key, record));
            self.write_after(WRITE_EVERY);
        }
        outcome
    }

    fn key(&self, path: &Path) -> Vec<u8> {
        let whole = PathBuf::from_iter(self.folder.join(path).components());
        [self.prefix.as_bytes(), whole.as_os_str().as_encoded_bytes()].concat()
    }

    fn write_after(&self, wait: Duration) {
        let mut news = self.news.lock();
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
