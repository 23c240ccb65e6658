//! A list as the editor shows it. It is sorted once, and each key press only narrows that.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use parking_lot::Mutex;

use super::query::{Match, Query};
use super::words::Meaning;
use crate::library::list::{List, Listed, MOST_FILES};
use crate::library::order::{Column, PLACE_BITS, Sorting};
use crate::library::rank::Rank;
use crate::library::user_data::Records;
use crate::sound::{Instrument, Kind, Project};

/// A file's number lies under its place in one word, which is the quickest to sort.
const NUMBER_BITS: u32 = u64::BITS - 1 - PLACE_BITS;
const _: () = assert!(MOST_FILES <= 1 << NUMBER_BITS);
const MOST_THREADS: usize = 4;
/// Small in tests, so that their few files are shared out too.
const FEWEST_FOR_A_THREAD: usize = if cfg!(test) { 1 } else { 20_000 };

/// Which files are shown, and in what order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ListView {
    pub words: String,
    pub instrument: Option<Instrument>,
    pub kind: Option<Kind>,
    pub favourites: bool,
    pub fits: bool,
    /// These in place of all else, in this order.
    pub recent: Option<Arc<[PathBuf]>>,
    pub sorting: Sorting,
}

impl ListView {
    pub fn query(&self) -> Query {
        let flags =
            [self.favourites.then_some(Meaning::Favourite), self.fits.then_some(Meaning::Fits)];
        let choices = [self.instrument.map(Meaning::Instrument), self.kind.map(Meaning::Kind)];
        Query::new(&self.words, flags.into_iter().chain(choices).flatten())
    }

    /// In the same order.
    pub fn widened(&self) -> Self {
        Self { sorting: self.sorting, ..Self::default() }
    }
}

/// All of a list's files, in order. Those that are not connected come last.
pub struct Sorted {
    pub list: Arc<List>,
    sorting: Sorting,
    numbers: Arc<[u32]>,
    /// By number.
    fits: Vec<bool>,
}

impl Sorted {
    /// An `earlier` one may save it the sorting of names, which is slow.
    pub fn new(
        list: Arc<List>,
        sorting: Sorting,
        project: Option<Project>,
        earlier: Option<&Self>,
    ) -> Self {
        let (mut keys, mut fits) = (vec![0; list.count], vec![false; list.count]);
        let threads =
            thread::available_parallelism().map_or(1, NonZeroUsize::get).min(MOST_THREADS);
        let length = list.count.div_ceil(threads).max(FEWEST_FOR_A_THREAD);
        let shares = Mutex::new(keys.chunks_mut(length).zip(fits.chunks_mut(length)).enumerate());
        let work = || {
            while let Some((share, (keys, fits))) = Some(&shares).and_then(|all| all.lock().next())
            {
                rank(&list, share * length, sorting, project, keys, fits);
                keys.sort_unstable();
            }
        };
        thread::scope(|scope| {
            for _ in 1..list.count.div_ceil(length) {
                // Without a helper, this thread does its share too.
                let _ = thread::Builder::new()
                    .name("keyglass sort".to_owned())
                    .spawn_scoped(scope, work);
            }
            work();
        });
        let earlier = earlier
            .filter(|earlier| Arc::ptr_eq(&earlier.list, &list) && earlier.sorting == sorting);
        let numbers = if sorting.column == Column::Name {
            earlier.map_or_else(
                || by_name(&list, sorting.is_reversed),
                |earlier| earlier.numbers.clone(),
            )
        } else {
            // This sort merges the shares, which are in order already.
            keys.sort();
            keys.into_iter().map(|key| key as u32 & ((1 << NUMBER_BITS) - 1)).collect()
        };
        Self { list, sorting, numbers, fits }
    }

    pub fn narrowed(&self, view: &ListView, records: &Records) -> Rows {
        let list = self.list.clone();
        if let Some(paths) = &view.recent {
            let numbers =
                paths.iter().filter_map(|path| Some(list.number_of(path)? as u32)).collect();
            return Rows { list, numbers };
        }
        let (query, mut matches) = (view.query(), vec![Match::Own; list.count]);
        for part in &list.parts {
            let range = part.start..part.start + part.block.rows.len();
            query.narrow(&part.block, &self.fits[range.clone()], records, &mut matches[range]);
        }
        let (mut numbers, mut later) = (Vec::new(), Vec::new());
        for &number in &*self.numbers {
            match matches[number as usize] {
                Match::None => {}
                Match::ByFolder if self.sorting == Sorting::default() => later.push(number),
                _ => numbers.push(number),
            }
        }
        numbers.append(&mut later);
        Rows { list, numbers }
    }
}

/// Fills `keys` and `fits` for the files from number `first` on.
fn rank(
    list: &List,
    first: usize,
    sorting: Sorting,
    project: Option<Project>,
    keys: &mut [u64],
    fits: &mut [bool],
) {
    let end = first + keys.len();
    for part in list.parts.iter().take_while(|part| part.start < end) {
        let rows = part.block.rows.iter().enumerate().take(end - part.start);
        for (index, row) in rows.skip(first.saturating_sub(part.start)) {
            let (brief, number) = (row.brief.as_ref(), part.start + index);
            let rank = brief.zip(project).and_then(|(brief, project)| Rank::of(brief, project));
            let place = sorting.place(brief.map(|own| (own.verdict, own.tempo, own.chance)), rank);
            keys[number - first] =
                (u64::from(!part.is_there) << PLACE_BITS | place) << NUMBER_BITS | number as u64;
            fits[number - first] = rank.is_some_and(|rank| rank.fits);
        }
    }
}

fn by_name(list: &List, is_reversed: bool) -> Arc<[u32]> {
    let names = list.parts.iter().flat_map(|part| {
        (0..part.block.rows.len())
            .map(move |row| (!part.is_there, part.block.row_text(row), (part.start + row) as u32))
    });
    let mut names = Vec::from_iter(names);
    names.sort_unstable_by(|a, b| {
        let order = alphanumeric_sort::compare_str(a.1, b.1).then(a.2.cmp(&b.2));
        a.0.cmp(&b.0).then(if is_reversed { order.reverse() } else { order })
    });
    names.into_iter().map(|name| name.2).collect()
}

#[derive(Default)]
pub struct Rows {
    pub list: Arc<List>,
    numbers: Vec<u32>,
}

impl Rows {
    pub fn count(&self) -> usize {
        self.numbers.len()
    }

    pub fn get(&self, row: usize) -> Option<Listed<'_>> {
        Some(self.list.file(*self.numbers.get(row)? as usize))
    }

    pub fn row_of(&self, path: &Path) -> Option<usize> {
        let number = self.list.number_of(path)? as u32;
        self.numbers.iter().position(|&own| own == number)
    }
}
