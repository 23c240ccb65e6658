//! The present answer, for the editor and as the `analysis` field of the saved state.
//!
//! It is the newest snapshot. Until audio has answered since the last reset, what that reset left
//! stands in: nothing, or the answer of a state that was loaded.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use nice_plug::params::persist::PersistentField;
use triple_buffer::{Output, triple_buffer};

use super::saved_analysis::SavedAnalysis;
use crate::analysis::Reading;
use crate::plugin::audio::ear::{Pause, SharedEar};
use crate::plugin::audio::signals::Signals;
use crate::plugin::audio::snapshot::Snapshot;
use crate::plugin::controls::Controls;
use crate::plugin::lock::lock;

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
    /// The last pause whose end of the sound was published.
    foreseen: Option<Pause>,
    /// A saved answer, with the number of resets that it holds for.
    restored: Option<(u64, Reading)>,
    /// The pause that followed the last block when an answer was last saved.
    saved_before: Option<Pause>,
    /// The fingerprint of each state that was saved, with the number of resets at the time.
    saves: VecDeque<(u64, u64)>,
}

impl CurrentAnswer {
    pub fn new(signals: Arc<Signals>, controls: Arc<Controls>) -> Self {
        let (input, output) = triple_buffer(&Snapshot::default());
        let ear = SharedEar::new(controls.clone(), signals.clone(), input);
        let saves = VecDeque::new();
        let reader = Reader { output, foreseen: None, restored: None, saved_before: None, saves };
        Self { signals, controls, ear, reader: Mutex::new(reader) }
    }

    pub fn snapshot(&self) -> Snapshot {
        let mut reader = lock(&self.reader);
        self.look_into_pause(&mut reader);
        self.read(&mut reader)
    }

    fn look_into_pause(&self, reader: &mut Reader) {
        if let Some(pause) = self.ear.pause().filter(|&pause| self.ear.is_gap(pause))
            && self.controls.is_listening()
            && reader.foreseen != Some(pause)
        {
            reader.foreseen = self.ear.foresee(pause).map(|()| pause);
        }
    }

    fn read(&self, reader: &mut Reader) -> Snapshot {
        let (mut snapshot, resets) = (*reader.output.read(), self.signals.resets());
        // A reset shows at once, though the audio thread may not run again for hours.
        if snapshot.resets != resets {
            snapshot.history.push(&snapshot.reading);
            let reading = Reading { method: snapshot.reading.method, ..Reading::default() };
            snapshot = Snapshot { reading, history: snapshot.history, ..Snapshot::default() };
        }
        match reader.restored {
            Some((at, reading)) if at == resets && !snapshot.answered => {
                Snapshot { reading, restored: true, ..snapshot }
            }
            _ => snapshot,
        }
    }
}

impl PersistentField<'_, SavedAnalysis> for CurrentAnswer {
    fn set(&self, saved: SavedAnalysis) {
        let Some(reading) = saved.reading() else { return };
        let mut reader = lock(&self.reader);
        // Hosts undo any edit by loading a state that they took earlier, which must not cost all
        // that was heard since. A held answer is wanted as it was, though.
        let is_own = reader.saves.contains(&(saved.fingerprint(), self.signals.resets()));
        let is_shown = SavedAnalysis::of(&self.read(&mut reader).reading) == saved;
        if is_own && (is_shown || !self.controls.hold.value()) {
            return;
        }
        let resets = self.signals.reset();
        reader.restored = reading.verdict.is_answer().then_some((resets, reading));
    }

    fn map<F: Fn(&SavedAnalysis) -> R, R>(&self, write: F) -> R {
        let mut reader = lock(&self.reader);
        let pause = self.ear.pause();
        // Saving again with nothing played must give the same answer.
        if reader.saved_before != pause {
            self.look_into_pause(&mut reader);
        }
        let reading = self.read(&mut reader).reading;
        reader.saved_before = pause.filter(|_| reading.verdict.is_answer());
        let saved = SavedAnalysis::of(&reading);
        let save = (saved.fingerprint(), self.signals.resets());
        if reader.saves.front() != Some(&save) {
            reader.saves.push_front(save);
            reader.saves.truncate(REMEMBERED_SAVES);
        }
        write(&saved)
    }
}
