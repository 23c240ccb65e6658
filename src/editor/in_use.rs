//! The answer that advice and MIDI act on, and where it came from.

use super::wording::{bpm, verdict_name};
use super::{FileResult, Scene};
use crate::analysis::{Reading, Tempo};
use crate::files::labels::Source;
use crate::theory::Scale;

pub struct InUse {
    /// What was heard, with a label's key and tempo where those hold.
    pub reading: Reading,
    /// As in "Going by its name: B minor". None where the sound is the only source.
    pub about_key: Option<String>,
    pub about_tempo: Option<String>,
}

pub fn of(scene: &Scene) -> InUse {
    let mut used = InUse { reading: scene.reading(), about_key: None, about_tempo: None };
    let Some(FileResult { label, reading: heard, is_recounted, .. }) = scene.shown_file() else {
        return used;
    };
    if label.key.is_some() {
        let key = label.key_in_use(heard);
        if key.value != heard.verdict {
            let scale = key.value.key().map(|key| Scale::plain(key.mode));
            used.reading = Reading { verdict: key.value, scale, chord: None, ..*heard };
        }
        used.about_key = Some(going_by(key.source, &verdict_name(key.value, scene.notation)));
    }
    if let Some(tempo) = label.tempo_in_use(heard).filter(|_| label.bpm.is_some()) {
        if *is_recounted {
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

fn going_by(source: Source, answer: &str) -> String {
    match source {
        Source::Label(origin) => format!("Going by {origin}: {answer}"),
        Source::Heard => format!("Going by the sound: {answer}"),
    }
}
