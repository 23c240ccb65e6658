//! Each read-only parameter, in what both formats have in common.
//!
//! A value is a whole number of steps, and its text depends on nothing else, as hosts keep texts.

use super::summary::{CHOSEN, LAST_KEY, STEPS_PER_CAMELOT, Summary, confidence_text, key_text};

const STEPS_PER_BPM: u16 = 10;
const FASTEST_BPM: u16 = 999;

/// With the id that hosts know it by, which must never change.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u32)]
pub enum Readout {
    Key = 1,
    KeyConfidence = 2,
    Tempo = 3,
    TempoConfidence = 4,
}

impl Readout {
    /// They come after the other parameters, which some hosts know by their places.
    pub const ALL: [Self; 4] = [Self::Key, Self::KeyConfidence, Self::Tempo, Self::TempoConfidence];

    pub fn with_id(id: u32) -> Option<Self> {
        Self::ALL.into_iter().find(|readout| readout.id() == id)
    }

    pub fn id(self) -> u32 {
        self as u32
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Key => "Key",
            Self::KeyConfidence => "Key confidence",
            Self::Tempo => "Tempo",
            Self::TempoConfidence => "Tempo confidence",
        }
    }

    pub fn last_step(self) -> u16 {
        match self {
            Self::Key => LAST_KEY.into(),
            Self::KeyConfidence | Self::TempoConfidence => CHOSEN.into(),
            Self::Tempo => FASTEST_BPM * STEPS_PER_BPM,
        }
    }

    /// The number that a host shows where it shows no text.
    pub fn plain(self, step: u16) -> f64 {
        f64::from(step) / self.steps_per_unit()
    }

    pub fn step_near_plain(self, plain: f64) -> u16 {
        self.nearest_step(plain * self.steps_per_unit())
    }

    fn steps_per_unit(self) -> f64 {
        match self {
            Self::Key => STEPS_PER_CAMELOT.into(),
            Self::KeyConfidence | Self::TempoConfidence => 1.0,
            Self::Tempo => STEPS_PER_BPM.into(),
        }
    }

    pub fn step_in(self, summary: Summary) -> u16 {
        match self {
            Self::Key => summary.key.into(),
            Self::KeyConfidence => summary.key_confidence.into(),
            Self::Tempo => self.step_near_plain(summary.bpm.into()),
            Self::TempoConfidence => summary.tempo_confidence.into(),
        }
    }

    pub fn nearest_step(self, steps: f64) -> u16 {
        (steps.round() as u16).min(self.last_step())
    }

    pub fn text(self, step: u16) -> String {
        match self {
            Self::Key => key_text(step as u8),
            Self::KeyConfidence | Self::TempoConfidence => confidence_text(step as u8),
            Self::Tempo if step == 0 => "No tempo".to_owned(),
            Self::Tempo => format!("{} BPM", self.plain(step)),
        }
    }

    pub fn step_of(self, text: &str) -> Option<u16> {
        (0..=self.last_step()).find(|&step| self.text(step).eq_ignore_ascii_case(text.trim()))
    }
}
