//! `--write-tags`: which files get which tags.

use std::collections::HashSet;

use keyglass::files::labels::Check;
use keyglass::files::tags::{Refusal, Request, remove_unfinished_copies, write_tags};
use keyglass::library::{Entry, Finding, Kind};
use keyglass::theory::Notation;

use crate::tag_note::{Note, Tagged};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("tagging").multiple(true)))]
pub struct Tagging {
    /// Write the key and tempo into each listed file's tags, where it has none
    #[arg(long, group = "tagging")]
    write_tags: bool,

    /// Show what --write-tags would do, and write nothing
    #[arg(long, group = "tagging")]
    dry_run: bool,

    /// Also replace a key or tempo that is there and differs
    #[arg(long, requires = "tagging")]
    overwrite: bool,

    /// Also write a key under 35%, and a tempo with a ?
    #[arg(long, requires = "tagging")]
    write_unsure: bool,
}

impl Tagging {
    pub fn is_on(&self) -> bool {
        self.write_tags || self.dry_run
    }

    pub fn is_dry(&self) -> bool {
        self.dry_run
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

    /// `finding` is None for a file that could not be read, and `notation` unless one was chosen.
    pub fn tag(
        &self,
        entry: &Entry,
        finding: Option<&Finding>,
        notation: Option<Notation>,
    ) -> Tagged {
        let Some(finding) = finding else { return Tagged::left("not read") };
        let request = self.request(finding, notation);
        if finding.is_midi {
            return Tagged::left("MIDI has no tags");
        }
        if finding.warning.is_some() {
            return Tagged::left("damaged");
        }
        if request.key.is_none() && request.bpm.is_none() {
            return Tagged::left("no key or tempo");
        }
        let outcome = match entry.kind {
            Kind::File => write_tags(&entry.path, &request),
            _ => Err(Refusal::Format("a pipe")),
        };
        let writes_key = request.key.is_some() && !request.withholds_key;
        let writes_bpm = request.bpm.is_some() && !request.withholds_bpm;
        let note = Note { finding, request: &request };
        match outcome {
            Ok(changes) => note.of(&changes),
            Err(refusal) if writes_key || writes_bpm => Tagged::refused(&refusal),
            Err(_) => note.of_nothing_to_write(),
        }
    }

    /// For the answer in use.
    fn request(&self, finding: &Finding, notation: Option<Notation>) -> Request {
        let Finding { label, reading, .. } = finding;
        let (key, tempo) = (label.key_in_use(reading), label.tempo_in_use(reading));
        let is_disputed = label.check(reading) == Some(Check::Differs);
        let mut request = Request::default();
        (request.key, request.bpm) = (key.value.key(), tempo.map(|tempo| tempo.value));
        request.withholds_key =
            key.is_doubtful && !self.write_unsure || is_disputed && !self.overwrite;
        request.withholds_bpm = tempo.is_some_and(|tempo| tempo.is_doubtful) && !self.write_unsure;
        request.notation = notation.unwrap_or(Notation::Names);
        request.keeps_notation = notation.is_none();
        (request.overwrite, request.dry_run) = (self.overwrite, self.dry_run);
        request
    }
}
