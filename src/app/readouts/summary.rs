//! An answer in use, small enough to cross threads as one number.

use crate::analysis::{Reading, Tempo, Verdict};
use crate::sound::{InUse, Sound, Source, chance_word, percent};
use crate::theory::{Key, Mode, NoteName, Scale, Tonality};

/// The key's number counts eighths of a Camelot number, since Ardour shows a number and no text.
/// So 8A is 8.0 and 8B is 8.5, and the other scales and a lone root follow them.
pub const STEPS_PER_CAMELOT: u8 = 8;
pub const LAST_KEY: u8 = 13 * STEPS_PER_CAMELOT - 1;
const SCALES: [Scale; 7] = {
    use Scale::*;
    [Minor, HarmonicMinor, Dorian, Phrygian, Major, Lydian, Mixolydian]
};
const NO_ANSWER: u8 = 0;
const NO_KEY: u8 = 1;
// From 1 to 99, a confidence is a percentage.
const NOT_KNOWN: u8 = 0;
const LABELLED: u8 = 100;
pub const CHOSEN: u8 = 101;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Summary {
    pub key: u8,
    pub key_confidence: u8,
    /// Zero without a tempo.
    pub bpm: f32,
    pub tempo_confidence: u8,
}

impl Summary {
    pub fn of(sound: &Sound) -> Self {
        let InUse { reading, key_source, tempo_source, .. } = sound.in_use();
        let tempo_confidence = |tempo: Tempo| confidence(Some(tempo.confidence), tempo_source);
        Self {
            key: key_number(&reading),
            key_confidence: confidence(reading.answer_chance(), key_source),
            bpm: reading.tempo.map_or(0.0, |tempo| tempo.bpm),
            tempo_confidence: reading.tempo.map_or(NOT_KNOWN, tempo_confidence),
        }
    }

    pub fn to_bits(self) -> u64 {
        let [a, b, c, d] = self.bpm.to_le_bytes();
        u64::from_le_bytes([a, b, c, d, self.key, self.key_confidence, self.tempo_confidence, 0])
    }

    pub fn from_bits(bits: u64) -> Self {
        let [a, b, c, d, key, key_confidence, tempo_confidence, _] = bits.to_le_bytes();
        Self { key, key_confidence, bpm: f32::from_le_bytes([a, b, c, d]), tempo_confidence }
    }
}

fn key_number(reading: &Reading) -> u8 {
    let (key, scale) = match reading.verdict {
        Verdict::Key(key) => (key, reading.tonality().map(|tonality| tonality.scale)),
        Verdict::Note(root) => (Key::new(root, Mode::Minor), None),
        Verdict::NoKey => return NO_KEY,
        Verdict::Silence | Verdict::TooShort => return NO_ANSWER,
    };
    let step = SCALES.iter().position(|&known| Some(known) == scale).unwrap_or(SCALES.len());
    key.camelot().number() * STEPS_PER_CAMELOT + step as u8
}

/// `F sharp minor, 11A`. A screen reader would say "number" for the sign.
pub fn key_text(number: u8) -> String {
    let scale = SCALES.get(usize::from(number % STEPS_PER_CAMELOT));
    let mode = scale.map_or(Mode::Minor, |scale| scale.mode());
    let has_number = |key: &Key| key.camelot().number() == number / STEPS_PER_CAMELOT;
    match (Key::all().filter(has_number).find(|key| key.mode == mode), scale) {
        (Some(key), Some(&scale)) => {
            let [tonic, ..] = Tonality::new(key.tonic, scale).notes();
            format!("{} {}, {}", spoken(tonic), scale.name(), key.camelot())
        }
        (Some(key), None) => format!("Root {}", spoken(key.tonic.name())),
        (None, _) => if number == NO_KEY { "No key" } else { "No answer" }.to_owned(),
    }
}

fn spoken(note: NoteName) -> String {
    format!("{note:#}").replace('♯', " sharp").replace('♭', " flat")
}

fn confidence(chance: Option<f32>, source: Source) -> u8 {
    match source {
        Source::Choice => CHOSEN,
        Source::Label(_) => LABELLED,
        Source::Heard => chance.map_or(NOT_KNOWN, |chance| percent(chance).clamp(1, 99)),
    }
}

pub fn confidence_text(number: u8) -> String {
    match number {
        NOT_KNOWN => "Not known".to_owned(),
        LABELLED => "From its label".to_owned(),
        CHOSEN.. => "Your choice".to_owned(),
        percent => format!("{} {percent}%", chance_word(f32::from(percent) / 100.0)),
    }
}
