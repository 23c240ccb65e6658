//! What takes a sound into a project.

use std::ops::RangeInclusive;

use super::analysed::Sound;
use super::in_use::InUse;
use super::kind::Kind;
use crate::theory::{Key, Stretch, Tonality, Transposition};

/// Less than these needs no doing: few hear it in a mix, and it is within a tempo's error.
pub const LEAST_CENTS: i32 = 15;
const LEAST_STRETCH: f32 = 0.0025;
/// Less than this is within the error of the measurement.
const MEASURABLE_CENTS: f32 = 3.0;
/// Past these speeds a loop no longer sounds like itself.
const FITTING_SPEEDS: RangeInclusive<f32> = 0.795..=1.255;
/// Half and double the nearest fit. Past that, it was kept for a very different project.
const KEPT_SPEEDS: RangeInclusive<f32> = 0.35..=2.85;

/// A key, and how it is tuned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProjectPitch {
    pub key: Key,
    /// From A = 440 Hz.
    pub cents: f32,
}

impl From<Key> for ProjectPitch {
    fn from(key: Key) -> Self {
        Self { key, cents: 0.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Project {
    pub pitch: ProjectPitch,
    pub bpm: Option<f32>,
}

/// It displays as in "−1 semitone, 4% faster".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    /// None for drums and noise, and where the key is unknown.
    pub transposition: Option<Transposition>,
    /// None unless both have a tempo.
    pub stretch: Option<Stretch>,
    /// Whether either goes by a guess.
    pub is_guess: bool,
    pub is_too_far: bool,
    pub is_key_unknown: bool,
    /// Of a loop, for a project that has one.
    pub is_tempo_unknown: bool,
}

impl Fit {
    /// By the answer in use. None for silence.
    pub fn of(sound: &Sound, project: Project) -> Option<Self> {
        Self::new(&sound.in_use(), sound.kind, sound.is_midi, project)
    }

    pub(super) fn new(
        used: &InUse,
        kind: Option<Kind>,
        is_midi: bool,
        project: Project,
    ) -> Option<Self> {
        let (transposition, stretch) = (
            used.transposition(project.pitch),
            project.bpm.and_then(|bpm| {
                used.stretch(bpm).map(|own| {
                    // MIDI takes on any project's tempo.
                    if is_midi { Stretch::new(bpm, bpm) } else { own }
                })
            }),
        );
        let has_a_tempo = matches!(kind, Some(Kind::Loop | Kind::Song)) && !is_midi;
        used.reading.verdict.is_answer().then(|| Self {
            transposition,
            stretch,
            is_guess: transposition.is_some() && used.is_key_a_guess()
                || stretch.is_some() && !is_midi && used.is_tempo_a_guess(),
            is_too_far: stretch.is_some_and(|stretch| used.is_too_far(stretch)),
            is_key_unknown: used.is_key_unknown,
            is_tempo_unknown: has_a_tempo && project.bpm.is_some() && stretch.is_none(),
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
        self.size() == Some(0.0) && !(self.is_guess || self.is_key_unknown || self.is_tempo_unknown)
    }

    /// The semitones, and any cents that matter.
    pub fn pitch(&self) -> [i32; 2] {
        let matters = |cents: i32| if cents.abs() >= LEAST_CENTS { cents } else { 0 };
        self.transposition.map_or([0; 2], |step| [step.semitones, matters(step.cents)])
    }

    pub fn speed(&self) -> f32 {
        let speed = self.stretch.map(Stretch::speed);
        speed.filter(|speed| (speed - 1.0).abs() >= LEAST_STRETCH).unwrap_or(1.0)
    }
}

impl InUse {
    /// The project that this sound fits as it is. A mode counts as the key that has its notes.
    pub fn as_project(&self) -> Option<ProjectPitch> {
        let key = self.reading.tonality().map(Tonality::signature)?;
        Some(ProjectPitch { key, cents: self.reading.tuning_cents.unwrap_or(0.0) })
    }

    /// How sharp it is against `project`.
    pub fn cents_from(&self, project: ProjectPitch) -> f32 {
        let cents = self.reading.tuning_cents.unwrap_or(0.0) - project.cents;
        if cents.abs() >= MEASURABLE_CENTS { cents } else { 0.0 }
    }

    /// The smallest move into `project`. None for drums, and without a key or a root.
    pub fn transposition(&self, project: ProjectPitch) -> Option<Transposition> {
        let (root, cents) = (self.reading.verdict.root()?, self.cents_from(project));
        (!self.is_drums).then(|| match self.reading.tonality() {
            Some(tonality) => Transposition::of_key(tonality.signature(), cents, project.key),
            None => Transposition::of_note(root, cents, project.key),
        })
    }

    /// None without a tempo.
    pub fn stretch(&self, project_bpm: f32) -> Option<Stretch> {
        let own = self.reading.tempo?.bpm;
        let is_as_kept = self.is_tempo_kept && KEPT_SPEEDS.contains(&(project_bpm / own));
        Some(if is_as_kept {
            Stretch { from_bpm: own, to_bpm: project_bpm }
        } else {
            Stretch::new(own, project_bpm)
        })
    }

    pub fn is_too_far(&self, stretch: Stretch) -> bool {
        !FITTING_SPEEDS.contains(&stretch.speed()) && !self.is_tempo_kept
    }
}
