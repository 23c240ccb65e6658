//! What takes a sound into a project.

use super::analysed::Sound;
use crate::analysis::Reading;
use crate::theory::{Key, Stretch, Transposition};

/// Less than these needs no doing: few hear it in a mix, and it is within a tempo's error.
const LEAST_CENTS: i32 = 15;
const LEAST_STRETCH: f32 = 0.0025;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Project {
    pub key: Key,
    pub bpm: Option<f32>,
}

/// It displays as in "−1 semitone, 4% faster".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    /// None for drums.
    pub transposition: Option<Transposition>,
    /// None unless both have a tempo.
    pub stretch: Option<Stretch>,
}

impl Fit {
    /// By the answer in use. None for silence.
    pub fn of(sound: &Sound, project: Project) -> Option<Self> {
        let reading = sound.in_use().reading;
        // MIDI takes on any project's tempo.
        let own_bpm =
            reading.tempo.map(|own| project.bpm.filter(|_| sound.is_midi).unwrap_or(own.bpm));
        reading.verdict.is_answer().then(|| Self {
            transposition: transposition(&reading, project.key),
            stretch: own_bpm.zip(project.bpm).map(|(own, bpm)| Stretch::new(own, bpm)),
        })
    }

    /// In semitones, of which a stretch counts as many as it would repitch by. None where there is
    /// neither a key nor a tempo to match.
    pub fn size(&self) -> Option<f32> {
        let [semitones, cents] = self.pitch().map(|count| count.abs() as f32);
        let has_a_match = self.transposition.is_some() || self.stretch.is_some();
        has_a_match.then(|| semitones + cents / 100.0 + 12.0 * self.speed().log2().abs())
    }

    pub fn is_as_it_is(&self) -> bool {
        self.size() == Some(0.0)
    }

    /// The semitones, and any cents that matter.
    pub(super) fn pitch(&self) -> [i32; 2] {
        let matters = |cents: i32| if cents.abs() >= LEAST_CENTS { cents } else { 0 };
        self.transposition.map_or([0; 2], |step| [step.semitones, matters(step.cents)])
    }

    pub(super) fn speed(&self) -> f32 {
        let speed = self.stretch.map(Stretch::speed);
        speed.filter(|speed| (speed - 1.0).abs() >= LEAST_STRETCH).unwrap_or(1.0)
    }
}

pub fn tuning_cents(reading: &Reading) -> f32 {
    // Less than this is within the error of the measurement.
    reading.tuning_cents.filter(|cents| cents.abs() >= 3.0).unwrap_or(0.0)
}

/// The smallest move into `project`. None for drums.
pub fn transposition(reading: &Reading, project: Key) -> Option<Transposition> {
    let cents = tuning_cents(reading);
    Some(match reading.tonality() {
        Some(tonality) => Transposition::of_key(tonality.signature(), cents, project),
        None => Transposition::of_note(reading.verdict.root()?, cents, project),
    })
}

/// The same in semitones, unless it is none at all.
pub fn move_into(sound: &Sound, project: Key) -> Option<f32> {
    let step = transposition(&sound.in_use().reading, project)?;
    Some(step.semitones as f32 + step.cents as f32 / 100.0).filter(|&semitones| semitones != 0.0)
}
