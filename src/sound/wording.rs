//! A label, a fit and a chance in words, which the editor and the command line share.

use std::fmt;

use super::fit::Fit;
use super::in_use::{Source, weigh_tempo};
use super::label::{Check, Claim, MakerLabel, Origin};
use crate::analysis::{Reading, Verdict};

impl Origin {
    fn participle(self) -> &'static str {
        match self {
            Self::Tag => "Tagged",
            Self::Chunk => "Marked",
            Self::Midi => "Written as",
            Self::Name => "Named",
        }
    }
}

impl MakerLabel {
    /// As in "Named B minor, and the sound allows that". `name` writes a key or a note.
    pub fn about_key(&self, heard: &Reading, name: impl Fn(Verdict) -> String) -> Option<String> {
        let Claim { value, origin } = self.key?;
        let finding = match self.check(heard)? {
            Check::Agrees => "and the sound agrees".to_owned(),
            Check::Plausible => "and the sound allows that".to_owned(),
            Check::Differs => format!("but {}", self.difference(heard)?),
        };
        Some(format!("{} {}, {finding}", origin.participle(), name(value)))
    }

    /// As in "Named 140 BPM", or "Named 140 BPM, but sounds like 128".
    pub fn about_tempo(&self, heard: &Reading) -> Option<String> {
        let words =
            self.bpm.map(|claim| format!("{} {} BPM", claim.origin.participle(), claim.value))?;
        Some(match weigh_tempo(heard, self) {
            (Some(tempo), Source::Heard) => format!("{words}, but sounds like {}", tempo.bpm),
            _ => words,
        })
    }

    /// Whether the sound speaks against its key or its tempo.
    pub fn is_contradicted(&self, heard: &Reading) -> bool {
        let tempo_differs = self.bpm.is_some() && weigh_tempo(heard, self).1 == Source::Heard;
        tempo_differs || self.check(heard) == Some(Check::Differs)
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = self.pitch().into_iter().zip(["semitone", "cent"]).filter(|step| step.0 != 0);
        let mut parts: Vec<_> = steps.map(|(count, unit)| counted(count, unit)).collect();
        let percent = 100.0 * (self.speed() - 1.0);
        if percent != 0.0 {
            let way = if percent > 0.0 { "faster" } else { "slower" };
            let digits = usize::from(percent.abs() < 0.95);
            parts.push(format!("{:.digits$}% {way}", percent.abs()));
        }
        match self.size() {
            None => f.write_str("fits any key"),
            Some(0.0) => f.write_str("fits as it is"),
            Some(_) => f.write_str(&parts.join(", ")),
        }
    }
}

pub fn chance_word(chance: f32) -> &'static str {
    match chance {
        0.8.. => "Very likely",
        0.55.. => "Likely",
        0.35.. => "Possible",
        _ => "Unsure",
    }
}

pub fn signed(number: i32) -> String {
    if number == 0 { "0".to_owned() } else { format!("{number:+}").replace('-', "−") }
}

pub fn counted(number: i32, unit: &str) -> String {
    format!("{} {unit}{}", signed(number), if number.abs() == 1 { "" } else { "s" })
}
