//! One window's rows: those of the library, or of a folder that was dropped.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::shared::SharedLibrary;
use super::sort_job::{Basis, SortJob};
use super::steady_tempo::SteadyTempo;
use crate::editor::{Dropped, Listing};
use crate::fitted::Target;
use crate::library::{Listed, Rows, Scan, ScanReport, Watch};
use crate::sound::{Place, Project, name_of};

/// A project keeps its name and its place.
#[derive(Clone, Debug, PartialEq)]
pub struct DroppedFolder {
    pub name: String,
    pub path: Option<PathBuf>,
    /// In the path's stead, in a project from another computer.
    pub unknown_place: Option<Place>,
}

impl DroppedFolder {
    pub fn at(path: &Path) -> Self {
        // So that "Pack/" and "Pack" are one.
        let path = PathBuf::from_iter(path);
        Self { name: name_of(&path), path: Some(path), unknown_place: None }
    }
}

#[derive(Default)]
pub struct Browser {
    /// It goes on while the window is closed.
    dropped_scan: Option<Arc<Scan>>,
    open: Option<Open>,
    tempo: SteadyTempo,
    selected: Option<PathBuf>,
    /// The rows before and after it, from when a correction moved it.
    old_neighbours: Option<[Option<PathBuf>; 2]>,
    /// How often a row was stepped to.
    steps: u32,
}

/// What is held only while the list is needed.
struct Open {
    scan: Arc<Scan>,
    _watch: Watch,
    report: ScanReport,
    sorted: Option<Arc<SortJob>>,
    next: Option<Arc<SortJob>>,
    rows: Arc<Rows>,
    selected_row: Option<usize>,
}

impl Browser {
    pub fn update(
        &mut self,
        shared: &mut SharedLibrary,
        dropped: &[DroppedFolder],
        target: Target,
        now: Instant,
    ) {
        let paths = Arc::from_iter(dropped.iter().filter_map(|folder| folder.path.clone()));
        self.dropped_scan = (!dropped.is_empty()).then(|| shared.scan_of(paths));
        let scan = self.dropped_scan.clone().unwrap_or_else(|| shared.kept_scan());
        scan.set_records(shared.user_data.records());
        self.open.take_if(|open| !Arc::ptr_eq(&open.scan, &scan));
        let open = self.open.get_or_insert_with(|| {
            let (report, rows) = Default::default();
            Open {
                _watch: scan.watch(),
                scan,
                report,
                sorted: None,
                next: None,
                rows,
                selected_row: None,
            }
        });
        if let Some(report) = open.scan.report() {
            open.report = report;
        }
        self.tempo.follow(target.bpm, now);
        let project = target.pitch.map(|pitch| Project { pitch, bpm: self.tempo.bpm });
        let basis = Basis { list: open.report.list.clone(), sorting: shared.view.sorting, project };
        open.sorted = open.next.take_if(|job| job.is_done()).or(open.sorted.take());
        if open.next.is_none() && open.sorted.as_ref().is_none_or(|job| job.basis != basis) {
            open.next = Some(shared.sort(basis, open.sorted.clone()));
        }
        let rows =
            open.sorted.as_ref().and_then(|job| job.rows(&shared.view, shared.user_data.records()));
        if let Some(rows) = rows.filter(|rows| !Arc::ptr_eq(rows, &open.rows)) {
            open.selected_row = self.selected.as_ref().and_then(|path| rows.row_of(path));
            open.rows = rows;
        }
    }

    /// Nobody sees the list.
    pub fn rest(&mut self, dropped: &[DroppedFolder]) {
        (self.open, self.tempo) = (None, SteadyTempo::default());
        let paths = dropped.iter().filter_map(|folder| folder.path.as_ref());
        self.dropped_scan.take_if(|scan| !scan.folders.iter().eq(paths));
    }

    pub fn listing(&self, shared: &SharedLibrary, dropped: &[DroppedFolder]) -> Listing {
        let (records, open) = (shared.user_data.records().clone(), self.open.as_ref());
        let is_kept = |path: &PathBuf| records.folders().iter().any(|kept| path.starts_with(kept));
        let names = |is_it: fn(&&DroppedFolder) -> bool| {
            Vec::from_iter(dropped.iter().filter(is_it).map(|folder| folder.name.clone()))
        };
        let report = self.report().cloned().unwrap_or_default();
        let missing = report.missing.iter().map(|(path, _)| name_of(path));
        Listing {
            rows: open.map(|open| open.rows.clone()).unwrap_or_default(),
            view: shared.view.clone(),
            // Rows that are still being sorted are not there yet.
            stage: match open {
                Some(open) if open.rows.list.count == 0 && report.list.count > 0 => {
                    Default::default()
                }
                _ => report.stage.clone(),
            },
            missing: missing.chain(names(|folder| folder.path.is_none())).collect(),
            is_full: report.is_full,
            selected: open.and_then(|open| open.selected_row),
            steps: self.steps,
            dropped: (!dropped.is_empty()).then(|| Dropped {
                name: names(|_| true).join(", "),
                is_kept: dropped.iter().flat_map(|folder| &folder.path).all(is_kept),
            }),
            records,
        }
    }

    pub fn report(&self) -> Option<&ScanReport> {
        Some(&self.open.as_ref()?.report)
    }

    pub fn scan(&self) -> Option<&Scan> {
        Some(&self.open.as_ref()?.scan)
    }

    pub fn is_sorting(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.next.is_some())
    }

    pub fn is_busy(&self) -> bool {
        self.is_sorting()
            || self.open.as_ref().is_some_and(|open| open.scan.is_behind(&open.report))
    }

    /// Whether it needs ticks that no wake would bring.
    pub fn is_waiting_for_the_tempo(&self) -> bool {
        self.tempo.is_behind()
    }

    pub fn select(&mut self, path: &Path) {
        (self.selected, self.old_neighbours) = (Some(path.to_owned()), None);
        if let Some(open) = &mut self.open {
            open.selected_row = open.rows.row_of(path);
        }
    }

    pub fn selected(&self) -> Option<Listed<'_>> {
        let open = self.open.as_ref()?;
        open.rows.get(open.selected_row?)
    }

    /// The file that many rows further down. None at an end of the list.
    pub fn step(&mut self, rows: isize) -> Option<PathBuf> {
        let open = self.open.as_ref()?;
        let old =
            self.old_neighbours.as_ref().and_then(|both| both[usize::from(rows > 0)].as_ref());
        let row = match (old.and_then(|path| open.rows.row_of(path)), open.selected_row) {
            (Some(row), _) => row,
            (_, Some(row)) => row.saturating_add_signed(rows).min(open.rows.count() - 1),
            _ => 0,
        };
        self.steps += 1;
        open.rows.get(row).filter(|_| Some(row) != open.selected_row).map(Listed::path)
    }

    /// A correction may move the selected row far away. The next step goes on from where it was.
    pub fn keep_place(&mut self) {
        let place = self.open.as_ref().and_then(|open| Some((&open.rows, open.selected_row?)));
        if let Some((rows, row)) = place.filter(|_| self.old_neighbours.is_none()) {
            let path_at = |step| rows.get(row.checked_add_signed(step)?).map(Listed::path);
            self.old_neighbours = Some([-1, 1].map(path_at));
        }
    }

    pub fn forget_place(&mut self) {
        self.old_neighbours = None;
    }
}
