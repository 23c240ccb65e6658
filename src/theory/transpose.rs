use super::{Key, PitchClass};

/// The smallest move that fits a sound into a project tuned to A = 440 Hz.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transposition {
    /// From -6 to 6.
    pub semitones: i32,
    /// The fine tuning that undoes the sound's own.
    pub cents: i32,
    /// The key that it lands in: the project's or, across modes, that key's relative.
    pub target: Key,
}

impl Transposition {
    /// Moves music in `key` to the `project` key, or to its relative if the modes differ.
    pub fn of_key(key: Key, tuning_cents: f32, project: Key) -> Self {
        let target = if key.mode == project.mode { project } else { project.relative() };
        Self::of_note(key.tonic, tuning_cents, target)
    }

    /// Moves a single `note` to the tonic of the `project` key.
    pub fn of_note(note: PitchClass, tuning_cents: f32, project: Key) -> Self {
        let cents = -tuning_cents.round() as i32;
        let semitones = match note.semitones_to(project.tonic) {
            // A tritone is as far either way, so the cents decide which is shorter.
            -6 if cents < 0 => 6,
            semitones => semitones,
        };
        Self { semitones, cents, target: project }
    }
}
