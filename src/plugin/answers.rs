//! The present answer, for the editor and as the `analysis` field of the saved state.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use nice_plug::params::persist::PersistentField;
use triple_buffer::Output;

use super::controls::Controls;
use super::ear::{Pause, SharedEar};
use super::link::{Signals, Snapshot};
use super::lock::lock;
use super::saved_analysis::SavedAnalysis;
use crate::analysis::Reading;

/// How many of its own states an instance knows again: far more than a host has steps of undo.
const REMEMBERED_SAVES: usize = 4096;

pub struct Answers {
    pub signals: Arc<Signals>,
    controls: Arc<Controls>,
    ear: Arc<SharedEar>,
    reader: Mutex<Reader>,
}

struct Reader {
    output: Output<Snapshot>,
    /// The answer at the end of the sound, for as long as the host sleeps.
    foreseen: Option<(Pause, Snapshot)>,
    /// A saved answer, with the number of resets that it holds for.
    restored: Option<(u64, Reading)>,
    /// The pause that followed the last block when an answer was last saved.
    saved_before: Option<Pause>,
    /// The fingerprint of each state that was saved, with the number of resets at the time.
    saves: VecDeque<(u64, u64)>,
}

impl Answers {
    pub fn new(
        signals: Arc<Signals>,
        controls: Arc<Controls>,
        ear: Arc<SharedEar>,
        output: Output<Snapshot>,
    ) -> Self {
        let saves = VecDeque::new();
        let reader = Reader { output, foreseen: None, restored: None, saved_before: None, saves };
        Self { signals, controls, ear, reader: Mutex::new(reader) }
    }

    pub fn current(&self) -> Snapshot {
        let mut reader = lock(&self.reader);
        self.look_into_pause(&mut reader);
        self.read(&mut reader)
    }

    fn look_into_pause(&self, reader: &mut Reader) {
        if let Some(pause) = self.ear.pause().filter(|&pause| self.ear.is_gap(pause))
            && self.controls.is_listening()
            && reader.foreseen.is_none_or(|(seen, _)| seen != pause)
        {
            reader.foreseen = self.ear.foresee(pause).map(|snapshot| (pause, snapshot));
        }
    }

    fn read(&self, reader: &mut Reader) -> Snapshot {
        let pause = self.ear.pause();
        let mut snapshot = match reader.foreseen {
            Some((seen, snapshot)) if Some(seen) == pause => snapshot,
            _ => *reader.output.read(),
        };
        let resets = self.signals.resets();
        // A reset shows at once, though the audio thread may not run again for hours.
        if snapshot.stamp.resets != resets {
            snapshot.history.push(&snapshot.reading);
            let reading = Reading { method: snapshot.reading.method, ..Reading::default() };
            snapshot = Snapshot { reading, history: snapshot.history, ..Snapshot::default() };
        }
        match reader.restored {
            Some((at, reading)) if at == resets && !snapshot.stamp.answered => {
                Snapshot { reading, restored: true, ..snapshot }
            }
            _ => snapshot,
        }
    }
}

impl PersistentField<'_, SavedAnalysis> for Answers {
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
