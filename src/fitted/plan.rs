//! All that is to be done to one file.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::name::Labels;
use super::trial::{Target, Trial};
use crate::analysis::Verdict;
use crate::files::writing::Trust;
use crate::files::{DEFAULT_BPM, Stamp};
use crate::render::{Change, Material};
use crate::sound::{Choices, InUse, Instrument, Kind, LEAST_CENTS, Sound, Source};

/// Nothing is played slower or faster than this.
const SPEEDS: RangeInclusive<f64> = 0.25..=4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Loop,
    /// It is repitched as by a sampler.
    OneShot,
    Song,
}

/// How the result lies on the project's beats.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Beats {
    pub project_bpm: f32,
    /// The project's beats for each of the sound's own: 2 in half time.
    pub per_own_beat: f64,
    /// Whether the file begins on a bar, as a song need not.
    pub starts_on_a_bar: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub path: PathBuf,
    /// Of the file that was analysed. No other is played or written by this plan.
    pub stamp: Stamp,
    pub duration_s: f64,
    pub is_midi: bool,
    pub shape: Shape,
    pub material: Material,
    pub cents: i32,
    pub own_bpm: Option<f32>,
    /// None where it keeps its own tempo.
    pub beats: Option<Beats>,
    pub(super) labels: Labels,
}

impl Plan {
    /// None for the input, and for silence.
    pub fn of(sound: &Sound, target: Target, trial: Trial) -> Option<Self> {
        let used =
            sound.in_use_with(Choices { key: trial.key.or(sound.choices.key), ..sound.choices });
        let shape = match sound.kind? {
            Kind::Loop => Shape::Loop,
            Kind::OneShot => Shape::OneShot,
            Kind::Song => Shape::Song,
        };
        let own_bpm =
            used.reading.tempo.map(|tempo| tempo.bpm).or(sound.is_midi.then_some(DEFAULT_BPM));
        let mut plan = Self {
            path: sound.path()?.to_owned(),
            stamp: sound.stamp,
            duration_s: sound.duration_s,
            is_midi: sound.is_midi,
            shape,
            material: match sound.instrument {
                _ if shape == Shape::OneShot => Material::Other,
                _ if used.is_drums => Material::Drums,
                Some(Instrument::Vocal) if !sound.is_midi => Material::Voice,
                _ => Material::Other,
            },
            cents: trial.cents(sound, target),
            own_bpm: own_bpm.filter(|_| shape != Shape::OneShot),
            beats: None,
            labels: Labels::of_old(sound),
        };
        plan.beats = target.bpm.map(|project_bpm| {
            let stretch = used.stretch(project_bpm).filter(|_| !sound.is_midi);
            let share = stretch.map_or(1.0, |stretch| f64::from(project_bpm / stretch.to_bpm));
            let starts_on_a_bar = shape == Shape::Loop
                || sound.is_midi
                || matches!(used.tempo_source, Source::Label(_));
            Beats {
                project_bpm,
                per_own_beat: share / f64::from(trial.time).exp2(),
                starts_on_a_bar,
            }
        });
        plan.beats =
            plan.beats.filter(|_| plan.own_bpm.is_some() && SPEEDS.contains(&plan.speed()));
        // Its row says that it fits as it is.
        if plan.speed() == 1.0 && plan.cents.abs() < LEAST_CENTS {
            plan.cents = 0;
        }
        plan.labels.key = plan.new_key(&used, target, trial.key_meant(sound, target).is_some());
        plan.labels.bpm = plan.new_bpm(&used);
        Some(plan)
    }

    /// Of its beats. A one-shot has none.
    pub fn speed(&self) -> f64 {
        let speed = |(beats, own): (Beats, f32)| {
            f64::from(beats.project_bpm) / beats.per_own_beat / f64::from(own)
        };
        self.beats.zip(self.own_bpm).map_or(1.0, speed)
    }

    pub fn changes_nothing(&self) -> bool {
        self.cents == 0 && self.speed() == 1.0
    }

    pub fn change(&self) -> Change {
        let pitch = (f64::from(self.cents) / 1200.0).exp2();
        let speed = if self.shape == Shape::OneShot { pitch } else { self.speed() };
        Change { pitch, length: speed.recip(), material: self.material }
    }

    /// Without its extension.
    pub fn name(&self) -> String {
        self.labels.name(&self.path)
    }

    /// The key or root that it is in afterwards.
    pub fn key(&self) -> Option<Verdict> {
        Some(self.labels.key?.0)
    }

    pub fn is_a_guess(&self) -> bool {
        let trusts = [self.labels.key.map(|key| key.1), self.labels.bpm.map(|bpm| bpm.1)];
        trusts.contains(&Some(Trust::Guessed))
    }

    fn new_key(&self, used: &InUse, target: Target, is_tried: bool) -> Option<(Verdict, Trust)> {
        let trust = match used.key_source {
            _ if is_tried => Trust::Stated,
            _ if used.is_key_a_guess() => Trust::Guessed,
            Source::Heard => Trust::Heard,
            _ if used.is_mode_heard => Trust::Heard,
            _ => Trust::Stated,
        };
        let own = used.reading.verdict;
        let step = target.pitch.and_then(|pitch| used.transposition(pitch));
        let key = match (step.map(|step| step.target), target.pitch.map(|pitch| pitch.key)) {
            (Some(key), _) if own.key().is_some() => Verdict::Key(key),
            (Some(key), _) => Verdict::Note(key.tonic),
            (_, Some(key)) if is_tried && self.shape == Shape::OneShot => Verdict::Note(key.tonic),
            (_, Some(key)) if is_tried => Verdict::Key(key),
            // Nobody wants a guess at a drum's note in its name.
            _ if used.is_drums && trust != Trust::Stated => return None,
            _ => own.transposed((self.cents + 50).div_euclid(100)),
        };
        key.root().map(|_| (key, trust))
    }

    /// The project's also in half time, or a DAW would stretch it to that.
    fn new_bpm(&self, used: &InUse) -> Option<(f32, Trust)> {
        let own = used.reading.tempo.and(self.own_bpm);
        let trust = match used.tempo_source {
            _ if self.is_midi => Trust::Stated,
            Source::Heard if used.is_tempo_a_guess() => Trust::Guessed,
            Source::Heard => Trust::Heard,
            _ => Trust::Stated,
        };
        Some((self.beats.map(|beats| beats.project_bpm).or(own)?, trust))
    }
}
