//! Edits that the host has yet to apply, which are the `wanted` field of the saved state.
//!
//! Under VST3 a parameter's new value arrives with the next block of audio, which a stopped host
//! may never send. Until then the editor shows the new value, and the project saves it.

use std::collections::BTreeMap;
use std::sync::Arc;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;
use parking_lot::{Mutex, MutexGuard};

use super::params::{KeyglassParams, ListenChoice, MethodChoice};
use crate::app::{Settings, Signals};
use crate::editor::Edit;

/// By parameter id.
pub type SavedEdits = BTreeMap<String, ParamValue>;

impl Edit {
    fn is_same_control(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    /// The edit that would leave this control as it is.
    fn actual(self, settings: Settings) -> Self {
        match self {
            Self::Method(_) => Self::Method(settings.method),
            Self::Listen(_) => Self::Listen(settings.listen),
            Self::Hold(_) => Self::Hold(settings.hold),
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
    params: Arc<KeyglassParams>,
    signals: Arc<Signals>,
    /// At most one for each control.
    open: Mutex<Vec<PendingEdit>>,
}

impl PendingEdits {
    pub fn new(params: Arc<KeyglassParams>, signals: Arc<Signals>) -> Self {
        Self { params, signals, open: Mutex::default() }
    }

    pub fn add(&self, edit: Edit) {
        let mut open = self.open();
        open.retain(|pending| !pending.edit.is_same_control(edit));
        open.push(PendingEdit {
            before: edit.actual(self.params.settings()),
            edit,
            is_sent: false,
        });
    }

    /// The parameters, as the user has set them.
    pub fn settings(&self) -> Settings {
        let (open, mut settings) = (self.open(), self.params.settings());
        for pending in open.iter() {
            match pending.edit {
                Edit::Method(method) => settings.method = method,
                Edit::Listen(listen) => settings.listen = listen,
                Edit::Hold(hold) => settings.hold = hold,
            }
        }
        settings
    }

    pub fn saved(&self) -> SavedEdits {
        self.open().iter().filter_map(|pending| pending.edit.saved()).collect()
    }

    /// A state was loaded, whose own have become the parameters' values.
    pub fn clear(&self) {
        self.open().clear();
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
        let params = &self.params;
        // The lock is not held meanwhile, as a host may save the state from inside an edit.
        for edit in self.take_unsent() {
            match edit {
                Edit::Method(to) => set(setter, &params.method, Enum::from_index(to as usize)),
                Edit::Listen(to) => set(setter, &params.listen, Enum::from_index(to as usize)),
                Edit::Hold(to) => set(setter, &params.hold, to),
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
        let mut open = self.open.lock();
        let is_due = |pending: &PendingEdit| {
            self.signals.is_awaiting_edit()
                && pending.before == pending.edit.actual(self.params.settings())
        };
        open.retain(|pending| !pending.is_sent || is_due(pending));
        open
    }
}
