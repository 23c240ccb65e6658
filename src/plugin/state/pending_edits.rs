//! Edits that the host has yet to apply, which are the `wanted` field of the saved state.
//!
//! Under VST3 a parameter's new value arrives with the next block of audio, which a stopped host
//! may never send. Until then the editor shows the new value, and the project saves it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard};

use nice_plug::params::persist::PersistentField;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;

use crate::analysis::{Listen, Method};
use crate::plugin::audio::signals::Signals;
use crate::plugin::controls::{Controls, ListenChoice, MethodChoice};
use crate::plugin::lock::lock;

/// By parameter id.
pub type SavedEdits = BTreeMap<String, ParamValue>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    Method(Method),
    Listen(Listen),
    Hold(bool),
}

impl Edit {
    fn is_same_control(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    /// The edit that would leave this control as it is.
    fn actual(self, controls: &Controls) -> Self {
        match self {
            Self::Method(_) => Self::Method(controls.method()),
            Self::Listen(_) => Self::Listen(controls.listen()),
            Self::Hold(_) => Self::Hold(controls.hold.value()),
        }
    }

    fn saved(self) -> Option<(String, ParamValue)> {
        let choice = |ids: &[&str], index: usize| ParamValue::String(ids[index].to_owned());
        let (id, value) = match self {
            Self::Method(method) => ("method", choice(MethodChoice::ids()?, method as usize)),
            Self::Listen(listen) => ("listen", choice(ListenChoice::ids()?, listen as usize)),
            Self::Hold(hold) => ("hold", ParamValue::Bool(hold)),
        };
        Some((id.to_owned(), value))
    }
}

struct PendingEdit {
    before: Edit,
    edit: Edit,
    is_sent: bool,
}

pub struct PendingEdits {
    controls: Arc<Controls>,
    signals: Arc<Signals>,
    /// At most one for each control.
    open: Mutex<Vec<PendingEdit>>,
}

impl PendingEdits {
    pub fn new(controls: Arc<Controls>, signals: Arc<Signals>) -> Self {
        Self { controls, signals, open: Mutex::default() }
    }

    pub fn add(&self, edit: Edit) {
        let mut open = self.open();
        open.retain(|pending| !pending.edit.is_same_control(edit));
        open.push(PendingEdit { before: edit.actual(&self.controls), edit, is_sent: false });
    }

    pub fn all(&self) -> Vec<Edit> {
        self.open().iter().map(|pending| pending.edit).collect()
    }

    pub fn has_unsent(&self) -> bool {
        self.open().iter().any(|pending| !pending.is_sent)
    }

    /// Tells the host. VST3 takes edits on the host's main thread alone.
    pub fn send(&self, setter: &ParamSetter) {
        fn set<P: Param>(setter: &ParamSetter, param: &P, value: P::Plain) {
            setter.begin_set_parameter(param);
            setter.set_parameter(param, value);
            setter.end_set_parameter(param);
        }
        let controls = &self.controls;
        // The lock is not held meanwhile, as a host may save the state from inside an edit.
        for edit in self.take_unsent() {
            match edit {
                Edit::Method(to) => set(setter, &controls.method, Enum::from_index(to as usize)),
                Edit::Listen(to) => set(setter, &controls.listen, Enum::from_index(to as usize)),
                Edit::Hold(to) => set(setter, &controls.hold, to),
            }
        }
    }

    /// The window has closed, and the host can no longer be told.
    pub fn forget_unsent(&self) {
        self.open().retain(|pending| pending.is_sent);
    }

    fn take_unsent(&self) -> Vec<Edit> {
        let (mut open, mut unsent) = (self.open(), Vec::new());
        for pending in open.iter_mut().filter(|pending| !pending.is_sent) {
            pending.is_sent = true;
            unsent.push(pending.edit);
            self.signals.await_edit();
        }
        unsent
    }

    /// An edit ends when the host has set its control to anything, or has had the time to.
    fn open(&self) -> MutexGuard<'_, Vec<PendingEdit>> {
        let mut open = lock(&self.open);
        let is_due = |pending: &PendingEdit| {
            self.signals.is_awaiting_edit() && pending.before == pending.edit.actual(&self.controls)
        };
        open.retain(|pending| !pending.is_sent || is_due(pending));
        open
    }
}

impl PersistentField<'_, SavedEdits> for PendingEdits {
    /// The saved ones have become the parameters' values by now.
    fn set(&self, _: SavedEdits) {
        self.open().clear();
    }

    fn map<F: Fn(&SavedEdits) -> R, R>(&self, write: F) -> R {
        write(&self.all().into_iter().filter_map(Edit::saved).collect())
    }
}
