//! Gathers what a file's name, folders and tags say, and keeps what its sound bears out best.

mod instrument;
mod kind;

use std::path::Path;

use self::instrument::instrument_of;
use self::kind::{STATED, kind_of};
use super::instrument::Instrument;
use super::kind::Kind;
use super::label::{Claim, Claims, Folders, MakerLabel, Origin};
use super::weigh::{EVEN, weigh_key, weigh_tempo};
use crate::analysis::Verdict;
use crate::files::FileAnalysis;

/// A label that is less reliable than this counts only where the sound bears it out.
const SELF_STANDING: f32 = 0.3;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Description {
    pub label: MakerLabel,
    pub kind: Option<Kind>,
    pub instrument: Option<Instrument>,
}

impl Description {
    /// `path` is None for a pipe.
    pub fn of(path: Option<&Path>, file: &FileAnalysis, folders: &Folders) -> Self {
        let Claims { keys, tempos, words } = Claims::read(path, file, folders);
        let bpm = best_tempo(&tempos, file);
        let kind = kind_of(file, &words, bpm);
        let key = best_key(&keys, file, kind);
        let instrument = kind.and_then(|kind| instrument_of(file, &words, kind, key));
        let label = MakerLabel {
            key,
            bpm: bpm.filter(|claim| kind != Some(Kind::OneShot) || claim.reliability >= STATED),
            names_drums: words.drum_odds > 0.0,
        };
        Self { label, kind, instrument }
    }
}

/// The first of those with the highest score.
fn best<T: Copy>(claims: impl Iterator<Item = (f32, Claim<T>)>) -> Option<Claim<T>> {
    claims.reduce(|best, other| if other.0 > best.0 { other } else { best }).map(|best| best.1)
}

/// The most reliable of those that are believed, or else of all.
fn standing<T>(claim: &Claim<T>, is_believed: bool) -> f32 {
    claim.reliability + f32::from(is_believed)
}

fn best_tempo(claims: &[Claim<f32>], file: &FileAnalysis) -> Option<Claim<f32>> {
    let duration_s = if file.is_midi { 0.0 } else { file.duration_s };
    let weighed =
        claims.iter().map(|&claim| (weigh_tempo(claim, file.reading.tempo, duration_s), claim));
    best(weighed.filter(|(chance, claim)| claim.reliability >= SELF_STANDING || *chance >= EVEN))
}

fn best_key(
    claims: &[Claim<Verdict>],
    file: &FileAnalysis,
    kind: Option<Kind>,
) -> Option<Claim<Verdict>> {
    let heard = &file.reading;
    let weighed = claims.iter().filter_map(|&claim| {
        // A song is in a folder for many a reason, and the letter in its title is seldom its key.
        let is_weak = claim.reliability < SELF_STANDING;
        if kind == Some(Kind::Song)
            && (is_weak || claim.origin == Origin::Folder && claim.value.key().is_none())
        {
            return None;
        }
        let is_believed = weigh_key(claim, heard, kind == Some(Kind::OneShot)).is_believed;
        let is_borne_out = claim.value.root() == heard.verdict.root();
        (!is_weak || is_borne_out).then_some((standing(&claim, is_believed), claim))
    });
    best(weighed)
}
