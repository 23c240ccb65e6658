//! What a file needs to go into a project, and how far that puts it down the list.

use std::fmt;
use std::path::Path;

use super::finding::Finding;
use crate::analysis::{Reading, Tempo, Verdict};
use crate::files::labels::{Check, InUse, MakerLabel, Source, names_drums};
use crate::theory::{Key, Stretch, Transposition};

/// Less than these needs no doing: few hear it in a mix, and it is within a tempo's error.
const LEAST_CENTS: i32 = 15;
const LEAST_STRETCH: f32 = 0.0025;
/// What a key that is surely wrong, a tempo that is, and half or double time count for, in semitones.
const KEY_DOUBT: f32 = 2.0;
const TEMPO_DOUBT: f32 = 1.0;
const OTHER_TIME: f32 = 0.1;
/// A chord or a stab has died away by then.
const LONGEST_ONE_SHOT_S: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Project {
    pub key: Key,
    pub bpm: Option<f32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SoundKind {
    Loop,
    OneShot,
    Drums,
}

/// A file by its answer in use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sound {
    /// What was heard, with the key and the tempo in use.
    pub reading: Reading,
    pub key_source: Source,
    /// None for silence.
    pub kind: Option<SoundKind>,
    /// How far the notes can be trusted, from 0 to 1.
    trust: f32,
    /// It takes on any project's tempo.
    is_midi: bool,
}

/// `heard` with the key and the tempo in use, and where each came from.
pub fn reading_in_use(
    heard: &Reading,
    (name, label): (&str, &MakerLabel),
    choice: Option<Verdict>,
    count: Option<Tempo>,
) -> (Reading, [Source; 2]) {
    let InUse { value, source, .. } = label.key_in_use_with(heard, choice);
    // Makers give a drum loop the key of its whole kit. A gritty bass can sound like one, though.
    let has_kit_key = heard.verdict == Verdict::NoKey && choice.is_none() && value.key().is_some();
    let is_drums = has_kit_key && names_drums(name);
    let (reading, key_source) =
        if is_drums { (*heard, Source::Heard) } else { (heard.with_answer(value), source) };
    let (tempo, tempo_source) = match (count, label.tempo_in_use(heard)) {
        (Some(count), _) => (Some(count), Source::Choice),
        (_, Some(InUse { value: bpm, source, .. })) => {
            let own = heard.tempo.filter(|_| source == Source::Heard);
            (Some(Tempo { bpm, confidence: own.map_or(1.0, |own| own.confidence) }), source)
        }
        _ => (None, Source::Heard),
    };
    (Reading { tempo, ..reading }, [key_source, tempo_source])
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

impl Sound {
    /// The user may have made a `choice` of its key, or a `count` of its tempo.
    pub fn of(
        path: &Path,
        finding: &Finding,
        choice: Option<Verdict>,
        count: Option<Tempo>,
    ) -> Self {
        let Finding { reading: heard, label, duration_s, is_midi, .. } = finding;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let (reading, [key_source, _]) = reading_in_use(heard, (&name, label), choice, count);
        let is_short = reading.chord.is_some() || *duration_s < LONGEST_ONE_SHOT_S;
        let kind = match reading.verdict {
            Verdict::NoKey => Some(SoundKind::Drums),
            // Such as a tuned kick.
            Verdict::Note(_) if heard.verdict == Verdict::NoKey && names_drums(&name) => {
                Some(SoundKind::Drums)
            }
            Verdict::Silence | Verdict::TooShort => None,
            _ if reading.tempo.is_some() => Some(SoundKind::Loop),
            Verdict::Key(_) if !is_short => Some(SoundKind::Loop),
            _ => Some(SoundKind::OneShot),
        };
        let trust = match key_source {
            Source::Choice => 1.0,
            Source::Label(_) if label.check(heard) == Some(Check::Agrees) => 1.0,
            Source::Label(_) => 0.8,
            // A key's relative needs the same move. Notes, drums and Classic's keys have no chance.
            Source::Heard => heard.notes_confidence().unwrap_or(0.8),
        };
        Self { reading, key_source, kind, trust, is_midi: *is_midi }
    }

    /// The chance of a heard key, or the trust in a label or a choice.
    pub fn sureness(&self) -> Option<f32> {
        if self.key_source == Source::Heard { self.reading.confidence() } else { Some(self.trust) }
    }
}

/// It displays as in "−1 semitone, 4% faster".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    /// None for drums.
    pub transposition: Option<Transposition>,
    /// None unless both have a tempo.
    pub stretch: Option<Stretch>,
    /// The lower, the better: what fits as it is, what must be moved, and what has nothing to match.
    pub(super) class: u8,
    /// Within its class. A stretch counts as the semitones that it would repitch by.
    pub(super) cost: f32,
}

impl Fit {
    /// None for silence.
    pub fn of(sound: &Sound, project: Project) -> Option<Self> {
        let (kind, reading) = (sound.kind?, &sound.reading);
        let transposition = transposition(reading, project.key);
        let tempos = reading.tempo.zip(project.bpm);
        let stretch =
            tempos.map(|(own, bpm)| Stretch::new(if sound.is_midi { bpm } else { own.bpm }, bpm));
        let mut fit = Self { transposition, stretch, class: 2, cost: 0.0 };
        if transposition.is_none() && stretch.is_none() {
            return Some(fit);
        }
        let ([semitones, cents], speed) = (fit.pitch(), fit.speed());
        let tempo_doubt = match (tempos, stretch) {
            _ if sound.is_midi => 0.0,
            (Some((own, bpm)), Some(stretch)) => {
                let is_other_time = stretch.to_bpm != bpm;
                TEMPO_DOUBT * (1.0 - own.confidence) + OTHER_TIME * f32::from(is_other_time)
            }
            (None, _) if kind == SoundKind::Loop && project.bpm.is_some() => TEMPO_DOUBT / 2.0,
            _ => 0.0,
        };
        let size = semitones.abs() as f32 + cents.abs() as f32 / 100.0 + 12.0 * speed.log2().abs();
        fit.class = u8::from(size > 0.0);
        fit.cost = size + KEY_DOUBT * (1.0 - sound.trust) + tempo_doubt;
        Some(fit)
    }

    pub fn is_as_it_is(&self) -> bool {
        self.class == 0
    }

    /// The semitones, and any cents that matter.
    fn pitch(&self) -> [i32; 2] {
        let matters = |cents: i32| if cents.abs() >= LEAST_CENTS { cents } else { 0 };
        self.transposition.map_or([0; 2], |step| [step.semitones, matters(step.cents)])
    }

    fn speed(&self) -> f32 {
        self.stretch
            .map(Stretch::speed)
            .filter(|speed| (speed - 1.0).abs() >= LEAST_STRETCH)
            .unwrap_or(1.0)
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.class != 1 {
            return f.write_str(if self.is_as_it_is() { "fits as it is" } else { "fits any key" });
        }
        let counted = |(count, unit): (i32, &str)| {
            let (sign, plural) =
                (if count < 0 { '−' } else { '+' }, if count.abs() > 1 { "s" } else { "" });
            (count != 0).then(|| format!("{sign}{} {unit}{plural}", count.abs()))
        };
        let mut parts =
            Vec::from_iter(self.pitch().into_iter().zip(["semitone", "cent"]).filter_map(counted));
        let percent = 100.0 * (self.speed() - 1.0);
        if percent != 0.0 {
            let (way, digits) = (
                if percent > 0.0 { "faster" } else { "slower" },
                usize::from(percent.abs() < 0.95),
            );
            parts.push(format!("{:.digits$}% {way}", percent.abs()));
        }
        f.write_str(&parts.join(", "))
    }
}
