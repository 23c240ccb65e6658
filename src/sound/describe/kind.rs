//! Tells a loop from a one-shot and a song.

use crate::analysis::Verdict;
use crate::files::FileAnalysis;
use crate::sound::kind::{Kind, LONGEST_STAB_S};
use crate::sound::label::{Claim, Origin, Words};
use crate::sound::length::Length;

/// Longer music is a song unless it is cut to its phrases, and past the second unless it is named a loop.
const SONG_S: [f64; 2] = [25.0, 70.0];
/// A hit has the middle of its energy within this share of its length.
const HIT_CENTRE: f64 = 0.2;
/// A fill may be this short.
const FEWEST_BEATS: f64 = 1.9;
/// A tempo this reliable was written on purpose.
pub const STATED: f32 = 0.9;

/// None for silence.
pub fn kind_of(file: &FileAnalysis, words: &Words, bpm: Option<Claim<f32>>) -> Option<Kind> {
    let (heard, duration_s) = (&file.reading, file.duration_s);
    if heard.verdict == Verdict::Silence || duration_s == 0.0 {
        return None;
    }
    let tempos = [bpm.map(|claim| claim.value), heard.tempo.map(|tempo| tempo.bpm)];
    // So long a loop is whole phrases, which are to a bar as a bar is to a beat.
    let is_cut =
        tempos.iter().flatten().any(|&bpm| Length::at(bpm / 4.0, duration_s) == Length::Bars);
    let is_music = heard.verdict.key().is_some() || heard.tempo.is_some();
    let is_labelled = bpm.is_some_and(|claim| claim.origin != Origin::Tag);
    let is_long = match duration_s {
        _ if words.loop_odds > 0.0 && duration_s < 2.0 * SONG_S[1] => false,
        long if long > SONG_S[1] => true,
        long => long > SONG_S[0] && !is_cut && !is_labelled,
    };
    let loops = file.is_midi || loop_odds(file, words, bpm) > 0.0;
    Some(match (loops, is_long && is_music && !dies_away(file)) {
        (_, true) => Kind::Song,
        (true, _) => Kind::Loop,
        _ => Kind::OneShot,
    })
}

pub fn dies_away(file: &FileAnalysis) -> bool {
    let is_early =
        |centre_s: f32| f64::from(centre_s) < HIT_CENTRE * file.duration_s.min(SONG_S[0]);
    // A song may begin with a bang.
    file.duration_s <= SONG_S[1]
        && file.envelope.is_some_and(|envelope| is_early(envelope.centre_s))
}

/// The logarithm of the odds of a loop against a one-shot, as the sum of each sign's.
fn loop_odds(file: &FileAnalysis, words: &Words, bpm: Option<Claim<f32>>) -> f32 {
    let (heard, duration_s) = (&file.reading, file.duration_s);
    let by_label = bpm.map_or(0.0, |claim| {
        let is_cut = Length::at(claim.value, duration_s) == Length::Bars;
        match claim.origin {
            _ if claim.reliability >= STATED => 3.0 + f32::from(is_cut),
            Origin::Name => 2.0 + f32::from(is_cut),
            Origin::Folder => 2.0 * f32::from(is_cut),
            // A DAW renders even a single hit to whole bars, and writes its tempo.
            _ => f32::from(is_cut),
        }
    });
    let by_ear = heard.tempo.map_or(-1.5, |tempo| if tempo.is_sure() { 2.0 } else { 0.5 });
    let fastest = [bpm.map(|claim| claim.value), heard.tempo.map(|tempo| tempo.bpm)];
    let beats = duration_s * f64::from(fastest.into_iter().flatten().fold(0.0, f32::max)) / 60.0;
    let is_phrase = heard.verdict.key().is_some() && heard.chord.is_none();
    let by_length = match duration_s {
        ..2.0 if beats < FEWEST_BEATS => -6.0,
        ..2.0 => -1.0,
        LONGEST_STAB_S.. if is_phrase => 2.5,
        _ => 0.0,
    };
    let by_shape = if dies_away(file) { -3.0 } else { 0.0 };
    let by_chunk = if file.embedded.chunks.is_one_shot { -1.5 } else { 0.0 };
    words.loop_odds + by_label + by_ear + by_length + by_shape + by_chunk
}
