//! The cache's file, which redb keeps whole and locks against other processes.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, thread};

use redb::{Builder, Error, ReadableDatabase, ReadableTable, TableDefinition};

const TABLE: TableDefinition<&[u8], &[u8]> = TableDefinition::new("findings");
/// Past this it is begun anew, which also rids it of files that are gone. docs/cli.md states it.
const MOST_BYTES: u64 = 128 << 20;
const MEMORY_BYTES: usize = 2 << 20;
/// For another process to close it.
const LONGEST_WAIT: Duration = Duration::from_secs(1);

pub struct Store {
    path: PathBuf,
    most_bytes: u64,
}

impl Store {
    pub fn new(folder: &Path) -> Self {
        Self { path: folder.join("findings.redb"), most_bytes: MOST_BYTES }
    }

    /// Those of `keys` that are there.
    pub fn read(&self, keys: Vec<Vec<u8>>) -> HashMap<Vec<u8>, Vec<u8>> {
        let read = |builder: &Builder| {
            let database = builder.open_read_only(&self.path)?;
            let transaction = database.begin_read()?;
            let (table, mut found) = (transaction.open_table(TABLE)?, HashMap::new());
            for key in &keys {
                found.extend(
                    table.get(&key[..])?.map(|value| (key.clone(), value.value().to_vec())),
                );
            }
            Ok(found)
        };
        // Opening a pipe would wait for ever.
        let is_there = !keys.is_empty() && self.path.is_file();
        is_there.then(|| self.attempt(read)).flatten().unwrap_or_default()
    }

    pub fn write(&self, records: &[(Vec<u8>, Vec<u8>)]) {
        let write = |builder: &Builder| {
            self.path.parent().map(fs::create_dir_all).transpose()?;
            let database = builder.create(&self.path)?;
            let transaction = database.begin_write()?;
            let mut table = transaction.open_table(TABLE)?;
            for (key, value) in records {
                table.insert(&key[..], &value[..])?;
            }
            drop(table);
            Ok(transaction.commit()?)
        };
        // The second time, if any, is into a new file.
        for _ in 0..2 {
            self.attempt(write);
            if self.path.metadata().is_ok_and(|file| file.len() > self.most_bytes) {
                let _ = fs::remove_file(&self.path);
            }
            if self.path.exists() {
                return;
            }
        }
    }

    /// Waits a little for a lock, and removes a file that is damaged.
    fn attempt<T>(&self, work: impl Fn(&Builder) -> Result<T, Error>) -> Option<T> {
        let (mut builder, start) = (Builder::new(), Instant::now());
        // A damaged page must never be followed, since this may run inside a DAW.
        builder.set_check_integrity_on_open(true).set_cache_size(MEMORY_BYTES);
        loop {
            match catch_unwind(AssertUnwindSafe(|| work(&builder))) {
                Ok(Ok(done)) => return Some(done),
                Ok(Err(Error::DatabaseAlreadyOpen)) if start.elapsed() < LONGEST_WAIT => {
                    thread::sleep(Duration::from_millis(5));
                }
                Ok(Err(Error::DatabaseAlreadyOpen | Error::TableDoesNotExist(_))) => return None,
                Ok(Err(Error::Io(error))) if !is_damage(error.kind()) => return None,
                _ => return fs::remove_file(&self.path).ok().and(None),
            }
        }
    }
}

fn is_damage(kind: ErrorKind) -> bool {
    matches!(kind, ErrorKind::InvalidData | ErrorKind::UnexpectedEof)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn records(numbers: std::ops::Range<u32>) -> Vec<(Vec<u8>, Vec<u8>)> {
        numbers.map(|n| (n.to_be_bytes().into(), n.to_le_bytes().repeat(100))).collect()
    }

    /// How many are there. None may be wrong.
    fn found(store: &Store, records: &[(Vec<u8>, Vec<u8>)]) -> usize {
        let found = store.read(records.iter().map(|record| record.0.clone()).collect());
        assert!(records.iter().all(|(key, value)| found.get(key).is_none_or(|kept| kept == value)));
        found.len()
    }

    #[test]
    fn any_damage_gives_no_wrong_record_and_is_repaired_by_the_next_write() {
        let (folder, records) = (tempfile::tempdir().unwrap(), records(0..40));
        let store = Store { path: folder.path().join("a"), most_bytes: MOST_BYTES };
        store.write(&records);
        let (whole, mut rng, mut losses) =
            (fs::read(&store.path).unwrap(), fastrand::Rng::with_seed(3), 0);
        let in_use: Vec<_> = (0..whole.len()).filter(|&place| whole[place] != 0).collect();
        for round in 0..60 {
            let (mut damaged, place) = (whole.clone(), in_use[rng.usize(..in_use.len())]);
            match round % 4 {
                0 => damaged.truncate(place),
                1 => damaged[rng.usize(..320)] = rng.u8(..),
                _ => damaged[place..].iter_mut().take(round).for_each(|byte| *byte = rng.u8(..)),
            }
            fs::write(&store.path, damaged).unwrap();
            losses += usize::from(found(&store, &records) == 0);
            store.write(&records);
            assert_eq!(found(&store, &records), 40, "{round}");
        }
        assert!(losses > 20, "{losses}");
    }

    #[test]
    fn it_stays_within_its_limit_and_keeps_the_newest() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store { path: folder.path().join("a"), most_bytes: 2 << 20 };
        for first in (0..8000).step_by(500) {
            let newest = records(first..first + 500);
            store.write(&newest);
            assert!(store.path.metadata().unwrap().len() <= store.most_bytes);
            assert_eq!(found(&store, &newest), 500);
        }
        assert_eq!(found(&store, &records(0..500)), 0);
    }

    #[test]
    fn one_that_is_locked_is_left_as_it_is() {
        let (folder, records) = (tempfile::tempdir().unwrap(), records(0..2));
        let store = Store { path: folder.path().join("a"), most_bytes: MOST_BYTES };
        store.write(&records[..1]);
        let holder = redb::Database::open(&store.path).unwrap();
        assert_eq!(found(&store, &records), 0);
        store.write(&records);
        drop(holder);
        assert_eq!(found(&store, &records), 1);
    }
}
