//! The tempo in a name.

use std::ops::RangeInclusive;

use super::vocabulary::{is_counter, is_musical, is_rhythmic, is_unit};
use super::words::{Name, surest};
use crate::files::LABELLED_BPM;
use crate::theory::Key;

/// Without "BPM", other numbers are more often counts, years or drum machines.
const BARE_BPM: RangeInclusive<f32> = 60.0..=200.0;
/// A hit that is shorter than this has a serial number, and no tempo.
const FEWEST_BEATS: f64 = 3.5;
/// Room for an encoder's padding.
const BAR_SLACK_BEATS: f64 = 0.25;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    Bare,
    /// It stands beside a key.
    WellPlaced,
    AfterBpm,
    BeforeBpm,
    JoinedToBpm,
}

pub fn read(name: &Name, has_key: bool) -> Option<f32> {
    surest(name.places().filter_map(|place| {
        let bpm = name.at(place).number()?;
        Some((marked(name, place).or_else(|| bare(name, place, has_key))?, bpm))
    }))
}

/// Whether the word at `place` is a tempo, or the "BPM" of one.
pub fn is_at(name: &Name, place: usize) -> bool {
    name.at(place).small == "bpm" || marked(name, place).is_some() || could_be_bare(name, place)
}

fn marked(name: &Name, place: usize) -> Option<Sign> {
    let (before, word, after) =
        (name.before(place), name.at(place), name.at(place.wrapping_add(1)));
    word.number().filter(|bpm| LABELLED_BPM.contains(bpm))?;
    // In `120BPM_45` and `45_bpm120`, the 45 is something else.
    let is_taken = |bpm: usize, other: usize| {
        name.at(other).is_number() && name.at(bpm.max(other)).is_joined()
    };
    if after.small.starts_with("bpm") && (after.is_joined() || !is_taken(place + 1, place + 2)) {
        Some(if after.is_joined() { Sign::JoinedToBpm } else { Sign::BeforeBpm })
    } else if before.small.ends_with("bpm") || before.small == "tempo" {
        let is_free = !is_taken(place - 1, place.wrapping_sub(2));
        is_free.then_some(if word.is_joined() { Sign::JoinedToBpm } else { Sign::AfterBpm })
    } else {
        None
    }
}

fn could_be_bare(name: &Name, place: usize) -> bool {
    let (word, after) = (name.at(place), name.at(place.wrapping_add(1)));
    word.number().is_some_and(|bpm| BARE_BPM.contains(&bpm))
        && !word.text.starts_with('0')
        && !word.gap.ends_with('#')
        && !after.gap.starts_with('%')
        && !is_unit(&after.small)
        && (!is_counter(&name.before(place).small) || after.gap == "_" && spells_key(&after.text))
}

fn spells_key(text: &str) -> bool {
    text.len() > 1 && text.parse::<Key>().is_ok()
}

fn bare(name: &Name, place: usize, has_key: bool) -> Option<Sign> {
    let (before, word, after) = (name.before(place), name.at(place), name.at(place + 1));
    let beats = name.contents.duration_s * f64::from(word.number()?) / 60.0;
    if !could_be_bare(name, place) || !name.contents.may_loop || beats < FEWEST_BEATS {
        return None;
    }
    let is_beside_key = has_key && (spells_key(&before.text) || spells_key(&after.text));
    let is_free = |side: &str, is_joined: bool| {
        !is_joined || spells_key(side) || is_rhythmic(&side.to_lowercase())
    };
    let follows_a_word = is_beside_key && is_musical(&before.small);
    let is_free_before = follows_a_word || is_free(&before.text, word.is_joined());
    if !is_free_before || !is_free(&after.text, after.is_joined()) {
        return None;
    }
    let is_set_off = word.gap.contains('_') && after.gap.contains('_');
    let has_sign = name.has(is_rhythmic)
        || if name.contents.is_one_note {
            // Notes are numbered too, and only a loop is cut to whole bars.
            has_key && (beats - 4.0 * (beats / 4.0).round()).abs() <= BAR_SLACK_BEATS
        } else {
            has_key || is_set_off || name.has(is_musical)
        };
    has_sign.then_some(if is_beside_key { Sign::WellPlaced } else { Sign::Bare })
}
