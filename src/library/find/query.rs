//! Which files a search finds.

use std::path::Path;

use memchr::memmem::Finder;

use super::words::{Meaning, Term, terms};
use crate::analysis::Verdict;
use crate::files::Error;
use crate::library::list::{Block, Row};
use crate::library::rank::Rank;
use crate::library::user_data::Records;
use crate::sound::{Brief, Project, Sound, Source};

/// The worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match {
    None,
    /// Some word is only in a folder's name, as "bass" is for the drums of a drum and bass pack.
    ByFolder,
    Own,
}

/// A file must have all its terms.
#[derive(Clone)]
pub struct Query(Vec<(Term, Option<Finder<'static>>)>);

impl Query {
    pub fn new(search: &str, more: impl IntoIterator<Item = Meaning>) -> Self {
        let with_finder = |term: Term| {
            let finder = term.text.as_ref().map(|text| Finder::new(text).into_owned());
            (term, finder)
        };
        Self(more.into_iter().map(Term::from).chain(terms(search)).map(with_finder).collect())
    }

    pub fn meanings(&self) -> impl Iterator<Item = &Meaning> {
        self.0.iter().filter(|own| !own.0.is_left_out).filter_map(|own| own.0.meaning.as_ref())
    }

    pub fn needs_a_project(&self) -> bool {
        self.0.iter().any(|own| own.0.meaning == Some(Meaning::Fits))
    }

    /// For one file, which lies in `root` or is it.
    pub fn finds(
        &self,
        [root, path]: [&Path; 2],
        outcome: Result<&Sound, &Error>,
        records: &Records,
        project: Option<Project>,
    ) -> bool {
        let (mut block, mut found) = (Block::new(root, path), [Match::Own]);
        block.add(path.file_name().unwrap_or_default(), outcome, records);
        let rank =
            block.rows[0].brief.zip(project).and_then(|(brief, project)| Rank::of(&brief, project));
        self.narrow(&block, &[rank.is_some_and(|rank| rank.fits)], records, &mut found);
        found != [Match::None]
    }

    /// Lowers the match of each row in `block` to what it has. `fits` is for each row too.
    pub fn narrow(&self, block: &Block, fits: &[bool], records: &Records, matches: &mut [Match]) {
        for (term, finder) in &self.0 {
            let by_folder = finder.as_ref().is_some_and(|finder| {
                !finder.needle().starts_with(b" ")
                    && finder.find(block.folder_text.as_bytes()).is_some()
            });
            // One search through all the names is much quicker than one through each.
            let next_hit = |from: usize| {
                let hit =
                    finder.as_ref().and_then(|finder| finder.find(&block.text.as_bytes()[from..]));
                hit.map_or(usize::MAX, |hit| from + hit)
            };
            let (mut hit, mut start) = (None, 0);
            for ((row, found), &fits) in block.rows.iter().zip(&mut *matches).zip(fits) {
                let range = std::mem::replace(&mut start, row.text_end as usize)..start;
                if *found == Match::None {
                    continue;
                }
                let is_own =
                    term.meaning.as_ref().is_some_and(|meaning| has(row, meaning, fits, records))
                        || {
                            let next = hit
                                .filter(|&hit| hit >= range.start)
                                .unwrap_or_else(|| next_hit(range.start));
                            range.contains(hit.insert(next))
                        };
                *found = match (term.is_left_out, is_own, by_folder) {
                    (false, true, _) | (true, false, false) => *found,
                    (false, false, true) => Match::ByFolder,
                    _ => Match::None,
                };
            }
        }
    }
}

/// By the answer in use.
fn has(row: &Row, meaning: &Meaning, fits: bool, records: &Records) -> bool {
    let Some(Brief { verdict, tempo, tempo_source, kind, instrument, .. }) = &row.brief else {
        return false;
    };
    match meaning {
        // A bass on F alone is as much in F minor as in F major.
        Meaning::Key(key) => [Verdict::Key(*key), Verdict::Note(key.tonic)].contains(verdict),
        Meaning::Root(root) => verdict.root() == Some(*root),
        Meaning::Mode(mode) => verdict.key().is_some_and(|key| key.mode == *mode),
        Meaning::Tempo(wanted) => tempo.is_some_and(|own| {
            // The sound alone does not say how its maker counted it.
            let is_half_or_double =
                || [own.bpm / 2.0, own.bpm * 2.0].iter().any(|bpm| wanted.contains(bpm));
            wanted.contains(&own.bpm) || *tempo_source == Source::Heard && is_half_or_double()
        }),
        Meaning::Kind(wanted) => *kind == Some(*wanted),
        Meaning::Instrument(wanted) => *instrument == Some(*wanted),
        Meaning::Favourite => records.is_favourite(row.id),
        Meaning::Fits => fits,
    }
}
