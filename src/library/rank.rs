//! How far down the list a sound goes, for a project.

use crate::sound::{Brief, Instrument, Kind, Project};

// What each of these counts for, in semitones of a move.
const WRONG_KEY: f32 = 2.0;
const WRONG_TEMPO: f32 = 1.0;
const OTHER_TIME: f32 = 0.1;
/// A sampler plays a one-shot in any key, so that one is in key tells less than it does of a loop.
const NO_LOOP: f32 = 0.75;
const UNKNOWN_TEMPO: f32 = 1.5;
/// A sound fits if it needs no more than these. docs/library.md states them.
const FITTING_SEMITONES: i32 = 2;
const FITTING_STRETCH: f32 = 0.1005;

/// The best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Sure,
    /// Its move goes by a guess, or the sound speaks against its label.
    Doubtful,
    /// Drums and effects.
    Unpitched,
    /// Its tempo is too far, or its key is unknown.
    NoFit,
    NothingToMatch,
    Unranked,
}

/// The lower, the better.
#[derive(Clone, Copy, Debug)]
pub struct Rank {
    pub class: Class,
    /// Within its class.
    pub cost: f32,
    pub fits: bool,
}

impl Rank {
    /// None for silence.
    pub fn of(sound: &Brief, project: Project) -> Option<Self> {
        let (fit, used) = (sound.fit(project)?, sound.in_use());
        let is_disputed = sound.dispute.key || sound.dispute.tempo && fit.stretch.is_some();
        let size = fit.size();
        let class = match size {
            _ if fit.is_too_far || fit.is_key_unknown => Class::NoFit,
            None => Class::NothingToMatch,
            _ if fit.transposition.is_none() || sound.instrument == Some(Instrument::Fx) => {
                Class::Unpitched
            }
            _ if fit.is_guess || is_disputed => Class::Doubtful,
            _ => Class::Sure,
        };
        let key_cost = match fit.transposition {
            // A guess may need any move.
            Some(_) if used.is_key_a_guess() => {
                3.0 * WRONG_KEY * (1.0 - used.chance.unwrap_or(0.0))
            }
            Some(_) => WRONG_KEY * (1.0 - used.chance.unwrap_or(0.0)),
            None => 0.0,
        };
        let tempo_cost = match used.reading.tempo.zip(fit.stretch) {
            Some((own, stretch)) if !sound.is_midi => {
                let is_other_time = Some(stretch.to_bpm) != project.bpm;
                WRONG_TEMPO * (1.0 - own.confidence) + OTHER_TIME * f32::from(is_other_time)
            }
            _ => UNKNOWN_TEMPO * f32::from(fit.is_tempo_unknown),
        };
        let kind_cost = NO_LOOP * f32::from(sound.kind != Some(Kind::Loop));
        let fits = class != Class::NoFit
            && !fit.is_tempo_unknown
            && fit.pitch()[0].abs() <= FITTING_SEMITONES
            && (fit.speed() - 1.0).abs() <= FITTING_STRETCH;
        Some(Self { class, cost: size.unwrap_or(0.0) + key_cost + tempo_cost + kind_cost, fits })
    }
}
