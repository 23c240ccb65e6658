//! The answer that advice and MIDI act on, and where it came from.

use super::Scene;
use super::scene::with_answer;
use super::wording::{bpm, verdict_name};
use crate::analysis::{Reading, Tempo};
use crate::files::labels::Source;
use crate::theory::{Key, Transposition};

pub struct InUse {
    /// What was heard, with the user's choice, or a label's key and tempo where those hold.
    pub reading: Reading,
    /// As in "Going by its name: B minor". None where the sound is the only source.
    pub about_key: Option<String>,
    pub about_tempo: Option<String>,
}

pub fn of(scene: &Scene) -> InUse {
    let (heard, chosen, file) = (&scene.heard(), scene.detail().chosen, scene.shown_file());
    let label = file.map(|file| file.label).unwrap_or_default();
    let key = label.key_in_use_with(heard, chosen);
    let about_key = going_by(key.source, &verdict_name(key.value, scene.notation));
    let mut used = InUse {
        reading: if chosen.is_some() { scene.reading() } else { with_answer(*heard, key.value) },
        about_key: Some(about_key).filter(|_| chosen.is_some() || label.key.is_some()),
        about_tempo: None,
    };
    if let Some(tempo) = label.tempo_in_use(heard).filter(|_| label.bpm.is_some()) {
        if file.is_some_and(|file| file.is_recounted) {
            used.about_tempo = Some("Going by your count".to_owned());
        } else {
            let confidence = heard.tempo.filter(|_| tempo.source == Source::Heard);
            let confidence = confidence.map_or(1.0, |tempo| tempo.confidence);
            used.reading.tempo = Some(Tempo { bpm: tempo.value, confidence });
            used.about_tempo = Some(going_by(tempo.source, &format!("{} BPM", bpm(tempo.value))));
        }
    }
    used
}

/// The smallest move into `project`. None for drums.
pub fn transposition(reading: &Reading, project: Key) -> Option<Transposition> {
    let cents = tuning_cents(reading);
    Some(match reading.tonality() {
        Some(tonality) => Transposition::of_key(tonality.signature(), cents, project),
        None => Transposition::of_note(reading.verdict.root()?, cents, project),
    })
}

/// That in semitones, unless it is none at all.
pub fn move_into(reading: &Reading, project: Key) -> Option<f32> {
    let step = transposition(reading, project)?;
    Some(step.semitones as f32 + step.cents as f32 / 100.0).filter(|&semitones| semitones != 0.0)
}

pub fn tuning_cents(reading: &Reading) -> f32 {
    // Less than this is within the error of the measurement.
    reading.tuning_cents.filter(|cents| cents.abs() >= 3.0).unwrap_or(0.0)
}

fn going_by(source: Source, answer: &str) -> String {
    match source {
        Source::Label(origin) => format!("Going by {origin}: {answer}"),
        Source::Choice => format!("Going by your choice: {answer}"),
        Source::Heard => format!("Going by the sound: {answer}"),
    }
}
