//! Tells drums from all else. Only the words tell the others apart.

use super::kind::dies_away;
use crate::analysis::Verdict;
use crate::files::{Envelope, FileAnalysis};
use crate::sound::instrument::Instrument;
use crate::sound::kind::Kind;
use crate::sound::label::{Claim, Origin, PLACED, Words};

/// A note that is lower and shorter than this is a kick.
const KICK: Envelope = Envelope { centre_s: 0.15, centre_hz: 200.0 };
/// A sound without pitch that is shorter than this is a hit, however it ends.
const HIT_S: f64 = 1.0;
/// A song's title says less than a sample's name, and any sign of a key more.
const SONG_WEIGHT: f32 = 3.0;

/// None where nothing says.
pub fn instrument_of(
    file: &FileAnalysis,
    words: &Words,
    kind: Kind,
    key: Option<Claim<Verdict>>,
) -> Option<Instrument> {
    // Each is the logarithm of the odds of drums.
    let by_label = key.map_or(0.0, |claim| {
        // Taggers give a key to everything, and a kit gives its own to its drums.
        if claim.origin == Origin::Name || claim.reliability >= PLACED { -2.5 } else { -1.0 }
    });
    let weight = if kind == Kind::Song { SONG_WEIGHT } else { 1.0 };
    let by_pitch = [by_label, drum_odds(file)].map(|odds| odds.min(weight * odds));
    let is_played = file.reading.tempo.is_some() || dies_away(file) || file.duration_s < HIT_S;
    // A long noise is no drum, unless its name says so.
    let may_be_drums = words.drum_odds > 0.0 || is_played || file.is_midi;
    let is_drums = words.drum_odds + by_pitch.iter().sum::<f32>() > 0.0 && may_be_drums;
    if is_drums { Some(Instrument::Drums) } else { words.instrument }
}

fn drum_odds(file: &FileAnalysis) -> f32 {
    let is_kick = |own: Envelope| own.centre_s < KICK.centre_s && own.centre_hz < KICK.centre_hz;
    match file.reading.verdict {
        _ if file.embedded.plays_a_kit => 3.0,
        Verdict::Key(_) => -1.5 - 2.0 * file.reading.chance().unwrap_or(0.0),
        Verdict::Note(_) if file.envelope.is_some_and(is_kick) => 1.0,
        Verdict::Note(_) => -2.0,
        Verdict::NoKey => 2.0,
        Verdict::TooShort | Verdict::Silence => 0.0,
    }
}
