//! How far down the list a sound goes, for a project.

use crate::sound::{Fit, Project, Sound, SoundKind};

/// What a key that is surely wrong, a tempo that is, and half or double time count for, in semitones.
const KEY_DOUBT: f32 = 2.0;
const TEMPO_DOUBT: f32 = 1.0;
const OTHER_TIME: f32 = 0.1;

/// The lower, the better.
#[derive(Clone, Copy, Debug)]
pub struct Rank {
    /// What fits as it is, what must be moved, and what has nothing to match.
    pub class: u8,
    /// Within its class.
    pub cost: f32,
}

impl Rank {
    /// None for silence.
    pub fn of(sound: &Sound, project: Project) -> Option<Self> {
        let (fit, used) = (Fit::of(sound, project)?, sound.in_use());
        let Some(size) = fit.size() else { return Some(Self { class: 2, cost: 0.0 }) };
        let tempo_doubt = match used.reading.tempo.zip(fit.stretch) {
            _ if sound.is_midi || project.bpm.is_none() => 0.0,
            Some((own, stretch)) => {
                let is_other_time = Some(stretch.to_bpm) != project.bpm;
                TEMPO_DOUBT * (1.0 - own.confidence) + OTHER_TIME * f32::from(is_other_time)
            }
            None if used.kind == Some(SoundKind::Loop) => TEMPO_DOUBT / 2.0,
            None => 0.0,
        };
        let cost = size + KEY_DOUBT * (1.0 - used.trust) + tempo_doubt;
        Some(Self { class: u8::from(size > 0.0), cost })
    }
}
