//! The answer that advice and MIDI act on, and where it came from.

use super::Scene;
use super::wording::{bpm, verdict_name};
use crate::analysis::Reading;
use crate::files::labels::Source;
use crate::library::{reading_in_use, transposition};
use crate::theory::Key;

pub struct InUse {
    /// What was heard, with the user's choice, or a label's key and tempo where those hold.
    pub reading: Reading,
    /// Of the key and of the tempo.
    pub sources: [Source; 2],
    /// As in "Going by its name: B minor". None where the sound is the only source.
    pub about_key: Option<String>,
    pub about_tempo: Option<String>,
}

pub fn of(scene: &Scene) -> InUse {
    let (chosen, file) = (scene.detail().chosen, scene.shown_file());
    let (name, label, count) =
        file.map(|file| (file.name.as_str(), file.label, file.counted_tempo())).unwrap_or_default();
    let (reading, [key_source, tempo_source]) =
        reading_in_use(&scene.heard(), (name, &label), chosen, count);
    let about_key = going_by(key_source, &verdict_name(reading.verdict, scene.notation));
    let about_tempo =
        reading.tempo.map(|tempo| going_by(tempo_source, &format!("{} BPM", bpm(tempo.bpm))));
    InUse {
        reading,
        sources: [key_source, tempo_source],
        about_key: Some(about_key).filter(|_| chosen.is_some() || label.key.is_some()),
        about_tempo: about_tempo.filter(|_| label.bpm.is_some()),
    }
}

/// The smallest move into `project` in semitones, unless it is none at all.
pub fn move_into(reading: &Reading, project: Key) -> Option<f32> {
    let step = transposition(reading, project)?;
    Some(step.semitones as f32 + step.cents as f32 / 100.0).filter(|&semitones| semitones != 0.0)
}

fn going_by(source: Source, answer: &str) -> String {
    match source {
        Source::Label(origin) => format!("Going by {origin}: {answer}"),
        Source::Choice => format!("Going by your choice: {answer}"),
        Source::Heard => format!("Going by the sound: {answer}"),
    }
}
