//! A label, a fit and a chance in words, which the editor and the command line share.

use std::fmt;

use super::analysed::Sound;
use super::check::{Check, Dispute};
use super::fit::Fit;
use super::in_use::LIKELY;
use super::label::{Claim, Origin};
use crate::analysis::Verdict;
use crate::theory::Transposition;

impl Origin {
    fn participle(self) -> &'static str {
        match self {
            Self::Tag => "Tagged",
            Self::Chunk => "Marked",
            Self::Midi => "Written as",
            Self::Name => "Named",
            Self::Folder => "Filed under",
        }
    }
}

impl Sound {
    /// As in "Named B minor, and the sound allows that". `name` writes a key or a note.
    pub fn about_key_label(&self, name: impl Fn(Verdict) -> String) -> Option<String> {
        let Claim { value, origin, .. } = self.label.key?;
        let finding = match self.check()? {
            Check::Agrees => "and the sound agrees".to_owned(),
            _ if self.own_key_label().is_none() => "which is its kit's key".to_owned(),
            _ if self.heard.verdict.root().is_none() => "and no pitch is heard".to_owned(),
            Check::Plausible => "and the sound allows that".to_owned(),
            Check::Differs => format!("but {}", self.difference()?),
        };
        Some(format!("{} {}, {finding}", origin.participle(), name(value)))
    }

    /// As in "Named 140 BPM", or "Named 140 BPM, but sounds like 128".
    pub fn about_tempo_label(&self) -> Option<String> {
        let Claim { value, origin, .. } = self.label.bpm?;
        let words = format!("{} {value} BPM", origin.participle());
        let other = self.heard.tempo.filter(|_| self.dispute().tempo);
        let other = other.map(|heard| heard.counted_near(value).unwrap_or(heard).bpm);
        Some(other.map_or(words.clone(), |bpm| format!("{words}, but sounds like {bpm}")))
    }

    /// How a labelled key that differs does so, as in "sounds a semitone above its name".
    pub fn difference(&self) -> Option<String> {
        let Claim { value, origin, .. } = self.label.key.filter(|_| self.dispute().key)?;
        let semitones = match (self.heard.verdict, value) {
            (Verdict::Key(sound), Verdict::Key(label)) if sound.tonic == label.tonic => {
                return Some(format!("sounds {}, not {}", sound.mode, label.mode));
            }
            (Verdict::Key(sound), Verdict::Key(label)) => {
                -Transposition::of_key(sound, 0.0, label).semitones
            }
            (sound, label) => label.root()?.semitones_to(sound.root()?),
        };
        let way = if semitones > 0 { "above" } else { "below" };
        Some(match semitones.abs() {
            0 => format!("sounds like the relative of {origin}"),
            1 => format!("sounds a semitone {way} {origin}"),
            6 => format!("sounds a tritone from {origin}"),
            count => format!("sounds {count} semitones {way} {origin}"),
        })
    }
}

impl Dispute {
    /// As in "key differs".
    pub fn words(self) -> Option<&'static str> {
        match (self.key, self.tempo) {
            (true, true) => Some("both differ"),
            (true, false) => Some("key differs"),
            (false, true) => Some("tempo differs"),
            (false, false) => None,
        }
    }
}

impl Fit {
    pub fn speed_words(&self) -> Option<String> {
        speed_words(self.speed())
    }
}

/// As in "4% faster".
pub fn speed_words(speed: f32) -> Option<String> {
    let percent = 100.0 * (speed - 1.0);
    let way = if percent > 0.0 { "faster" } else { "slower" };
    let digits = usize::from(percent.abs() < 0.95);
    (percent.abs() >= 0.05).then(|| format!("{:.digits$}% {way}", percent.abs()))
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = self.pitch().into_iter().zip(["semitone", "cent"]).filter(|step| step.0 != 0);
        let steps = steps.map(|(count, unit)| counted(count, unit)).chain(self.speed_words());
        let steps = steps.reduce(|all, step| all + ", " + &step);
        let known = match steps {
            Some(steps) if self.is_guess => Some(steps + "?"),
            Some(steps) => Some(steps),
            None if self.is_key_unknown => None,
            None if self.is_guess => Some("may fit".to_owned()),
            None if self.size().is_none() => Some("fits any key".to_owned()),
            None if self.is_tempo_unknown => Some("in key".to_owned()),
            None => Some("fits as it is".to_owned()),
        };
        let unknown =
            [(self.is_key_unknown, "key unknown"), (self.is_tempo_unknown, "tempo unknown")];
        let [key, tempo] = unknown.map(|(is_so, words)| is_so.then(|| words.to_owned()));
        let lead = if self.is_too_far { "too far: " } else { "" };
        write!(f, "{lead}{}", Vec::from_iter([key, known, tempo].into_iter().flatten()).join(", "))
    }
}

pub fn chance_word(chance: f32) -> &'static str {
    match chance {
        0.8.. => "Very likely",
        LIKELY.. => "Likely",
        0.35.. => "Possible",
        _ => "Unsure",
    }
}

/// It never rounds up into a surer word.
pub fn percent(chance: f32) -> u8 {
    let rounded = (100.0 * chance).round();
    rounded as u8 - u8::from(chance_word(rounded / 100.0) != chance_word(chance))
}

pub fn signed(number: i32) -> String {
    if number == 0 { "0".to_owned() } else { format!("{number:+}").replace('-', "−") }
}

pub fn counted(number: i32, unit: &str) -> String {
    format!("{} {unit}{}", signed(number), if number.abs() == 1 { "" } else { "s" })
}

#[test]
fn a_percentage_has_the_word_of_its_chance() {
    assert_eq!(
        [0.344, 0.349, 0.35, 0.546, 0.55, 0.796, 0.626].map(percent),
        [34, 34, 35, 54, 55, 79, 63]
    );
}
