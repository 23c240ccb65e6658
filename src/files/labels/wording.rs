//! A label and its check, in words.

use super::check::Check;
use super::in_use::Source;
use super::label::{Claim, MakerLabel, Origin};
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
        let (Claim { value, origin }, used) = (self.bpm?, self.tempo_in_use(heard)?);
        let words = format!("{} {value} BPM", origin.participle());
        Some(match used.source {
            Source::Heard => format!("{words}, but sounds like {}", used.value),
            _ => words,
        })
    }

    /// Whether the sound speaks against its key or its tempo.
    pub fn is_contradicted(&self, heard: &Reading) -> bool {
        let gives_way = self.tempo_in_use(heard).is_some_and(|used| used.source == Source::Heard);
        self.check(heard) == Some(Check::Differs) || self.bpm.is_some() && gives_way
    }
}
