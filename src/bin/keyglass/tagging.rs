//! `--write-tags`: which files get which tags.

use std::collections::HashSet;

use keyglass::files::tags::{Refusal, Request, write_tags};
use keyglass::files::unfinished::remove_unfinished_copies;
use keyglass::library::{Entry, Kind};
use keyglass::sound::{Sound, Source};
use keyglass::theory::Notation;

use crate::tag_note::{TagNote, Tagged, strong_dispute};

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

    /// Also write a key under 55%, and a tempo with a ?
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
    }

    /// `sound` is None for a file that could not be read, and `notation` unless one was chosen.
    pub fn tag(&self, entry: &Entry, sound: Option<&Sound>, notation: Option<Notation>) -> Tagged {
        let Some(sound) = sound else { return Tagged::left("not read") };
        let request = self.request(sound, notation);
        if sound.is_midi {
            return Tagged::left("MIDI has no tags");
        }
        if sound.warning.is_some() {
            return Tagged::left("damaged");
        }
        if request.key.is_none() && request.bpm.is_none() {
            return Tagged::of_nothing_known(sound);
        }
        let outcome = match entry.kind {
            Kind::File => write_tags(&entry.path, &request),
            _ => Err(Refusal::Format("a pipe")),
        };
        let writes_key = request.key.is_some() && !request.withholds_key;
        let writes_bpm = request.bpm.is_some() && !request.withholds_bpm;
        let note = TagNote { sound, request: &request };
        match outcome {
            Ok(changes) => note.of(&changes),
            Err(refusal) if writes_key || writes_bpm => Tagged::refused(&refusal),
            Err(_) => note.of_nothing_to_write(),
        }
    }

    /// For the answer in use.
    fn request(&self, sound: &Sound, notation: Option<Notation>) -> Request {
        let used = sound.in_use();
        let is_unsure = used.is_key_a_guess() && !self.write_unsure;
        Request {
            key: used.reading.verdict.key(),
            bpm: used.reading.tempo.map(|tempo| tempo.bpm),
            withholds_key: is_unsure || strong_dispute(sound).is_some() && !self.overwrite,
            withholds_bpm: used.is_tempo_a_guess() && !self.write_unsure,
            is_key_guessed: used.key_source == Source::Heard || used.is_mode_heard,
            is_bpm_guessed: used.tempo_source == Source::Heard,
            notation: notation.unwrap_or(Notation::Names),
            keeps_notation: notation.is_none(),
            overwrite: self.overwrite,
            dry_run: self.dry_run,
        }
    }
}
