//! What the user tries by ear, and what keeping that means.

use crate::analysis::Verdict;
use crate::sound::{Choices, ProjectPitch, Sound};
use crate::theory::Tonality;

/// As much as is known of the project. With nothing, a sound stays as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Target {
    pub pitch: Option<ProjectPitch>,
    pub bpm: Option<f32>,
}

/// On top of the move that fits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Trial {
    /// As if the sound were in this key.
    pub key: Option<Verdict>,
    pub semitones: i8,
    pub octaves: i8,
    /// 1 for double time, and -1 for half time.
    pub time: i8,
}

impl Trial {
    /// The whole transposition, with its cents.
    pub fn cents(self, sound: &Sound, target: Target) -> i32 {
        let key = self.key.or(sound.choices.key);
        let tried = 100 * (i32::from(self.semitones) + 12 * i32::from(self.octaves));
        cents_as(key, sound, target) + tried
    }

    /// The key or root in which the sound would be given this transposition, but for the octave.
    pub fn key_meant(self, sound: &Sound, target: Target) -> Option<Verdict> {
        let (project, used) = (target.pitch?.key, sound.in_use());
        if self.semitones == 0 || used.is_drums {
            return self.key;
        }
        let own = self.key.unwrap_or(match used.reading.tonality().map(Tonality::signature) {
            Some(key) => Verdict::Key(key),
            None if used.reading.verdict.root().is_some() => used.reading.verdict,
            None if sound.is_one_shot() => Verdict::Note(project.tonic),
            None => Verdict::Key(project),
        });
        // A sound that lies between two notes is given the same move under either name.
        let keys = [0, -1, 1].map(|step| own.transposed(step - i32::from(self.semitones)));
        let wanted = self.cents(sound, target);
        let miss = |key: &Verdict| {
            ((cents_as(Some(*key), sound, target) - wanted + 600).rem_euclid(1200) - 600).abs()
        };
        keys.into_iter().min_by_key(miss)
    }

    /// The choices that give the same sound, and what is then left to this trial: an octave, or a
    /// semitone that no key stands for, where the sound lies between two.
    /// `speed` is the one that is being tried.
    pub fn kept(self, sound: &Sound, target: Target, speed: f64) -> (Choices, Self) {
        let mut choices = sound.choices;
        if let Some(bpm) = target.bpm.filter(|_| self.time != 0) {
            choices.kept_bpm = Some((f64::from(bpm) / speed) as f32);
        }
        let Some(key) = self.key_meant(sound, target) else {
            return (choices, Self { time: 0, ..self });
        };
        choices.key = Some(key);
        let left = self.cents(sound, target) - cents_as(choices.key, sound, target);
        let (steps, none) = ((left + 50).div_euclid(100), Self::default());
        let octaves = (steps + 6).div_euclid(12);
        (choices, Self { octaves: octaves as i8, semitones: (steps - 12 * octaves) as i8, ..none })
    }
}

fn cents_as(key: Option<Verdict>, sound: &Sound, target: Target) -> i32 {
    let used = sound.in_use_with(Choices { key, ..sound.choices });
    let step = target.pitch.and_then(|pitch| used.transposition(pitch));
    // MIDI has whole notes alone.
    step.map_or(0, |step| 100 * step.semitones + if sound.is_midi { 0 } else { step.cents })
}
