//! Edits that the host has yet to apply, which are the `wanted` field of the saved state.
//!
//! Under VST3 a parameter's new value arrives with the next block of audio, which a stopped host
//! may never send. Until then the editor shows the wanted value, and the project saves it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard};

use nice_plug::params::persist::PersistentField;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;

use super::controls::{Controls, ListenChoice, MethodChoice};
use super::link::Signals;
use super::lock::lock;
use crate::analysis::{Listen, Method};

/// By parameter id.
pub type SavedWishes = BTreeMap<String, ParamValue>;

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
        fn choice<T: Enum>(value: T) -> Option<ParamValue> {
            Some(ParamValue::String(T::ids()?[value.to_index()].to_owned()))
        }
        let (id, value) = match self {
            Self::Method(method) => ("method", choice(MethodChoice::from(method))?),
            Self::Listen(listen) => ("listen", choice(ListenChoice::from(listen))?),
            Self::Hold(hold) => ("hold", ParamValue::Bool(hold)),
        };
        Some((id.to_owned(), value))
    }
}

struct Wish {
    before: Edit,
    wanted: Edit,
    is_sent: bool,
}

pub struct Wishes {
    controls: Arc<Controls>,
    signals: Arc<Signals>,
    /// At most one for each control.
    open: Mutex<Vec<Wish>>,
}

impl Wishes {
    pub fn new(controls: Arc<Controls>, signals: Arc<Signals>) -> Self {
        Self { controls, signals, open: Mutex::default() }
    }

    pub fn add(&self, wanted: Edit) {
        let mut open = self.open();
        open.retain(|wish| !wish.wanted.is_same_control(wanted));
        open.push(Wish { before: wanted.actual(&self.controls), wanted, is_sent: false });
    }

    pub fn edits(&self) -> Vec<Edit> {
        self.open().iter().map(|wish| wish.wanted).collect()
    }

    pub fn has_unsent(&self) -> bool {
        self.open().iter().any(|wish| !wish.is_sent)
    }

    /// Tells the host. VST3 takes edits on the host's main thread alone.
    pub fn send(&self, setter: &ParamSetter) {
        fn set<P: Param>(setter: &ParamSetter, param: &P, value: P::Plain) {
            setter.begin_set_parameter(param);
            setter.set_parameter(param, value);
            setter.end_set_parameter(param);
        }
        // The lock is not held meanwhile, as a host may save the state from inside an edit.
        for edit in self.take_unsent() {
            match edit {
                Edit::Method(method) => set(setter, &self.controls.method, method.into()),
                Edit::Listen(listen) => set(setter, &self.controls.listen, listen.into()),
                Edit::Hold(hold) => set(setter, &self.controls.hold, hold),
            }
        }
    }

    /// The window has closed, and the host can no longer be told.
    pub fn forget_unsent(&self) {
        self.open().retain(|wish| wish.is_sent);
    }

    fn take_unsent(&self) -> Vec<Edit> {
        let (mut open, mut unsent) = (self.open(), Vec::new());
        for wish in open.iter_mut().filter(|wish| !wish.is_sent) {
            wish.is_sent = true;
            unsent.push(wish.wanted);
            self.signals.await_edit();
        }
        unsent
    }

    /// A wish ends when the host has set its control to anything, or has had the time to.
    fn open(&self) -> MutexGuard<'_, Vec<Wish>> {
        let mut open = lock(&self.open);
        let is_due = |wish: &Wish| {
            self.signals.is_awaiting_edit() && wish.before == wish.wanted.actual(&self.controls)
        };
        open.retain(|wish| !wish.is_sent || is_due(wish));
        open
    }
}

impl PersistentField<'_, SavedWishes> for Wishes {
    /// The saved ones have become the parameters' values by now.
    fn set(&self, _: SavedWishes) {
        self.open().clear();
    }

    fn map<F: Fn(&SavedWishes) -> R, R>(&self, write: F) -> R {
        write(&self.edits().into_iter().filter_map(Edit::saved).collect())
    }
}
