//! Whether the sound bears a labelled key out.

use super::maker_label::{Claim, MakerLabel};
use crate::analysis::{Method, Reading, Verdict};
use crate::theory::{Key, Mode, NoteName, PitchClass, Transposition};

/// See [`support`]. docs/accuracy.md says what it catches.
const LEAST_SUPPORT: f32 = 0.012;
/// A drone's few notes rule little out, so a key that lacks its note needs this chance.
const LEAST_CHANCE_OVER_A_DRONE: f32 = 0.1;
/// Classic's scores are not chances, so there a label must be among this many of the best.
const CLASSIC_PLACES: usize = 6;
/// A sound this far out of tune lies between two names.
const BETWEEN_CENTS: f32 = 40.0;

/// What the sound says of a labelled key or note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// It is what was heard.
    Agrees,
    /// The sound allows it.
    Plausible,
    /// The sound speaks against it.
    Differs,
}

impl Check {
    /// The `label_check` of the JSON output.
    pub fn status(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Plausible => "plausible",
            Self::Differs => "differs",
        }
    }
}

impl MakerLabel {
    /// None without a labelled key or note. Drums allow any.
    pub fn check(&self, heard: &Reading) -> Option<Check> {
        let label = self.key?.value;
        let is_heard_root = label.key().is_none() && label.root() == heard.verdict.root();
        let between = heard.tuning_cents.filter(|cents| cents.abs() >= BETWEEN_CENTS);
        let retuned = between.map(|cents| transposed(label, -cents.signum() as i32));
        Some(if label == heard.verdict || is_heard_root {
            Check::Agrees
        } else if allows(heard, label) || retuned.is_some_and(|label| allows(heard, label)) {
            Check::Plausible
        } else {
            Check::Differs
        })
    }

    /// How a label that differs does so, as in "sounds a semitone above its name".
    pub fn difference(&self, heard: &Reading) -> Option<String> {
        let Claim { value, origin } =
            self.key.filter(|_| self.check(heard) == Some(Check::Differs))?;
        let semitones = match (heard.verdict, value) {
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
            1 => format!("sounds a semitone {way} {origin}"),
            6 => format!("sounds a tritone from {origin}"),
            count => format!("sounds {count} semitones {way} {origin}"),
        })
    }
}

fn transposed(label: Verdict, semitones: i32) -> Verdict {
    match label {
        Verdict::Key(key) => Verdict::Key(key.transposed(semitones)),
        Verdict::Note(note) => Verdict::Note(note.transposed(semitones)),
        other => other,
    }
}

/// Major first.
pub fn keys_on(root: PitchClass) -> [Key; 2] {
    [Mode::Major, Mode::Minor].map(|mode| Key::new(root, mode))
}

fn allows(heard: &Reading, label: Verdict) -> bool {
    match (heard.verdict, label) {
        (Verdict::Key(_), Verdict::Key(key)) => has_a_chance(heard, key),
        (Verdict::Key(_), Verdict::Note(root)) => {
            keys_on(root).into_iter().any(|key| has_a_chance(heard, key))
        }
        // A drone or a stem may hold any note of its kit's home chord.
        (Verdict::Note(note), Verdict::Key(key)) => {
            let third = if key.mode == Mode::Major { 4 } else { 3 };
            [0, third, 7].iter().any(|&step| key.tonic.transposed(step) == note)
                || chance(heard, key) >= LEAST_CHANCE_OVER_A_DRONE
        }
        (Verdict::Note(note), Verdict::Note(root)) => note == root,
        _ => true,
    }
}

fn has_a_chance(heard: &Reading, key: Key) -> bool {
    match heard.method {
        Method::Learned => support(heard, key) >= LEAST_SUPPORT,
        Method::Classic => {
            let best = heard.scores[key.index()].max(heard.scores[key.relative().index()]);
            heard.scores.iter().filter(|&&score| score > best).count() < CLASSIC_PLACES
        }
    }
}

/// Of a key and its relative, which have the same notes.
fn chance(heard: &Reading, key: Key) -> f32 {
    heard.scores[key.index()] + heard.scores[key.relative().index()]
}

/// The chance, less for sound outside the key's notes: an unsure model leaves every key a chance.
fn support(heard: &Reading, key: Key) -> f32 {
    let power = |note: NoteName| heard.chroma[note.pitch_class().index()].powi(2);
    let share_in_key: f32 = key.scale().map(power).iter().sum();
    chance(heard, key) * share_in_key.powi(2)
}
