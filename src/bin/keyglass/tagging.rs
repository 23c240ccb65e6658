//! `--write-tags`: which files get tags, and how that is told.

use std::collections::HashSet;

use keyglass::files::FileAnalysis;
use keyglass::files::tags::{Action, Change, Field, Refusal, Request};
use keyglass::files::tags::{remove_unfinished_copies, write_tags};
use keyglass::theory::Notation;
use serde::Serialize;

use crate::walk::{Entry, Kind};

/// More of a tag that is already there is not worth showing.
const MOST_SHOWN_LETTERS: usize = 40;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("tagging").multiple(true)))]
pub struct Tagging {
    /// Write the key and tempo into each listed file's tags, where it has none
    #[arg(long, group = "tagging")]
    write_tags: bool,

    /// Show what --write-tags would do, and write nothing
    #[arg(long, group = "tagging")]
    dry_run: bool,

    /// Also replace a key or tempo that is already there
    #[arg(long, requires = "tagging")]
    overwrite: bool,
}

/// What became of one file's tags.
#[derive(Serialize)]
pub struct Tagged {
    pub status: &'static str,
    pub note: String,
    pub key_before: Option<String>,
    pub bpm_before: Option<String>,
    /// Whether a key or tempo that stays is not ours.
    pub differs: bool,
}

impl Tagging {
    pub fn is_on(&self) -> bool {
        self.write_tags || self.dry_run
    }

    /// To be called once, before any file is tagged.
    pub fn prepare(&self, entries: &[Entry]) {
        if !self.write_tags || self.dry_run {
            return;
        }
        let folder = |entry: &Entry| Some(entry.path.canonicalize().ok()?.parent()?.to_owned());
        let folders: HashSet<_> = entries.iter().filter_map(folder).collect();
        folders.iter().for_each(|folder| remove_unfinished_copies(folder));
        // SAFETY: no handler is set. A limit on the size of files becomes an error, as a full disk is.
        #[cfg(unix)]
        unsafe {
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN)
        };
    }

    /// `analysis` is None for a file that could not be read.
    pub fn tag(
        &self,
        entry: &Entry,
        analysis: Option<&FileAnalysis>,
        notation: Notation,
    ) -> Tagged {
        let Some(analysis) = analysis else { return Tagged::plain("left", "left: not read") };
        let mut request = Request::default();
        request.key = analysis.reading.verdict.key();
        request.bpm = analysis.reading.tempo.map(|tempo| tempo.bpm);
        (request.notation, request.overwrite) = (notation, self.overwrite);
        request.dry_run = self.dry_run;
        if analysis.warning.is_some() {
            Tagged::plain("left", "left: damaged")
        } else if request.key.is_none() && request.bpm.is_none() {
            Tagged::plain("left", "left: no key or tempo")
        } else if entry.kind != Kind::File {
            Tagged::refused(&Refusal::Format("a pipe"))
        } else {
            let outcome = write_tags(&entry.path, &request);
            outcome.map_or_else(
                |refusal| Tagged::refused(&refusal),
                |all| Tagged::of(&all, self.dry_run),
            )
        }
    }
}

impl Tagged {
    fn plain(status: &'static str, note: impl Into<String>) -> Self {
        Self { status, note: note.into(), key_before: None, bpm_before: None, differs: false }
    }

    fn refused(refusal: &Refusal) -> Self {
        Self::plain("refused", format!("not tagged: {refusal}"))
    }

    pub fn is_refused(&self) -> bool {
        self.status == "refused"
    }

    fn of(changes: &[Change], is_dry: bool) -> Self {
        let has = |action| changes.iter().any(|change| change.action == action);
        let (status, verb) = match (has(Action::Write), is_dry) {
            (false, _) => ("unchanged", ""),
            (true, false) => ("written", "wrote"),
            (true, true) => ("would_write", "would write"),
        };
        let clause = |change: &Change| {
            let unit = if change.field == Field::Bpm { " BPM" } else { "" };
            let ours = format!("{}{unit}", change.ours);
            let Some(found) = &change.found else { return format!("{verb} {ours}") };
            let found: String = found.chars().take(MOST_SHOWN_LETTERS).collect();
            match change.action {
                Action::Write => format!("{verb} {ours} over {found}"),
                Action::Agree => format!("has {found}{unit}"),
                _ => format!("kept {found}{unit}, which differs from our {}", change.ours),
            }
        };
        let before = |field| changes.iter().find(|change| change.field == field)?.found.clone();
        Self {
            status,
            note: changes.iter().map(clause).collect::<Vec<_>>().join("; "),
            key_before: before(Field::Key),
            bpm_before: before(Field::Bpm),
            differs: has(Action::Differ),
        }
    }
}
