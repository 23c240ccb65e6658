//! The cache's files: records that are only ever added to, and an index of where each lies.
//!
//! Each record has a checksum, so damage or a kill costs only the records that it touches, and nothing
//! needs repair. A database such as redb must read all of itself to promise as much.

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use foldhash::HashMap;
use parking_lot::Mutex;
use twox_hash::XxHash3_64;

use crate::library::lock::{Lock, refuse_a_pipe};

/// Past this the records become the older ones, and the last of those go. docs/cli.md states it.
const MOST_BYTES: u32 = 512 << 20;
const MOST_RECORD_BYTES: u32 = 16 << 20;
const GENERATIONS: [&str; 2] = ["analyses", "older"];
/// A key, an offset and a length.
const ENTRY_BYTES: usize = 16;
const LONGEST_WAIT: Duration = Duration::from_secs(1);

pub struct Store {
    folder: PathBuf,
    most_bytes: u32,
    /// As they were when it was opened.
    generations: [Option<Generation>; 2],
}

struct Generation {
    index: Mutex<Index>,
    /// With its position. A search reads in much the order in which the last one wrote.
    data: Mutex<(BufReader<File>, i64)>,
}

struct Index {
    file: File,
    count: usize,
    /// Each key's offset and length.
    places: Option<HashMap<u64, [u32; 2]>>,
    is_asked: bool,
}

pub struct Found {
    pub bytes: Vec<u8>,
    /// Whether it must be written again to stay.
    pub is_old: bool,
}

impl Store {
    pub fn open(folder: &Path) -> Self {
        let generations = GENERATIONS.map(|name| Generation::open(&folder.join(name)).ok());
        Self { folder: folder.to_owned(), most_bytes: MOST_BYTES, generations }
    }

    pub fn read(&self, key: u64) -> Option<Found> {
        self.generations.iter().enumerate().find_map(|(age, generation)| {
            Some(Found { bytes: generation.as_ref()?.read(key)?, is_old: age > 0 })
        })
    }

    pub fn write(&self, records: &[(u64, Vec<u8>)]) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        let _lock = Lock::take(&self.folder.join("analyses.lock"), LONGEST_WAIT)?;
        let [newer, older] = GENERATIONS.map(|name| paths(&self.folder.join(name)));
        match newer[0].metadata() {
            Ok(data) if data.len() >= self.most_bytes.into() => {
                newer.iter().zip(older).try_for_each(|(from, to)| fs::rename(from, to))?;
            }
            Ok(_) => {}
            // Where an earlier Keyglass kept its cache.
            Err(_) => drop(fs::remove_file(self.folder.join("findings.redb"))),
        }
        let [data, index] = newer.map(|path| {
            refuse_a_pipe(&path)?;
            File::options().write(true).create(true).truncate(false).open(path)
        });
        let (mut data, mut index) = (data?, index?);
        let start = data.seek(SeekFrom::End(0))? as usize;
        let (mut bytes, mut entries) = (Vec::new(), Vec::new());
        for (key, record) in records.iter().filter(|own| own.1.len() < MOST_RECORD_BYTES as usize) {
            entries.extend(key.to_le_bytes());
            entries.extend(
                [start + bytes.len(), record.len()].map(|n| (n as u32).to_le_bytes()).concat(),
            );
            bytes.extend(record);
            bytes.extend(checksum(*key, record));
        }
        data.write_all(&bytes)?;
        // Over any half entry that a kill has left.
        let whole = index.metadata()?.len() / ENTRY_BYTES as u64 * ENTRY_BYTES as u64;
        index.seek(SeekFrom::Start(whole))?;
        index.write_all(&entries)
    }
}

impl Generation {
    fn open(stem: &Path) -> io::Result<Self> {
        let [data, index] =
            paths(stem).map(|path| refuse_a_pipe(&path).and_then(|()| File::open(path)));
        let (data, index) = (Mutex::new((BufReader::new(data?), 0)), index?);
        // No record is shorter than a few entries.
        let count = index.metadata()?.len().min(u64::from(MOST_BYTES) / 8) as usize / ENTRY_BYTES;
        Ok(Self {
            index: Mutex::new(Index { file: index, count, places: None, is_asked: false }),
            data,
        })
    }

    fn read(&self, key: u64) -> Option<Vec<u8>> {
        let [start, length] =
            self.index.lock().place(key).filter(|own| own[1] < MOST_RECORD_BYTES)?;
        let mut bytes = vec![0; length as usize + size_of::<u64>()];
        {
            let (data, position) = &mut *self.data.lock();
            let read = data.seek_relative(i64::from(start) - *position);
            *position = match read.and_then(|()| data.read_exact(&mut bytes)) {
                Ok(()) => i64::from(start) + bytes.len() as i64,
                Err(_) => data.rewind().map_or(*position, |()| 0),
            };
        }
        let kept = bytes.split_off(length as usize);
        (kept == checksum(key, &bytes)).then_some(bytes)
    }
}

impl Index {
    /// A clicked row is found without `places`, which for a large library take long to make.
    fn place(&mut self, key: u64) -> Option<[u32; 2]> {
        if !std::mem::replace(&mut self.is_asked, true) {
            return Some(self.entries().filter(|entry| entry.0 == key).last()?.1);
        }
        if self.places.is_none() {
            let mut places = HashMap::with_capacity_and_hasher(self.count, Default::default());
            places.extend(self.entries());
            self.places = Some(places);
        }
        self.places.as_ref()?.get(&key).copied()
    }

    fn entries(&self) -> impl Iterator<Item = (u64, [u32; 2])> {
        let mut file = BufReader::with_capacity(1 << 16, &self.file);
        let count = file.rewind().map_or(0, |()| self.count);
        (0..count).map_while(move |_| {
            let mut entry = [0; ENTRY_BYTES];
            file.read_exact(&mut entry).ok()?;
            let entry = u128::from_le_bytes(entry);
            Some((entry as u64, [(entry >> 64) as u32, (entry >> 96) as u32]))
        })
    }
}

fn paths(stem: &Path) -> [PathBuf; 2] {
    ["data", "index"].map(|extension| stem.with_extension(extension))
}

fn checksum(key: u64, record: &[u8]) -> [u8; 8] {
    XxHash3_64::oneshot_with_seed(key, record).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn records(numbers: std::ops::Range<u64>) -> Vec<(u64, Vec<u8>)> {
        numbers.map(|n| (n, n.to_le_bytes().repeat(50))).collect()
    }

    /// How many are there. None may be wrong.
    fn found(folder: &Path, records: &[(u64, Vec<u8>)]) -> usize {
        let store = Store::open(folder);
        let found = records.iter().filter_map(|(key, value)| Some((store.read(*key)?, value)));
        found.inspect(|(found, value)| assert_eq!(found.bytes, **value)).count()
    }

    #[test]
    fn any_damage_gives_no_wrong_record_and_is_made_good_by_the_next_write() {
        let (records, mut rng, mut losses) = (records(0..40), fastrand::Rng::with_seed(3), 0);
        for round in 0..60 {
            let folder = tempfile::tempdir().unwrap();
            let store = Store::open(folder.path());
            store.write(&records).unwrap();
            let path = &paths(&folder.path().join("analyses"))[round % 2];
            let mut damaged = fs::read(path).unwrap();
            match (round % 3, rng.usize(..damaged.len())) {
                (0, place) => damaged.truncate(place),
                (_, place) => {
                    damaged[place..].iter_mut().take(round).for_each(|byte| *byte ^= 0x55)
                }
            }
            fs::write(path, damaged).unwrap();
            let left = found(folder.path(), &records);
            assert!(round % 3 == 0 || left >= 35, "{round}: {left}");
            losses += usize::from(left < 40);
            store.write(&records).unwrap();
            assert_eq!(found(folder.path(), &records), 40, "{round}");
        }
        assert_eq!(losses, 60);
    }

    #[test]
    fn a_write_that_is_cut_off_anywhere_costs_nothing_before_or_after_it() {
        for (file, step) in [(0, 101), (1, 5)] {
            for cut in (1..9).map(|count| count * step) {
                let folder = tempfile::tempdir().unwrap();
                let (store, path) = (Store::open(folder.path()), folder.path().join("analyses"));
                store.write(&records(0..13)).unwrap();
                let cut_off = File::options().write(true).open(&paths(&path)[file]).unwrap();
                cut_off.set_len(cut_off.metadata().unwrap().len() - cut).unwrap();
                store.write(&records(20..30)).unwrap();
                assert_eq!(found(folder.path(), &[records(0..10), records(20..30)].concat()), 20);
            }
        }
    }

    #[test]
    fn it_stays_within_its_limit_and_keeps_the_newest() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store { most_bytes: 400_000, ..Store::open(folder.path()) };
        for first in (0..8000).step_by(100) {
            store.write(&records(first..first + 100)).unwrap();
        }
        let sizes =
            fs::read_dir(&folder).unwrap().map(|file| file.unwrap().metadata().unwrap().len());
        assert!(sizes.sum::<u64>() < 900_000);
        assert_eq!(found(folder.path(), &records(7000..8000)), 1000);
        assert_eq!(found(folder.path(), &records(0..5000)), 0);
    }
}
