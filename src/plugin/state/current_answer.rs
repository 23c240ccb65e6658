//! The present answer, for the editor and as the `analysis` field of the saved state.
//!
//! It is the newest snapshot. Until audio has answered since the last reset, what that reset left
//! stands in: nothing, or the answer of a state that was loaded.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex};

use nice_plug::params::persist::PersistentField;
use serde::{Deserialize, Serialize};
use triple_buffer::{Output, triple_buffer};

use super::choices::Choices;
use super::saved_analysis::SavedAnalysis;
use super::saved_detail::SavedDetail;
use crate::analysis::{Listen, Reading, Verdict};
use crate::editor::{Detail, Input};
use crate::plugin::audio::ear::{Pause, SharedEar};
use crate::plugin::audio::overrides::{Overrides, SoundId};
use crate::plugin::audio::signals::Signals;
use crate::plugin::audio::snapshot::Snapshot;
use crate::plugin::controls::Controls;
use crate::plugin::lock::lock;
use crate::plugin::readouts::Summary;

/// How many of its own states an instance knows again: far more than a host has steps of undo.
const REMEMBERED_SAVES: usize = 4096;

pub struct CurrentAnswer {
    signals: Arc<Signals>,
    controls: Arc<Controls>,
    pub ear: SharedEar,
    reader: Mutex<Reader>,
}

struct Reader {
    output: Output<Snapshot>,
    overrides: triple_buffer::Input<Overrides>,
    /// The last pause whose end of the sound was published.
    foreseen: Option<Pause>,
    /// A saved answer, with the number of resets that it holds for.
    restored: Option<(u64, Reading, Detail)>,
    choices: Choices,
    /// The pause that followed the last block when an answer was last saved.
    saved_before: Option<Pause>,
    /// The fingerprint of each state that was saved, with the sound that it was of.
    saves: VecDeque<(u64, SoundId)>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct SavedAnswer {
    #[serde(flatten)]
    analysis: SavedAnalysis,
    #[serde(flatten)]
    detail: SavedDetail,
}

impl SavedAnswer {
    fn of(input: &Input) -> Self {
        Self { analysis: SavedAnalysis::of(&input.reading), detail: SavedDetail::of(&input.detail) }
    }

    /// Equal for equal states, within one run of the program.
    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        serde_json::to_string(self).ok().hash(&mut hasher);
        hasher.finish()
    }
}

impl CurrentAnswer {
    pub fn new(signals: Arc<Signals>, controls: Arc<Controls>) -> Self {
        let (input, output) = triple_buffer(&Snapshot::default());
        let (overrides, for_ear) = triple_buffer(&Overrides::default());
        let ear = SharedEar::new(controls.clone(), signals.clone(), input, for_ear);
        let (saves, choices) = (VecDeque::new(), Choices::default());
        let reader = Reader {
            output,
            overrides,
            foreseen: None,
            restored: None,
            choices,
            saved_before: None,
            saves,
        };
        Self { signals, controls, ear, reader: Mutex::new(reader) }
    }

    pub fn get(&self) -> Input {
        let mut reader = lock(&self.reader);
        self.look_into_pause(&mut reader);
        self.read(&mut reader).0
    }

    /// None goes back to what was heard.
    pub fn choose(&self, verdict: Option<Verdict>) {
        let mut reader = lock(&self.reader);
        let (input, sound) = self.read(&mut reader);
        self.set_choice(&mut reader, sound, verdict.filter(|_| input.reading.verdict.is_answer()));
    }

    fn set_choice(&self, reader: &mut Reader, sound: SoundId, verdict: Option<Verdict>) {
        reader.choices.choose(sound, verdict);
        self.read(reader);
    }

    fn look_into_pause(&self, reader: &mut Reader) {
        if let Some(pause) = self.ear.pause().filter(|&pause| self.ear.is_gap(pause))
            && self.controls.is_listening()
            && reader.foreseen != Some(pause)
        {
            reader.foreseen = self.ear.foresee(pause).map(|()| pause);
        }
    }

    /// It also brings the host's readouts up to date, which a sleeping audio thread would not.
    fn read(&self, reader: &mut Reader) -> (Input, SoundId) {
        let (mut snapshot, resets) = (*reader.output.read(), self.signals.resets());
        // A reset shows at once, though the audio thread may not run again for hours.
        if snapshot.resets != resets {
            snapshot.history.push(&snapshot.reading);
            let reading = Reading { method: snapshot.reading.method, ..Reading::default() };
            snapshot = Snapshot { reading, history: snapshot.history, ..Snapshot::default() };
        }
        let Snapshot { history, chords, bars, answered, .. } = snapshot;
        let restored = reader.restored.clone().filter(|saved| saved.0 == resets && !answered);
        let sound =
            SoundId { resets, past_answers: history.total, is_restored: restored.is_some() };
        let (_, reading, mut detail) = restored.unwrap_or_else(|| {
            let (timeline, chords) =
                (snapshot.timeline.segments().to_vec(), chords.spans().to_vec());
            (resets, snapshot.reading, Detail { chosen: None, timeline, chords, bars })
        });
        detail.chosen = reader.choices.follow(sound, self.controls.listen() == Listen::PerSample);
        self.signals.readouts.set_track(Summary::of_track(&reading, detail.chosen));
        let restored = reader.restored.as_ref().map(|saved| (saved.0, saved.1));
        // Written last, so that the audio thread has the last word on a summary that crossed its own.
        reader.overrides.write(Overrides { restored, choice: reader.choices.present() });
        let input = Input {
            reading,
            detail,
            chord: chords.playing(),
            history,
            past_choices: reader.choices.in_history(&history),
            is_restored: sound.is_restored,
        };
        (input, sound)
    }
}

impl PersistentField<'_, SavedAnswer> for CurrentAnswer {
    fn set(&self, saved: SavedAnswer) {
        let Some(reading) = saved.analysis.reading() else { return };
        let (mut reader, detail, fingerprint) =
            (lock(&self.reader), saved.detail.detail(), saved.fingerprint());
        let (input, sound) = self.read(&mut reader);
        // Hosts undo any edit by loading a state that they took earlier, which must not cost all
        // that was heard since. A held answer is wanted as it was, though.
        let own =
            reader.saves.iter().find(|save| (save.0, save.1.resets) == (fingerprint, sound.resets));
        if let Some(&(_, then)) = own
            && (SavedAnalysis::of(&input.reading) == saved.analysis || !self.controls.hold.value())
        {
            if then.past_answers == sound.past_answers {
                self.set_choice(&mut reader, sound, detail.chosen);
            }
            return;
        }
        let (resets, chosen) = (self.signals.reset(), detail.chosen);
        reader.restored = reading.verdict.is_answer().then_some((resets, reading, detail));
        let (_, sound) = self.read(&mut reader);
        self.set_choice(&mut reader, sound, chosen.filter(|_| sound.is_restored));
    }

    fn map<F: Fn(&SavedAnswer) -> R, R>(&self, write: F) -> R {
        let mut reader = lock(&self.reader);
        let pause = self.ear.pause();
        // Saving again with nothing played must give the same answer.
        if reader.saved_before != pause {
            self.look_into_pause(&mut reader);
        }
        let (input, sound) = self.read(&mut reader);
        reader.saved_before = pause.filter(|_| input.reading.verdict.is_answer());
        let saved = SavedAnswer::of(&input);
        let save = (saved.fingerprint(), sound);
        if reader.saves.front() != Some(&save) {
            reader.saves.push_front(save);
            reader.saves.truncate(REMEMBERED_SAVES);
        }
        write(&saved)
    }
}
